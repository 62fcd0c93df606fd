//! The terms of a deal, in tables that any party may see.
//!
//! They depend on the deal and on what all parties know: names, owners, units, limits and a baseline that is given by
//! its values. So every row is listed, in the setting's order, and a figure is rounded by its own length alone. The
//! usual ways to rank rows and to choose a precision look at everybody's utilities, and have no place here.

use concessions::model::{BaselineKind, IssueId, TotalId};
use concessions::{Deal, Outcome, Setting};

use super::table::Table;

pub const HEADING: &str = "The terms";
/// The title of the column that holds the deal.
pub const PROPOSED: &str = "Proposed";
const NO_DEAL: &str = "With no deal";

/// What happens with no deal, if all parties know that. An equilibrium follows from everybody's figures.
fn known_baseline(setting: &Setting) -> Option<Outcome> {
    setting.baseline().filter(|_| setting.baseline_kind() != BaselineKind::Equilibrium)
}

/// The known baseline, unless it is merely 0 for want of another.
fn given_baseline(setting: &Setting) -> Option<Outcome> {
    known_baseline(setting).filter(|_| setting.baseline_kind() != BaselineKind::Unstated)
}

/// Whether `deal` is the known baseline itself. Whether it is trivial would tell what the other parties care about.
pub fn changes_nothing(setting: &Setting, deal: &Deal) -> bool {
    known_baseline(setting).as_ref() == Some(deal.outcome())
}

/// Each issue's option.
pub fn issues(setting: &Setting, deal: &Deal) -> Table {
    let option = |outcome: &Outcome, row: usize| setting.option_name(IssueId::new(row), outcome.choices()[row]);
    let table = Table::whole(setting.issues().len())
        .names("Issue", |row| setting.issue_name(IssueId::new(row)))
        .names(PROPOSED, |row| option(deal.outcome(), row));
    match given_baseline(setting) {
        Some(baseline) => table.names(NO_DEAL, |row| option(&baseline, row)),
        None => table,
    }
}

/// Each variable's value.
pub fn variables(setting: &Setting, deal: &Deal) -> Table {
    Table::whole(setting.variables().len())
        .with_variables(setting)
        .figures(PROPOSED, |row| &deal.outcome().values()[row])
        .optional(NO_DEAL, given_baseline(setting).as_ref().map(Outcome::values))
        .with_units(setting)
}

/// Each total, with its limits.
pub fn totals(setting: &Setting, deal: &Deal) -> Table {
    let at_baseline = given_baseline(setting).map(|baseline| baseline.totals(setting));
    Table::whole(setting.totals().len())
        .names("Total", |row| setting.total_name(TotalId::new(row)))
        .figures(PROPOSED, |row| &deal.totals()[row])
        .optional(NO_DEAL, at_baseline.as_deref())
        .with_limits(setting)
}
