//! A finite game as a row of choices, with the check that some of them are a best reply.

use std::collections::BTreeMap;

use concessions_base::connected;
use concessions_game::advance;
use concessions_model::walk::{Makeup, Uses, Utility, curve_on};
use concessions_model::{
    AgentId, Curve, Domain, IssueId, Limit, OptionId, Outcome, Rational, Setting, Stop, TotalId, VariableId,
};

use crate::Error;

/// A whole variable is listed up to this value.
const MOST_VALUES: i64 = 100_000;
/// The stop is polled after every so many replies that are tried.
const REPLIES_PER_POLL: usize = 4096;

/// An issue or a variable.
struct Choice {
    /// Its values, or the numbers of its options.
    values: Vec<Rational>,
    /// What each of them adds to each total that it is in.
    adds: Vec<(TotalId, Vec<Rational>)>,
    /// What each is worth to its owner, apart from the totals that tie it to others.
    worths: Vec<Rational>,
}

/// Choices of one agent that must be made together.
struct Block<'a> {
    choices: Vec<usize>,
    /// The totals that they move and that tie them: each with the agent's curve, and whether its limits bind the agent.
    ties: Vec<(TotalId, Option<&'a Curve>, bool)>,
}

pub(super) struct Board<'a> {
    /// It is [direct](Setting::direct).
    setting: &'a Setting,
    /// The issues, and then the variables.
    choices: Vec<Choice>,
    /// For each choice, the blocks that can be checked once it is made.
    due: Vec<Vec<Block<'a>>>,
    /// The picks of the choices that have been made.
    picks: Vec<usize>,
    /// With those choices.
    totals: Vec<Rational>,
    is_equilibrium: bool,
}

fn is_straight(curve: &Curve) -> bool {
    curve.parts().iter().all(|part| !part.is_steps() && part.bend() == 0 && part.points().len() < 2)
}

impl<'a> Board<'a> {
    pub(super) fn new(given: &'a Setting) -> Result<Self, Error> {
        let values = given.variables().map(|variable| values(given, variable)).collect::<Result<Vec<_>, _>>()?;
        let setting = given.direct()?;
        let baseline = setting.baseline();
        let issues = setting.issues().map(|issue| of_issue(setting, issue, baseline.as_ref()));
        let variables =
            setting.variables().zip(values).map(|(variable, values)| of_variable(setting, variable, values));
        let choices: Vec<_> = issues.chain(variables).collect();
        let totals = setting.totals().map(|total| setting.start(total).clone()).collect();
        let due = choices.iter().map(|_| Vec::new()).collect();
        let mut board = Self { setting, choices, due, picks: Vec::new(), totals, is_equilibrium: false };
        setting.agents().for_each(|agent| board.add_blocks(agent));
        Ok(board)
    }

    fn add_blocks(&mut self, agent: AgentId) {
        let (setting, issues) = (self.setting, self.setting.issues().len());
        let own: Vec<_> = setting.controls(agent).map(|variable| issues + variable.index()).collect();
        let ties_of =
            |choice: usize| self.choices[choice].adds.iter().filter_map(|(total, _)| tie(setting, agent, *total));
        for group in connected(own.len(), |place| ties_of(own[place]).map(|(total, ..)| total)) {
            let choices: Vec<_> = group.into_iter().map(|place| own[place]).collect();
            let ties: BTreeMap<_, _> =
                choices.iter().flat_map(|&choice| ties_of(choice)).map(|tie| (tie.0, tie)).collect();
            let last_part = |&total: &TotalId| {
                let Makeup { of_variables, of_issues: _, of_totals: _ } = setting.makeup_of(total);
                of_variables.last().map(|part| issues + part.variable.index())
            };
            let last = ties.keys().filter_map(last_part).chain(choices.iter().copied()).max();
            self.due[last.expect("a block has a choice")].push(Block { choices, ties: ties.into_values().collect() });
        }
    }

    /// Calls `visit` after each step, until that says to end or `stop` is due. Returns whether all outcomes were examined.
    pub(super) fn search(&mut self, stop: &Stop, mut visit: impl FnMut(&Self) -> bool) -> bool {
        let mut holds = true;
        loop {
            self.is_equilibrium = holds && self.picks.len() == self.choices.len();
            if !visit(self) {
                return false;
            }
            if holds && !self.is_equilibrium {
                self.push(0);
            } else if !self.push_next() {
                return true;
            }
            holds = true;
            for block in &self.due[self.picks.len() - 1] {
                match self.is_best(block, stop) {
                    None => return false,
                    Some(true) => {}
                    Some(false) => {
                        holds = false;
                        break;
                    }
                }
            }
        }
    }

    fn push(&mut self, pick: usize) {
        self.choices[self.picks.len()].adds.iter().for_each(|(total, adds)| self.totals[total.index()] += &adds[pick]);
        self.picks.push(pick);
    }

    /// Goes to the next pick of the latest choice that has one left.
    fn push_next(&mut self) -> bool {
        while let Some(pick) = self.picks.pop() {
            let choice = &self.choices[self.picks.len()];
            choice.adds.iter().for_each(|(total, adds)| self.totals[total.index()] -= &adds[pick]);
            if pick + 1 < choice.values.len() {
                self.push(pick + 1);
                return true;
            }
        }
        false
    }

    /// Whether the picks of `block` keep the limits that bind it, and no others that do are better.
    fn is_best(&self, block: &Block, stop: &Stop) -> Option<bool> {
        let present: Vec<_> = block.choices.iter().map(|&choice| self.picks[choice]).collect();
        let Some(utility) = self.utility(block, &present) else { return Some(false) };
        let sizes: Vec<_> = block.choices.iter().map(|&choice| self.choices[choice].values.len()).collect();
        let mut picks = vec![0; sizes.len()];
        for tried in 1.. {
            if picks != present && self.utility(block, &picks).is_some_and(|other| other > utility) {
                return Some(false);
            }
            if !advance(&mut picks, &sizes) {
                break;
            }
            if tried % REPLIES_PER_POLL == 0 && stop.is_due() {
                return None;
            }
        }
        Some(true)
    }

    /// What `block` has with these `picks`, unless they break a limit that binds it.
    fn utility(&self, block: &Block, picks: &[usize]) -> Option<Rational> {
        let made = || {
            block.choices.iter().zip(picks).map(|(&choice, &pick)| (&self.choices[choice], self.picks[choice], pick))
        };
        let mut utility: Rational = made().map(|(choice, _, pick)| &choice.worths[pick]).sum();
        for &(total, curve, is_bound) in &block.ties {
            let mut value = self.totals[total.index()].clone();
            for (choice, old, new) in made().filter(|(_, old, new)| old != new) {
                if let Ok(place) = choice.adds.binary_search_by_key(&total, |(total, _)| *total) {
                    value += &choice.adds[place].1[new] - &choice.adds[place].1[old];
                }
            }
            let breaks =
                |limit: Limit| self.setting.limit(total, limit).is_some_and(|at| limit.room(at, &value).is_negative());
            if is_bound && Limit::BOTH.into_iter().any(breaks) {
                return None;
            }
            curve.inspect(|curve| utility += curve.value(&value));
        }
        Some(utility)
    }

    /// The present outcome, if it is whole and an equilibrium.
    pub(super) fn outcome(&self) -> Option<Outcome> {
        self.is_equilibrium.then(|| {
            let mut values: Vec<_> =
                self.choices.iter().zip(&self.picks).map(|(one, &pick)| one.values[pick].clone()).collect();
            let options = values.drain(..self.setting.issues().len());
            let options = options.filter_map(|number| Some(OptionId::new(number.to_i64()? as usize))).collect();
            Outcome::with_choices(self.setting, values, options).expect("every value is in range")
        })
    }
}

/// The agent's curve on `total`, if it has one.
fn curve_on_total(setting: &Setting, agent: AgentId, total: TotalId) -> Option<&Curve> {
    let Utility { on_variables: _, on_issues: _, on_totals, interactions: _ } = setting.utility_of(agent);
    Some(&on_totals[on_totals.binary_search_by_key(&total, |term| term.total).ok()?].curve)
}

/// As an entry of [`Block::ties`], unless `total` is worth a fixed rate to `agent` and does not bind it.
fn tie(setting: &Setting, agent: AgentId, total: TotalId) -> Option<(TotalId, Option<&Curve>, bool)> {
    let curve = curve_on_total(setting, agent, total).filter(|curve| !is_straight(curve));
    let is_bound = setting.binds(total).binary_search(&agent).is_ok();
    (curve.is_some() || is_bound).then_some((total, curve, is_bound))
}

fn values(setting: &Setting, variable: VariableId) -> Result<Vec<Rational>, Error> {
    let max = setting.max(variable);
    let whole_max = max.and_then(|max| max.floor().to_i64()).filter(|&max| max <= MOST_VALUES);
    match (setting.domain(variable), whole_max) {
        _ if setting.controller(variable).is_none() => {
            Ok(vec![setting.baseline().map(|baseline| baseline[variable].clone()).unwrap_or_default()])
        }
        (Domain::Breakpoints, _) => Ok(setting.breakpoints(variable)),
        (Domain::Whole, Some(max)) => Ok((0..=max).map(Rational::from).collect()),
        // An amount between two steps comes to the same as the lower one.
        (Domain::Continuous, _) if setting.curves_on(variable).all(Curve::is_steps) => {
            Ok(setting.breakpoints(variable))
        }
        _ if max.is_some_and(Rational::is_zero) => Ok(vec![Rational::ZERO]),
        _ => Err(Error::NotFinite(setting.variable_name(variable).to_owned(), MOST_VALUES)),
    }
}

fn of_variable(setting: &Setting, variable: VariableId, values: Vec<Rational>) -> Choice {
    let Uses { in_utilities: _, in_totals, in_interactions: _ } = setting.uses_of(variable);
    let at_values = |curve: &Curve| values.iter().map(|x| curve.value(x)).collect::<Vec<_>>();
    let adds: Vec<_> = in_totals.map(|part| (part.total, at_values(&part.curve))).collect();
    let mut worths = vec![Rational::ZERO; values.len()];
    if let Some(owner) = setting.controller(variable) {
        let Utility { on_variables, on_issues: _, on_totals: _, interactions: _ } = setting.utility_of(owner);
        curve_on(on_variables, variable).inspect(|curve| worths = at_values(curve));
        for (total, adds) in &adds {
            let Some(line) = curve_on_total(setting, owner, *total).filter(|curve| is_straight(curve)) else {
                continue;
            };
            worths.iter_mut().zip(adds).for_each(|(worth, added)| *worth += line.value(added));
        }
    }
    Choice { values, adds, worths }
}

fn of_issue(setting: &Setting, issue: IssueId, baseline: Option<&Outcome>) -> Choice {
    let is_open = |&option: &OptionId| baseline.is_none_or(|baseline| baseline.choice(issue) == option);
    let options: Vec<_> = setting.options(issue).filter(is_open).collect();
    let Uses { in_utilities: _, in_totals, in_interactions: _ } = setting.uses_of_issue(issue);
    let adds =
        in_totals.map(|part| (part.total, options.iter().map(|&option| part.scores.value(option).clone()).collect()));
    Choice {
        adds: adds.collect(),
        values: options.iter().map(|option| option.index().into()).collect(),
        worths: Vec::new(),
    }
}
