//! What each party would gain by walking out of a deal alone.

use concessions::incentives::Walkouts;
use concessions::model::AgentId;
use concessions::{Amount, Setting};

use crate::show::amount::{cell, size};
use crate::show::precision::Precision;
use crate::show::table::{Align, Table};
use crate::show::words::{agents, has_binds};

pub const HEADING: &str = "Walking out alone";

/// Who is tempted, the most tempted first.
pub fn sentence(setting: &Setting, walkouts: &Walkouts) -> String {
    let size_of = |agent: &AgentId| size(&walkouts.gains[agent.index()]);
    let mut tempted: Vec<_> = setting.agents().filter(|agent| size_of(agent) > (false, None)).collect();
    tempted.sort_by(|a, b| size_of(b).cmp(&size_of(a)));
    let limits = match (setting.limits().next().is_some(), has_binds(setting)) {
        (false, _) => "",
        (true, false) => " The limits do not bind one who walks out.",
        (true, true) => " One who walks out keeps only the limits that bind it.",
    };
    match (tempted.len(), walkouts.gains.iter().all(Amount::is_zero)) {
        (0, true) => "Nobody gains by walking out alone, so the deal enforces itself.".to_owned(),
        (0, false) => "Nobody is known to gain by walking out alone, but not every search settled it.".to_owned(),
        (number, _) => format!(
            "If the others kept to the deal, {} would {}gain by walking out and doing what is best for itself. So the \
             deal must be enforced.{limits}",
            agents(setting, &tempted),
            if number > 1 { "each " } else { "" }
        ),
    }
}

/// The gains that are not proven to be 0. `precision` is that of the deal.
pub fn table(setting: &Setting, walkouts: &Walkouts, precision: Precision, limit: usize) -> Table {
    let gains = &walkouts.gains;
    Table::largest((0..gains.len()).filter(|&row| !gains[row].is_zero()), limit, |row| size(&gains[row]))
        .with_agents(setting)
        .column("Would gain", Align::Number, |row| cell(&gains[row], precision))
        .in_unit("Gains", setting)
}
