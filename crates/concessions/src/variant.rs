//! A setting with further variables and rows, which state a goal that weights cannot.
//!
//! A further row is an agent whose reserve is the row's floor. The utility of one of them, the *judge*, is
//! maximised. All of them come after those of the lowered setting, so ids carry over, and none is left
//! in what is handed back.

use std::collections::BTreeMap;
use std::time::Duration;

use concessions_model::copy::{self, copy, unused_prefix};
use concessions_model::flat::Links;
use concessions_model::lower::Lowered;
use concessions_model::{
    AgentId, Answer, Bound, Curve, Deal, Goal, Limit, Options, Outcome, Rational, Ray, Reason, Setting, SettingBuilder,
    Subject, Verdict,
};

use crate::Error;
use crate::finite::Menu;
use crate::inquiry::{self, Inquiry};
use crate::lp::{Face, Within};

/// On curves, figures that differ by less than 2 to this power of themselves count as the same. Near the top of a
/// curve, a gap of 1e-9 in one figure leaves about this much play in the others.
pub(crate) const PLAY: i64 = -13;
/// Floats find no deal where there is no room, so floors near the top of a curve may give by 2 to this power.
const LEEWAY: i64 = -14;
/// That costs 2 to this power times as much as it frees, so they give by far less.
const STIFFNESS: i64 = 12;

/// Where floats fail with so little room, exact arithmetic may not end. It gets this long, beside what went before.
pub(crate) const PATIENCE: Duration = Duration::from_secs(10);

const CHECKED: &str = "the stakes of voters have been checked";

/// Fails if a party who may be outvoted can lose without limit, or for `Max` gain so.
pub(crate) fn check(setting: &Setting, side: Limit) -> Result<(), Error> {
    let mut voters = setting.agents().filter(|&agent| setting.may_be_outvoted(agent));
    Ok(voters.try_for_each(|agent| setting.stake(agent, side).map(drop))?)
}

/// A further variable, which ranges from 0.
#[derive(Clone, Copy)]
pub(crate) struct Extra(usize);

pub(crate) struct Variant<'a> {
    setting: &'a Setting,
    lowered: Lowered<'a>,
    builder: SettingBuilder,
    /// No name of the setting starts with this.
    prefix: String,
    /// How many agents there are, the further ones included.
    rows: usize,
    /// The value of each further variable at the deal that the search starts from.
    start: Vec<Rational>,
    /// What is added to the judge's utility while it is solved.
    offset: Rational,
    /// The weights of the setting's own agents, where they count besides the judge.
    weights: BTreeMap<AgentId, Rational>,
    /// For each agent whose losses count as 0: the row that lets it claim only with its vote, and how far its own row
    /// gives way without.
    clipped: BTreeMap<AgentId, (AgentId, Rational)>,
}

/// The result of a variant, in the setting's own terms.
pub(crate) struct Finding {
    pub verdict: Verdict,
    /// The most that the judge can have.
    pub bound: Option<Rational>,
}

impl<'a> Variant<'a> {
    /// The setting must have been [checked](check).
    pub fn new(setting: &'a Setting) -> Self {
        let lowered = setting.lowered(Links::Needed).expect(CHECKED);
        let mut variant = Self {
            setting,
            lowered,
            builder: copy(lowered.setting, |_, curve| curve.clone()),
            prefix: unused_prefix(lowered.setting),
            rows: lowered.setting.agents().len() + 1,
            start: Vec::new(),
            offset: Rational::ZERO,
            weights: BTreeMap::new(),
            clipped: BTreeMap::new(),
        };
        let judge = variant.row_name(variant.judge());
        variant.builder.agent(judge).veto(false);
        if variant.has_losers() {
            // A party's own row may get a floor below its reserve, so its veto needs another.
            for agent in setting.agents().filter(|&agent| setting.has_veto(agent)) {
                let row = variant.row(setting.reserve(agent).clone());
                copy::utility(lowered.setting, agent, &mut variant.builder.agent(variant.row_name(row)));
            }
        }
        variant
    }

    /// A variant in which the gain of a party who is outvoted counts as 0.
    pub fn clipped(setting: &'a Setting) -> Self {
        let mut variant = Self::new(setting);
        for agent in setting.agents().filter(|&agent| setting.may_be_outvoted(agent)) {
            let [loss, gain] = Limit::BOTH.map(|side| setting.stake(agent, side).expect(CHECKED));
            let vote = variant.lowered.setting.variable_name(variant.lowered.vote(agent).expect("it has a vote"));
            let cap = variant.row(Rational::ZERO);
            for (row, step) in [(agent, -&loss), (cap, gain)] {
                variant.builder.agent(variant.row_name(row)).steps(vote, [(1, step)]);
            }
            variant.clipped.insert(agent, (cap, loss));
        }
        variant
    }

    fn has_losers(&self) -> bool {
        self.lowered.setting.agents().len() > self.setting.agents().len()
    }

    /// The row that is maximised.
    pub fn judge(&self) -> AgentId {
        AgentId::new(self.lowered.setting.agents().len())
    }

    fn row_name(&self, row: AgentId) -> String {
        match row < self.judge() {
            true => self.lowered.setting.agent_name(row).to_owned(),
            false => format!("{}{}", self.prefix, row.index()),
        }
    }

    fn extra_name(&self, Extra(number): Extra) -> String {
        format!("{}{number}", self.prefix)
    }

    /// Adds a variable, with the value that it has at the deal that the search starts from.
    pub fn variable(&mut self, max: Option<Rational>, start: Rational) -> Extra {
        let extra = Extra(self.start.len());
        let mut variable = self.builder.variable(self.extra_name(extra));
        max.into_iter().for_each(|max| _ = variable.max(max));
        self.start.push(start);
        extra
    }

    /// Adds a row, whose curves must come to at least `floor`.
    pub fn row(&mut self, floor: Rational) -> AgentId {
        let row = AgentId::new(self.rows);
        self.rows += 1;
        self.set_floor(row, floor);
        row
    }

    /// Holds the sum of the curves of `row` to at least `floor`.
    pub fn set_floor(&mut self, row: AgentId, floor: Rational) {
        let (name, floor) = (self.row_name(row), if row == self.judge() { floor + &self.offset } else { floor });
        self.builder.agent(name).veto(true).reserve(floor);
    }

    /// Holds a party to this gain, less what the further variables take from it.
    pub fn demand(&mut self, agent: AgentId, gain: &Rational) {
        let floor = self.setting.reserve(agent) + gain;
        if let Some((cap, loss)) = self.clipped.get(&agent).cloned() {
            self.set_floor(cap, gain.clone());
            self.set_floor(agent, floor - loss);
        } else if gain.is_positive() || self.has_losers() {
            self.set_floor(agent, floor);
        }
    }

    pub fn add_curve(&mut self, row: AgentId, extra: Extra, curve: Curve) {
        let cap = self.clipped.get(&row).map(|(cap, _)| *cap);
        let variable = self.extra_name(extra);
        for row in cap.into_iter().chain([row]) {
            self.builder.agent(self.row_name(row)).curve(&variable, curve.clone());
        }
    }

    pub fn add_line(&mut self, row: AgentId, extra: Extra, slope: impl Into<Rational>) {
        self.add_curve(row, extra, Curve::line(slope.into()));
    }

    /// Counts what `agent` has, after the further variables, towards what is maximised.
    pub fn count(&mut self, agent: AgentId, weight: Rational) {
        self.weights.insert(agent, weight);
    }

    /// Lets the floors of `rows`, each of some size, give a little, at a high price to an objective of this `size`.
    pub fn let_give(&mut self, rows: impl IntoIterator<Item = (AgentId, Rational)>, size: &Rational) {
        let give = self.variable(Some(Rational::ONE), Rational::ZERO);
        self.add_line(self.judge(), give, -size * Rational::power_of_two(LEEWAY + STIFFNESS));
        rows.into_iter().for_each(|(row, size)| self.add_line(row, give, size * Rational::power_of_two(LEEWAY)));
    }

    /// Has a gap count as a share of the judge's utility plus `offset`, which is not negative. Floors for the judge
    /// come after this.
    pub fn measure_gap_with(&mut self, offset: Rational) {
        if offset.is_positive() {
            let constant = self.variable(Some(Rational::ONE), Rational::ONE);
            self.add_line(self.judge(), constant, &offset);
        }
        self.offset = offset;
    }

    /// Rules out `outcome`, and those that differ from it only in what matters to no agent and no total.
    pub fn exclude(&mut self, menu: &Menu, outcome: &Outcome) {
        let row = self.row(Rational::ONE);
        let name = self.row_name(row);
        let (mut row, mut floor) = (self.builder.agent(name), 1);
        for (choice, taken) in menu.choices.iter().zip(menu.path(outcome)) {
            let differs = choice.picks.iter().map(|pick| (&pick.x, i32::from(pick.level != taken)));
            let subject = self.setting.subject_name(choice.subject);
            if let Subject::Issue(issue) = choice.subject {
                let options = self.setting.options(issue).map(|option| self.setting.option_name(issue, option));
                row.options(subject, options.zip(differs.map(|(_, differs)| differs)));
                continue;
            }
            // A curve is 0 at 0, so what it would be there is taken off the floor.
            let mut steps: Vec<_> = differs.collect();
            steps.dedup_by_key(|(_, differs)| *differs);
            let at_zero = steps[0].1;
            floor -= at_zero;
            row.steps(subject, steps.into_iter().map(|(x, differs)| (x, differs - at_zero)));
        }
        row.reserve(floor);
    }

    /// Maximises the judge's utility, or meets a target for it, to within `gap`.
    pub fn solve(
        mut self,
        goal: &Goal,
        gap: Option<Rational>,
        start: Option<&Deal>,
        inquiry: &mut Inquiry,
    ) -> Result<Finding, Error> {
        let (variant, options) = self.question(gap, start, inquiry);
        let goal = if let Goal::AtLeast(target) = goal { Goal::AtLeast(target + &self.offset) } else { Goal::Welfare };
        let answer = inquiry.solve(&variant, &goal, &options)?;
        Ok(self.finding(&answer, inquiry))
    }

    /// As [`solve`](Self::solve) for a concave setting, among the deals that agree with `start` on each quantity of the setting
    /// that `is_held`. `gauge` is as [`Within::gauge`]. The face has only the setting's own quantities too.
    pub fn solve_within(
        mut self,
        gap: Option<Rational>,
        start: Option<&Deal>,
        is_held: &[bool],
        gauge: Option<Vec<Rational>>,
        inquiry: &mut Inquiry,
    ) -> Result<(Finding, Face), Error> {
        // The further variables come between the setting's own and the quantities of its totals.
        let (own, helpers) = (self.lowered.setting.variables().len(), self.start.len());
        let mut is_held = is_held.to_vec();
        if is_held.len() > own {
            is_held.splice(own..own, vec![false; helpers]);
        }
        let (variant, options) = self.question(gap, start, inquiry);
        let (answer, mut face) = inquiry.solve_within(&variant, &options, Within { is_held, gauge, helpers })?;
        if face.is_held.len() > own {
            face.is_held.drain(own..own + helpers);
        }
        Ok((self.finding(&answer, inquiry), face))
    }

    /// Builds the variant, which uses up what was added to it.
    fn question(&mut self, gap: Option<Rational>, start: Option<&Deal>, inquiry: &Inquiry) -> (Setting, Options) {
        let variant = std::mem::take(&mut self.builder).build().expect("a copy with further lines is valid");
        let weight = |row| self.weights.get(&row).cloned().unwrap_or_else(|| i32::from(row == self.judge()).into());
        let mut options = inquiry.options(inquiry::objective(&variant, weight), None);
        options.start = start.and_then(|deal| self.lowered.outcome(deal.outcome())).and_then(|start| {
            let values = start.values().iter().chain(&self.start).cloned().collect();
            Outcome::with_choices(&variant, values, start.choices().to_vec()).ok()
        });
        options.gap = gap;
        (variant, options)
    }

    fn finding(&self, answer: &Answer, inquiry: &mut Inquiry) -> Finding {
        let verdict = own_verdict(self.setting, &answer.verdict).unwrap_or_else(|| {
            inquiry.give_up(Reason::NearReserve);
            Verdict::Stopped(None, Bound::Unknown)
        });
        Finding { bound: answer.bound().map(|bound| bound - &self.offset), verdict }
    }
}

/// `verdict` without the further variables, and with no bound.
fn own_verdict(setting: &Setting, verdict: &Verdict) -> Option<Verdict> {
    let count = setting.variables().len();
    let own = |deal: &Deal| setting.adopt(deal);
    Some(match verdict {
        Verdict::None => Verdict::None,
        Verdict::Optimal(deal) | Verdict::Found(deal) => Verdict::Optimal(own(deal)?),
        Verdict::WithinGap(deal, _) => Verdict::WithinGap(own(deal)?, Bound::Unknown),
        Verdict::Unattained(deal, _) => Verdict::Unattained(own(deal)?, Bound::Unknown),
        Verdict::Unbounded(ray) => {
            let direction = ray.direction.iter().filter(|(variable, _)| variable.index() < count).cloned().collect();
            Verdict::Unbounded(Ray::new(own(&ray.from)?, direction))
        }
        stopped => Verdict::Stopped(stopped.deal().and_then(own), Bound::Unknown),
    })
}
