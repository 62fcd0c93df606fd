//! The tables of issues, totals, limits and conflicts. Each takes the number of rows that a long one is cut to.

use concessions::model::walk::TotalUses;
use concessions::model::{BaselineKind, IssueId, Limit, Printable, Subject, TotalId};
use concessions::{Condition, Conflict, Explanation, LimitCost, Member, Outcome, Rational, Setting, Verdict};

use super::amount;
use super::figure::figure;
use super::precision::Precision;
use super::table::{Align, Table};
use super::words::best_title;

/// Outcomes to set side by side, each with the title of its column. The first matters most.
pub type Outcomes<'a> = Vec<(&'a str, &'a Outcome)>;

/// The baseline, if the setting states one.
pub fn stated_baseline(setting: &Setting) -> Option<Outcome> {
    (setting.baseline_kind() != BaselineKind::Unstated).then(|| setting.baseline())?
}

/// The outcome of a verdict, or where its ray starts.
pub fn of_verdict<'a>(verdict: &'a Verdict, title: &'a str) -> Outcomes<'a> {
    match verdict {
        Verdict::Unbounded(ray) => vec![("From", ray.from.outcome())],
        _ => verdict.deal().map(|deal| (title, deal.outcome())).into_iter().collect(),
    }
}

/// The best deal and the unconstrained best.
pub fn of_explanation<'a>(setting: &Setting, explanation: &'a Explanation) -> Outcomes<'a> {
    let mut outcomes = of_verdict(&explanation.best.verdict, best_title(setting, explanation));
    if !matches!(explanation.best.verdict, Verdict::Unbounded(_)) {
        outcomes.push(("Unconstrained", &explanation.unconstrained.outcome));
    }
    outcomes
}

/// Each issue's option in each outcome. A table that is cut keeps the issues on which they differ.
pub fn issues(setting: &Setting, outcomes: &Outcomes, limit: usize) -> Table {
    let Some((_, first)) = outcomes.first() else { return Table::empty() };
    let baseline = stated_baseline(setting);
    let all = || baseline.iter().map(|outcome| ("Baseline", outcome)).chain(outcomes.iter().copied());
    let differing = |row: usize| all().filter(|(_, outcome)| outcome.choices()[row] != first.choices()[row]).count();
    let table = Table::largest(0..setting.issues().len(), limit, differing)
        .kept(if all().count() > 1 { "that differ most" } else { "that come first" })
        .names("Issue", |row| setting.issue_name(IssueId::new(row)));
    all().fold(table, |table, (title, outcome)| {
        table.names(title, |row| setting.option_name(IssueId::new(row), outcome.choices()[row]))
    })
}

/// Each total in each outcome, with its limits. A table that is cut keeps those that are beyond a limit, then those
/// that agents care about, and then those that are at a limit.
pub fn totals(setting: &Setting, outcomes: &Outcomes, precision: Precision, limit: usize) -> Table {
    let Some((_, first)) = outcomes.first() else { return Table::empty() };
    let first = first.totals(setting);
    let room = |row: usize| {
        let total = TotalId::new(row);
        Limit::BOTH.into_iter().filter_map(|limit| Some(limit.room(setting.limit(total, limit)?, &first[row]))).min()
    };
    let is_broken = |row| room(row).is_some_and(|room| room.is_negative());
    let rank = |row| {
        let TotalUses { in_utilities, in_totals: _ } = setting.uses_of_total(TotalId::new(row));
        (is_broken(row), in_utilities.len(), room(row) == Some(Rational::ZERO))
    };
    let table = Table::largest(0..setting.totals().len(), limit, rank)
        .kept("that matter to most agents, or are at a limit")
        .names("Total", |row| setting.total_name(TotalId::new(row)));
    let baseline = stated_baseline(setting);
    let all = baseline.iter().map(|outcome| ("Baseline", outcome)).chain(outcomes.iter().copied());
    let table = all.fold(table, |table, (title, outcome)| {
        let values = outcome.totals(setting);
        let is_baseline = baseline.as_ref() == Some(outcome);
        table.column(title, Align::Number, |row| {
            let value = &values[row];
            let is_at_limit = Limit::BOTH.iter().any(|&limit| setting.limit(TotalId::new(row), limit) == Some(value));
            if is_baseline || is_at_limit { figure(value) } else { precision.amount(value) }
        })
    });
    table.with_limits(setting).sparse("", Align::Text, |row| is_broken(row).then(|| "beyond its limit".to_owned()))
}

impl Table {
    /// Adds the limits and the units of totals, where there are any.
    pub fn with_limits(self, setting: &Setting) -> Self {
        let at = |row, limit| setting.limit(TotalId::new(row), limit).map(figure);
        self.sparse("Min", Align::Number, |row| at(row, Limit::Min))
            .sparse("Max", Align::Number, |row| at(row, Limit::Max))
            .units(|row| setting.unit_of(Subject::Total(TotalId::new(row))))
    }
}

/// The limits that are not known to cost nothing, with their prices if they have any.
pub fn limit_costs(setting: &Setting, costs: &[LimitCost], limit: usize) -> Table {
    let size = |row: usize| amount::size(&costs[row].cost);
    let condition = |row: usize| Condition::Limit(costs[row].total, costs[row].limit);
    let table = Table::largest((0..costs.len()).filter(|&row| !amount::is_free(&costs[row])), limit, size)
        .with_conditions(setting, "Limit", condition)
        .units(|row| unit_of(setting, condition(row)))
        .column("Costs", Align::Number, |row| amount::cell(&costs[row].cost, Precision::Exact))
        .in_unit("Costs", setting);
    if costs.iter().all(|limit| limit.price.is_none()) {
        return table;
    }
    let price = |row: usize| {
        costs[row].price.as_ref().map_or_else(|| "unknown".to_owned(), |price| Precision::Exact.amount(price))
    };
    table.column("Price", Align::Number, price)
}

/// The members of a conflict, and how far each must give.
pub fn conflict(setting: &Setting, Conflict { members, .. }: &Conflict, limit: usize) -> Table {
    let give = |Member { give, is_strict, .. }: &Member| match is_strict {
        true => format!("over {}", amount::cell(give, Precision::Exact)),
        false => amount::cell(give, Precision::Exact),
    };
    let is_limit = |row: usize| matches!(members[row].condition, Condition::Limit(..));
    Table::largest(0..members.len(), limit, is_limit)
        .kept("that come first, limits before reserves")
        .with_conditions(setting, "Condition", |row| members[row].condition)
        .column("Must give", Align::Number, |row| give(&members[row]))
        .units(|row| unit_of(setting, members[row].condition))
}

impl Table {
    fn with_conditions(self, setting: &Setting, title: &str, condition: impl Fn(usize) -> Condition) -> Self {
        let name = |row| match condition(row) {
            Condition::Reserve(agent) => format!("reserve of {}", Printable(setting.agent_name(agent))),
            Condition::Limit(total, limit) => format!("{} of {}", limit.name(), Printable(setting.total_name(total))),
        };
        self.column(title, Align::Text, name).figures("At", |row| condition(row).level(setting))
    }
}

fn unit_of(setting: &Setting, condition: Condition) -> Option<&str> {
    match condition {
        Condition::Reserve(_) => setting.unit(),
        Condition::Limit(total, _) => setting.unit_of(Subject::Total(total)),
    }
}
