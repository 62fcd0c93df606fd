//! Small settings of version 2, with every field in every mix.

use concessions_model::{Curve, Rational, Setting, SettingBuilder};

use crate::dice::Dice;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Steps,
    Lines,
    Quadratic,
}

/// What all the parts of a setting have in common.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// Anything, made of these kinds.
    Mixed(&'static [Kind]),
    /// Within Theorem 7, as a rule.
    Concave(&'static [Kind]),
    /// Owners lose and others gain, and each has one variable.
    Monotone(&'static [Kind]),
}

/// Whole numbers as a rule.
fn number(dice: &mut Dice, low: i64, high: i64) -> Rational {
    Rational::new(dice.within(low, high), dice.pick(&[1, 1, 1, 1, 1, 2, 3]))
}

impl Style {
    /// Its rises lie between `low` and `high`. `stride` is the distance between its points.
    fn curve(self, dice: &mut Dice, [low, high]: [i64; 2], stride: i64) -> Curve {
        let (Self::Mixed(kinds) | Self::Concave(kinds) | Self::Monotone(kinds)) = self;
        let [low, high] = match self {
            Self::Monotone(_) if low + high < 0 => [low, 0],
            Self::Monotone(_) => [0, high],
            _ => [low, high],
        };
        let mut rises: Vec<_> = (0..dice.within(1, 3)).map(|_| number(dice, low, high)).collect();
        let kind = dice.pick(kinds);
        if kind == Kind::Quadratic {
            let bend = number(dice, low, if matches!(self, Self::Concave(_)) { low.max(-1) } else { high });
            return Curve::quadratic(rises.swap_remove(0), bend.min(Rational::from(high)) / Rational::from(4 * stride));
        }
        if matches!(self, Self::Concave(_)) {
            rises.sort_by(|a, b| b.cmp(a));
        }
        let stride = Rational::new(stride * dice.pick(&[2, 2, 2, 2, 3]), 2);
        let mut utility = Rational::ZERO;
        let points = (1..).zip(rises).map(|(index, rise)| {
            utility += rise;
            (&stride * Rational::from(index), utility.clone())
        });
        if kind == Kind::Steps { Curve::steps(points) } else { Curve::linear(points) }.unwrap()
    }
}

/// Now and then, a power or a logarithm with this `bend`.
fn irrational(dice: &mut Dice, bend: i64) -> Option<Curve> {
    let size = number(dice, 1, 4);
    match dice.within(1, 8) {
        1 => Curve::power(size * Rational::from(bend), Rational::new(14, 5)).ok(),
        2 => Curve::power(size * Rational::from(-bend), Rational::new(1, 2)).ok(),
        3 => Curve::log(size * Rational::from(-bend), number(dice, 1, 3)).ok(),
        _ => None,
    }
}

struct Draft<'a> {
    dice: &'a mut Dice,
    style: Style,
    setting: SettingBuilder,
    agents: Vec<String>,
    variables: Vec<String>,
    /// Each with its options.
    issues: Vec<(String, Vec<String>)>,
}

fn names(prefix: &str, count: i64) -> Vec<String> {
    (0..count).map(|index| format!("{prefix}{index}")).collect()
}

impl Draft<'_> {
    fn add_agents(&mut self) {
        let has_vetoes = !self.dice.one_in(10);
        for name in &self.agents {
            let mut agent = self.setting.agent(name);
            agent.veto(has_vetoes && !self.dice.one_in(5));
            if self.dice.one_in(2) {
                agent.reserve(number(self.dice, -8, 4));
            }
        }
    }

    fn add_variables(&mut self) {
        let Self { dice, style, setting, agents, variables, .. } = self;
        for (index, name) in variables.iter().enumerate() {
            let owner = if matches!(style, Style::Monotone(_)) { agents[index].clone() } else { dice.pick(agents) };
            let is_whole = !matches!(style, Style::Concave(_)) && dice.one_in(3);
            // One whole variable may have too many values to list.
            let is_long = is_whole && index == 0 && dice.one_in(8);
            let max = if is_long { 1030.into() } else { Rational::new(dice.pick(&[0, 2, 3, 4, 4, 6, 6, 7, 10]), 2) };
            setting.agent(&owner).controls_with(name, (!dice.one_in(6)).then_some(max));
            if is_whole {
                setting.agent(&owner).whole(name);
            }
            let stride = if is_long { dice.pick(&[1, 7, 300]) } else { 1 };
            for agent in agents.iter() {
                if !dice.one_in(if *agent == owner { 8 } else { 2 }) {
                    let rises = if *agent == owner { [-5, 1] } else { [-2, 5] };
                    let curve = style.curve(dice, rises, stride);
                    let curve = curve.curvature().and_then(|_| irrational(dice, curve.bend())).unwrap_or(curve);
                    setting.agent(agent).curve(name, curve);
                }
            }
        }
    }

    fn scores(dice: &mut Dice, options: &[String]) -> Vec<(String, Rational)> {
        let scores = options.iter().map(|option| (dice.one_in(4), option.clone(), number(dice, -4, 5)));
        scores.filter(|(is_left_out, ..)| !is_left_out).map(|(_, option, score)| (option, score)).collect()
    }

    fn add_issues(&mut self) {
        for (name, options) in &self.issues {
            self.setting.issue(name, options);
            for agent in &self.agents {
                if !self.dice.one_in(4) {
                    self.setting.agent(agent).options(name, Self::scores(self.dice, options));
                }
            }
        }
    }

    fn add_total(&mut self, name: &str) {
        let Self { dice, style, setting, agents, variables, issues } = self;
        let is_monotone = matches!(style, Style::Monotone(_));
        let mut total = setting.total(name);
        for variable in variables.iter() {
            match dice.within(1, 8) {
                1 | 2 => &mut total,
                3 => total.curve(variable, style.curve(dice, [-2, 3], 1)),
                _ => total.weight(variable, number(dice, if is_monotone { 0 } else { -3 }, 4)),
            };
        }
        for (issue, options) in issues.iter() {
            if dice.one_in(2) {
                total.options(issue, Self::scores(dice, options));
            }
        }
        let min = number(dice, -4, 3);
        if dice.one_in(3) {
            total.min(&min);
        }
        if dice.one_in(3) && !is_monotone {
            total.max(min + number(dice, 0, 6));
        }
        let rises = dice.pick(&[[0, 4], [-4, 0], [-3, 4]]);
        for agent in agents.iter() {
            if dice.one_in(2) {
                let stride = dice.within(1, 2);
                setting.agent(agent).curve(name, style.curve(dice, if is_monotone { [0, 1] } else { rises }, stride));
            }
        }
    }

    /// Adds a baseline, with values that the setting allows.
    fn add_baseline(&mut self) {
        let so_far = self.setting.clone().build().unwrap();
        let mut baseline = self.setting.baseline();
        for variable in so_far.variables() {
            let x = self.dice.pick(&so_far.breakpoints(variable));
            baseline.value(so_far.variable_name(variable), if x.is_integer() { x } else { Rational::ZERO });
        }
        for (issue, options) in &self.issues {
            baseline.option(issue, self.dice.pick(options));
        }
    }
}

/// Up to four agents, three variables, two issues and two totals.
pub fn joint_setting(dice: &mut Dice) -> Setting {
    use Kind::{Lines, Quadratic, Steps};
    use Style::{Concave, Mixed, Monotone};
    let style = match dice.within(1, 20) {
        1..=5 => Mixed(&[Steps]),
        6..=10 => Mixed(&[Steps, Lines]),
        11 | 12 => Mixed(&[Lines]),
        13 => Mixed(&[Steps, Lines, Quadratic]),
        14 | 15 => Concave(&[Lines]),
        16 => Monotone(&[Steps, Lines, Quadratic]),
        17 => Concave(&[Lines, Quadratic]),
        18 => Monotone(&[Steps]),
        _ => Monotone(&[Steps, Lines]),
    };
    let agents = names("a", dice.within(1, 4));
    let variables =
        names("x", dice.within(0, 3).min(if matches!(style, Monotone(_)) { agents.len() as i64 } else { 3 }));
    let issues = names("i", if matches!(style, Mixed(_)) { dice.pick(&[0, 0, 1, 2]) } else { 0 });
    let issues = issues.into_iter().map(|name| (name, names("o", dice.within(1, 3)))).collect();
    let totals = names("t", dice.pick(&[0, 1, 1, 2]));
    let mut draft = Draft { dice, style, setting: Setting::builder(), agents, variables, issues };
    draft.setting.unit("points");
    draft.add_agents();
    draft.add_variables();
    draft.add_issues();
    totals.iter().for_each(|name| draft.add_total(name));
    if draft.dice.one_in(3) {
        draft.add_baseline();
    }
    let at_equilibrium = draft.dice.one_in(5).then(|| draft.setting.clone().equilibrium().clone().build().ok());
    at_equilibrium.flatten().unwrap_or_else(|| draft.setting.build().unwrap())
}
