//! Tables with a row for each of several deals. Each takes the number of rows that a long one is cut to.

use concessions::model::{AgentId, Printable};
use concessions::{Answer, Deal, Front, Outcome, Setting};

use super::precision::Precision;
use super::table::{Align, Table};
use super::words::list;

/// With more agents than this, their utilities are shown only if every row is asked for.
const MOST_COLUMNS: usize = 8;

/// The best few deals, each with what sets it apart from the first.
pub fn alternatives(setting: &Setting, answer: &Answer, limit: usize) -> Table {
    let Some(deals @ [best, ..]) = answer.alternatives.as_deref() else { return Table::empty() };
    let precision = Precision::of(setting, &answer.verdict);
    let table = Table::first(0..deals.len(), limit).column("Rank", Align::Number, |row| (row + 1).to_string());
    let table = match answer.objective.is_welfare() {
        true => table,
        false => table.column("Weighted", Align::Number, |row| precision.amount(&answer.objective.value(&deals[row]))),
    };
    let changes = |row: usize| match deals[row].outcome() {
        outcome if row > 0 && outcome.is_trivial(setting) => "doing nothing".to_owned(),
        outcome => list(changes(setting, outcome, Some(best.outcome()), precision).iter().map(String::as_str)),
    };
    let agents: Vec<_> = setting.agents().collect();
    table.with_worths(setting, deals, &agents, precision, limit).column("Unlike the best", Align::Text, changes)
}

/// The deals of a front. A table that is cut keeps some at even steps.
pub fn front(setting: &Setting, Front { deals, is_exact, .. }: &Front, limit: usize) -> Table {
    let precision = if *is_exact && setting.classify().rational().is_ok() { Precision::Exact } else { Precision::Near };
    let (last, steps) = (deals.len().saturating_sub(1), limit.saturating_sub(1));
    let is_at_step = |row: usize| (row * steps).div_ceil(last) * last / steps == row;
    let baseline = setting.baseline();
    let outcome = |row: usize| match deals[row].outcome() {
        outcome if outcome.is_trivial(setting) => "doing nothing".to_owned(),
        outcome => list(changes(setting, outcome, baseline.as_ref(), precision).iter().map(String::as_str)),
    };
    Table::largest(0..deals.len(), limit, is_at_step)
        .kept("at even steps")
        .with_worths(setting, deals, &setting.parties(), precision, limit)
        .column("Outcome", Align::Text, outcome)
}

impl Table {
    /// Adds the welfare of each row's deal, and the utilities of `agents` if there is room.
    fn with_worths(
        self,
        setting: &Setting,
        deals: &[Deal],
        agents: &[AgentId],
        precision: Precision,
        limit: usize,
    ) -> Self {
        let table = self.column("Welfare", Align::Number, |row| precision.amount(deals[row].welfare()));
        if agents.len() > MOST_COLUMNS && limit < usize::MAX {
            let mut table = table.in_unit("Figures", setting);
            table.left_out = Some("each agent's utility");
            return table;
        }
        let add = |table: Self, &agent: &AgentId| {
            let utility = |deal: &Deal| precision.utility(setting, deal, agent);
            table.column(&Printable(setting.agent_name(agent)).to_string(), Align::Number, |row| utility(&deals[row]))
        };
        agents.iter().fold(table, add).in_unit("Utilities", setting)
    }
}

/// The options of `outcome`, and its values other than 0: all of them if every row is asked for, and otherwise the first few.
pub fn outcome(setting: &Setting, outcome: &Outcome, limit: usize) -> String {
    match changes(setting, outcome, None, Precision::Exact) {
        none if none.is_empty() => "every variable at 0".to_owned(),
        all if limit == usize::MAX => Printable(&all.join(", ")).to_string(),
        all => list(all.iter().map(String::as_str)),
    }
}

/// The options and values of `outcome` that are not those of `other`.
fn changes(setting: &Setting, outcome: &Outcome, other: Option<&Outcome>, precision: Precision) -> Vec<String> {
    let issues =
        setting.issues().filter(|&issue| other.is_none_or(|other| other.choice(issue) != outcome.choice(issue)));
    let options = issues.map(|i| format!("{} = {}", setting.issue_name(i), setting.option_name(i, outcome.choice(i))));
    let is_changed =
        |&variable: &_| other.map_or(!outcome[variable].is_zero(), |other| other[variable] != outcome[variable]);
    let value = |v| format!("{} = {}", setting.variable_name(v), precision.value(setting, v, &outcome[v]));
    options.chain(setting.variables().filter(is_changed).map(value)).collect()
}
