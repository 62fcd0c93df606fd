//! Small settings of every kind, with the paper's goals.
//!
//! `rare_cases_agree` names cases by their seeds, so what a seed draws here must never change.

use concessions::model::{Curve, Goal, Objective, Options, Rational, Setting};
use concessions::reductions::generate::Family;
use seeds::{Dice, joint_setting};

use crate::case::{Budget, Case, EACH_METHOD};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Steps,
    Lines,
    Quadratic,
}

/// What the numbers look like.
#[derive(Clone, Copy)]
enum Numbers {
    Whole,
    Fractions,
    /// 17 digits, as spreadsheets export them.
    Decimals,
    /// Multiples of this power of ten, give or take 1.
    Cancelling(u32),
    /// A different power of ten for each agent.
    Lopsided,
}

fn power_of_ten(exponent: u32) -> Rational {
    10i128.pow(exponent).into()
}

/// What all the curves of a setting have in common.
struct Style {
    kinds: &'static [Kind],
    numbers: Numbers,
    /// Owners lose and others gain.
    monotone: bool,
    concave: bool,
}

impl Style {
    fn rise(&self, dice: &mut Dice, agent: i64, own: bool) -> Rational {
        let (low, high) = match (self.monotone, own) {
            (true, true) => (-5, 0),
            (true, false) => (0, 4),
            (false, true) => (-5, 1),
            (false, false) => (-2, 5),
        };
        let whole = Rational::from(dice.within(low, high));
        match self.numbers {
            _ if whole.is_zero() => whole,
            Numbers::Whole => whole,
            Numbers::Fractions => Rational::new(whole, dice.pick(&[1, 2, 3, 7])),
            Numbers::Decimals => whole + Rational::new(dice.within(-(10i64.pow(16)), 10i64.pow(16)), power_of_ten(17)),
            Numbers::Cancelling(exponent) => whole * power_of_ten(exponent) + Rational::from(dice.within(-1, 1)),
            Numbers::Lopsided => whole * power_of_ten([12, 0, 30, 21, 5, 15][agent as usize]) / power_of_ten(12),
        }
    }

    fn curve(&self, dice: &mut Dice, agent: i64, own: bool) -> Curve {
        let kind = dice.pick(self.kinds);
        let mut rises: Vec<_> = (0..dice.within(1, 3)).map(|_| self.rise(dice, agent, own)).collect();
        if kind == Kind::Quadratic {
            let bend = self.rise(dice, agent, own) / Rational::from(4);
            let bend = match (self.concave, self.monotone && !own) {
                (true, true) => Rational::ZERO,
                (true, false) => -bend.abs(),
                (false, _) => bend,
            };
            return Curve::quadratic(rises.swap_remove(0), bend);
        }
        if self.concave {
            rises.sort_by(|a, b| b.cmp(a));
        }
        let width = if dice.one_in(6) { Rational::new(3, 2) } else { Rational::ONE };
        let mut total = Rational::ZERO;
        let mut points = Vec::new();
        for (index, rise) in rises.into_iter().enumerate() {
            let returns = !self.monotone && !self.concave && dice.one_in(8);
            total = if returns { Rational::ZERO } else { total + rise };
            points.push((&width * Rational::from(index + 1), total.clone()));
        }
        if kind == Kind::Steps { Curve::steps(points) } else { Curve::linear(points) }.unwrap()
    }
}

pub fn small_setting(dice: &mut Dice) -> Setting {
    use Kind::{Lines, Quadratic, Steps};
    use Numbers::{Cancelling, Decimals, Fractions, Lopsided, Whole};
    let all: [&'static [Kind]; 5] =
        [&[Steps], &[Lines], &[Steps, Lines], &[Lines, Quadratic], &[Steps, Lines, Quadratic]];
    let kinds = all[dice.pick(&[0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 4])];
    let numbers = dice.pick(&[Whole, Whole, Whole, Fractions, Decimals, Cancelling(12), Cancelling(30), Lopsided]);
    let concave = !kinds.contains(&Steps) && dice.one_in(2);
    let style = Style { kinds, numbers, monotone: dice.one_in(2), concave };

    let most = if kinds == [Steps] { 5 } else { 3 };
    let agents = if dice.one_in(50) { dice.within(0, 1) } else { dice.within(2, most + 1) };
    let one_each = dice.one_in(2);
    let variables = if agents == 0 || dice.one_in(100) { 0 } else { dice.within(2, most) };
    let mut setting = Setting::builder();
    (0..agents).for_each(|agent| _ = setting.agent(format!("a{agent}")));
    for variable in 0..if one_each { variables.min(agents) } else { variables } {
        let (name, owner) = (format!("x{variable}"), if one_each { variable } else { dice.within(0, agents - 1) });
        let capped = !dice.one_in(if kinds.contains(&Quadratic) { 10 } else { 3 });
        let max = capped.then(|| Rational::new(dice.pick(&[0, 1, 2, 3, 4, 4, 6, 6, 7, 10]), 2));
        setting.agent(format!("a{owner}")).controls_with(&name, max);
        for agent in 0..agents {
            if !dice.one_in(if agent == owner { 12 } else { 4 }) {
                setting.agent(format!("a{agent}")).curve(&name, style.curve(dice, agent, agent == owner));
            }
        }
    }
    setting.build().unwrap()
}

/// Too large for brute force as a rule, but large enough to need a search.
fn generated_setting(dice: &mut Dice) -> Setting {
    let family = dice.pick(Family::ALL);
    let (agents, size) = family.default_sizes();
    let mut up_to = |most: usize| dice.within(2, (most as i64 / 2).clamp(3, 16)) as usize;
    family.generate(up_to(agents), up_to(size), dice.seed()).unwrap()
}

/// Two seeds in three give a setting of version 2.
pub fn case(dice: &mut Dice, seed: u64) -> Case {
    let setting = match seed % 3 {
        0 if dice.one_in(25) => generated_setting(dice),
        0 => small_setting(dice),
        _ => joint_setting(dice),
    };
    case_about(dice, setting)
}

/// One of the paper's questions about `setting`, for each method.
pub fn case_about(dice: &mut Dice, setting: Setting) -> Case {
    let goal = match dice.within(1, 7) {
        1 | 2 if concessions::fixpoint::applies(&setting).is_ok() => Goal::Maximal,
        3 | 4 => Goal::Feasible,
        5 => Goal::AtLeast(dice.within(-1, 12).into()),
        _ => Goal::Welfare,
    };
    let options = options(dice, &setting);
    let patience = dice.pick(&[0, 1, 2, 3, 5, 8, 20]);
    let probes_best = dice.one_in(3);
    Case {
        budget: Budget::of(&setting),
        setting,
        goal,
        options,
        truth: None,
        routes: EACH_METHOD,
        patience,
        probes_best,
    }
}

/// Some threads, and now and then weights or a gap.
pub fn options(dice: &mut Dice, setting: &Setting) -> Options {
    let mut options = Options::default().with_threads(dice.within(2, 4) as usize);
    if dice.one_in(4) {
        let mut weight = || Rational::new(dice.pick(&[0, 1, 2, 3, 6, 10]), 3);
        let weights = setting.agents().map(|agent| (setting.agent_name(agent), weight()));
        options = options.with_objective(Objective::weighted(setting, weights).unwrap());
    }
    if dice.one_in(4) {
        options = options.with_gap(Rational::new(1, dice.pick(&[1, 10, 1000])));
    }
    options
}
