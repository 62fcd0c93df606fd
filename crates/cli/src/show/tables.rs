//! The tables of an answer and of an explanation. Each takes the number of rows that a long one is cut to.

use std::cell::LazyCell;

use concessions::fixpoint::Dropout;
use concessions::model::{AgentId, VariableId};
use concessions::{Answer, Bound, Explanation, Rational, Setting, Verdict};

use super::figure::figure;
use super::stakes::{Stake, greatest_shortfalls};
use super::table::{Align, Table};
use super::words::{does_nothing, list};

const WEIGHTIEST: &str = "with the greatest effect on the welfare";

fn by_variable<K: Ord>(setting: &Setting, limit: usize, size: impl Fn(usize) -> K) -> Table {
    Table::largest(0..setting.variables().len(), limit, size).with_variables(setting)
}

fn by_agent<K: Ord>(setting: &Setting, limit: usize, size: impl Fn(usize) -> K) -> Table {
    Table::largest(0..setting.agents().len(), limit, size).with_agents(setting)
}

impl Table {
    fn with_agents(self, setting: &Setting) -> Self {
        self.names("Agent", |row| setting.agent_name(AgentId::new(row)))
    }

    /// Adds the variables' names, and their owners' where those are not already part of them.
    pub fn with_variables(self, setting: &Setting) -> Self {
        let name = |row| setting.variable_name(VariableId::new(row));
        let owner = |row| setting.agent_name(setting.owner(VariableId::new(row)));
        let evident = self.rows.iter().all(|&row| {
            name(row).strip_prefix(owner(row)).is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
        });
        let table = self.names("Variable", name);
        if evident { table } else { table.names("Owner", owner) }
    }

    /// Adds the bound on each variable, if the answer has such bounds.
    fn with_upper(self, answer: Option<&Answer>) -> Self {
        match answer.map(|answer| &answer.verdict) {
            Some(
                Verdict::WithinGap(_, Bound::Outcome(upper))
                | Verdict::Unattained(_, Bound::Outcome(upper))
                | Verdict::Stopped(_, Bound::Outcome(upper)),
            ) => self.column("At most", Align::Number, |row| upper[row].as_ref().map_or("∞".to_owned(), figure)),
            _ => self,
        }
    }
}

/// The value of every variable, if the answer has a deal.
pub fn values(answer: &Answer) -> Option<&[Rational]> {
    answer.deal().map(|deal| deal.outcome().values())
}

/// Each variable's value, or for an unbounded answer where it starts and how fast it grows.
pub fn outcome(setting: &Setting, answer: &Answer, limit: usize) -> Table {
    if let Verdict::Unbounded(ray) = &answer.verdict {
        let (from, mut rates) = (ray.from.outcome().values(), vec![Rational::ZERO; setting.variables().len()]);
        ray.direction.iter().for_each(|(variable, rate)| rates[variable.index()] = rate.clone());
        let table = by_variable(setting, limit, |row| (&rates[row], &from[row]));
        return table.figures("From", |row| &from[row]).figures("Grows by", |row| &rates[row]);
    }
    let values = values(answer);
    let table = match values {
        Some(values) => by_variable(setting, limit, |row| Stake::of(setting, values, row)).kept(WEIGHTIEST),
        None => Table::first(0..setting.variables().len(), limit).with_variables(setting),
    };
    let named = table.columns.len();
    let table = table.optional("Value", values).with_upper(Some(answer));
    if table.columns.len() > named { table } else { Table::empty() }
}

/// Each agent's utility.
pub fn utilities(setting: &Setting, answer: &Answer, limit: usize) -> Table {
    let Some(deal) = answer.deal() else { return Table::empty() };
    let table = by_agent(setting, limit, |row| &deal.utilities()[row]).figures("Utility", |row| &deal.utilities()[row]);
    match answer.objective.is_welfare() {
        true => table,
        false => table.figures("Weight", |row| answer.objective.weight(AgentId::new(row))),
    }
}

/// Each variable in the best deal, in the unconstrained best and in the maximal deal. A table that is cut gives up
/// to half of its rows to what the deal forgoes, and the rest to what it does.
pub fn concessions(setting: &Setting, explanation: &Explanation, limit: usize) -> Table {
    let Some(best) = values(&explanation.best) else { return outcome(setting, &explanation.best, limit) };
    let unconstrained = explanation.unconstrained.outcome.values();
    let maximal = explanation.maximal.as_ref().map(|maximal| &maximal.answer);
    let maximal =
        maximal.filter(|answer| !(matches!(answer.verdict, Verdict::Maximal(_)) && does_nothing(setting, answer)));
    let forgone = LazyCell::new(|| greatest_shortfalls(setting, best, unconstrained, limit / 2));
    let rank = |row| (forgone.contains(&row), Stake::of(setting, best, row), Stake::of(setting, unconstrained, row));
    by_variable(setting, limit, rank)
        .kept("that give up or bring the most welfare")
        .figures(best_title(setting, explanation), |row| &best[row])
        .figures("Unconstrained", |row| &unconstrained[row])
        .optional("Maximal", maximal.and_then(values))
        .with_upper(maximal)
}

/// What the best outcome that nobody would refuse is called, above a column.
pub fn best_title(setting: &Setting, explanation: &Explanation) -> &'static str {
    if does_nothing(setting, &explanation.best) { "Doing nothing" } else { "Best deal" }
}

/// What each agent's own variables and the others' bring it in the best deal, if there is one.
pub fn accounts(setting: &Setting, Explanation { best, accounts, .. }: &Explanation, limit: usize) -> Table {
    if does_nothing(setting, best) {
        return Table::empty();
    }
    Table::largest(0..accounts.len(), limit, |row| accounts[row].own.abs().max(accounts[row].from_others.abs()))
        .with_agents(setting)
        .figures("Own actions", |row| &accounts[row].own)
        .figures("From others", |row| &accounts[row].from_others)
        .figures("Net", |row| &accounts[row].net)
}

/// The side payments at the unconstrained best, with those who receive them first.
pub fn payments(setting: &Setting, Explanation { unconstrained, .. }: &Explanation, limit: usize) -> Table {
    let (utilities, payments) = (&unconstrained.utilities, &unconstrained.payments);
    let holdouts = unconstrained.holdouts().into_iter().map(AgentId::index);
    let if_positive = |amount: &Rational| if amount.is_positive() { figure(amount) } else { String::new() };
    let payers = (0..payments.len()).filter(|&row| payments[row].is_negative());
    Table::largest(holdouts.chain(payers), limit, |row| (payments[row].is_positive(), utilities[row].abs()))
        .kept("that lose most, or else gain most")
        .with_agents(setting)
        .figures("Unconstrained", |row| &utilities[row])
        .column("Receives", Align::Number, |row| if_positive(&payments[row]))
        .column("Pays", Align::Number, |row| if_positive(&-&payments[row]))
        .column("After", Align::Number, |row| figure(&(&utilities[row] + &payments[row])))
}

/// Who drops out because of whom, in order.
pub fn dropouts(setting: &Setting, dropouts: &[Dropout], limit: usize) -> Table {
    let why = |Dropout { because, in_circle, .. }: &Dropout| {
        let others = list(because.iter().map(|&agent| setting.agent_name(agent)));
        match (because.is_empty(), in_circle) {
            (true, _) => "even everybody else's utmost would not cover its cost".to_owned(),
            (false, false) => format!("{others} pulled back"),
            (false, true) => format!("{others} pulled back, in a circle of retreats"),
        }
    };
    let cost = |Dropout { cost, .. }: &Dropout| if cost.is_zero() { "over 0".to_owned() } else { figure(cost) };
    Table::first(0..dropouts.len(), limit)
        .names("Drops out", |row| setting.agent_name(dropouts[row].agent))
        .column("Least cost", Align::Number, |row| cost(&dropouts[row]))
        .figures("Most offered", |row| &dropouts[row].offered)
        .column("Because", Align::Text, |row| why(&dropouts[row]))
}

/// Each agent's utility at an outcome that need not be feasible. A table that is cut keeps the losers.
pub fn proposal(setting: &Setting, utilities: &[Rational], limit: usize) -> Table {
    by_agent(setting, limit, |row| (utilities[row].is_negative(), utilities[row].abs()))
        .figures("Utility", |row| &utilities[row])
        .column("", Align::Text, |row| if utilities[row].is_negative() { "worse off" } else { "" }.to_owned())
}
