//! An outcome that need not be a deal.

use concessions::Setting;
use concessions::incentives::Standing;

use crate::show::joint;
use crate::show::precision::Precision;
use crate::show::table::Table;
use crate::show::tables::by_stake;

/// The variables, the issues and the totals, each with a column that is called `title`.
pub fn tables(setting: &Setting, title: &str, at: &Standing, precision: Precision, limit: usize) -> [Table; 3] {
    let outcomes = vec![(title, &at.outcome)];
    [
        variables(setting, title, at, precision, limit),
        joint::issues(setting, &outcomes, limit),
        joint::totals(setting, &outcomes, precision, limit),
    ]
}

pub fn variables(setting: &Setting, title: &str, at: &Standing, precision: Precision, limit: usize) -> Table {
    by_stake(setting, &at.outcome, limit).with_outcome(title, setting, &at.outcome, precision).with_units(setting)
}
