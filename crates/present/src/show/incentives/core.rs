//! The core: a transfer that no group would reject, or the groups that stand in its way.

use concessions::incentives::Core;
use concessions::model::AgentId;
use concessions::{Rational, Setting};

use super::clubs::members;
use crate::show::figure::{approximate, figure};
use crate::show::table::{Align, Table};
use crate::show::tables::by_agent;
use crate::show::words::{agents, count, utility, with_unit};

pub const HEADING: &str = "A transfer that no group would reject";

/// The paragraphs that say whether there is one.
pub fn result(setting: &Setting, core: &Core) -> [String; 2] {
    let rule = "A group's value is what its members have together if they act as one and all others alone. The shares are the \
                nucleolus: they leave the worst treated group as well off as it can be, then the next, and so on. The Shapley \
                value is what an agent adds to a group, on average.";
    [verdict(setting, core), rule.to_owned()]
}

fn verdict(setting: &Setting, core: &Core) -> String {
    if core.nucleolus.is_none() {
        let cause = match core.is_stopped {
            true => "Stopped early".to_owned(),
            false => format!("No equilibrium was found in {}", count(core.unsolved.len(), "case")),
        };
        return format!(
            "{cause}, so it is not known whether a stable transfer exists. The values of {} are known.",
            count(core.values.len(), "group")
        );
    }
    let (Some(excess), Some(first)) = (&core.excess, core.aggrieved.first()) else {
        return "A single agent keeps all that it has.".to_owned();
    };
    let (group, by) = (agents(setting, first), with_unit(setting, amount(core, &excess.abs())));
    match core.is_empty() {
        Some(true) => format!(
            "No stable transfer exists: the core is empty. However the gain from full cooperation is shared, one of the groups \
             below has at least {by} more by leaving. Under the shares that come nearest, {group} would leave."
        ),
        Some(false) if excess.is_zero() => format!(
            "A stable transfer exists, but only just: if all cooperate and pay as shown, no group gains by leaving, and {group} \
             would do as well."
        ),
        Some(false) => {
            format!(
                "A stable transfer exists. If all cooperate and pay as shown, any group would lose at least {by} by leaving."
            )
        }
        None => format!(
            "A stable transfer exists to within {}, which is as near as the equilibria are known: under the shares shown, {group} \
             would do about as well by leaving.",
            utility(setting, &(&core.tolerance + &core.tolerance))
        ),
    }
}

fn amount(core: &Core, amount: &Rational) -> String {
    if core.tolerance.is_zero() || amount.is_zero() { figure(amount) } else { approximate(amount) }
}

/// What each agent has alone and under full cooperation, what it pays or gets, and its shares.
pub fn shares(setting: &Setting, core: &Core, limit: usize) -> Table {
    let (Some(transfers), Some(shares), Some(shapley)) = (core.transfers(), &core.nucleolus, &core.shapley) else {
        return Table::empty();
    };
    let if_positive = |x: &Rational| x.is_positive().then(|| amount(core, x));
    let [alone, together] = [&core.extremes.equilibrium, &core.extremes.cooperative].map(Option::as_ref);
    by_agent(setting, limit, |row| transfers[row].abs())
        .sparse("Alone", Align::Number, |row| Some(amount(core, &alone?.utilities[row])))
        .sparse("All cooperate", Align::Number, |row| Some(amount(core, &together?.utilities[row])))
        .sparse("Receives", Align::Number, |row| if_positive(&transfers[row]))
        .sparse("Pays", Align::Number, |row| if_positive(&-&transfers[row]))
        .column("Share", Align::Number, |row| amount(core, &shares[row]))
        .column("Shapley value", Align::Number, |row| amount(core, &shapley[row]))
        .in_unit("Figures", setting)
}

/// The groups that are treated worst.
pub fn aggrieved(setting: &Setting, core: &Core, limit: usize) -> Table {
    let (Some(shares), Some(excess)) = (&core.nucleolus, &core.excess) else { return Table::empty() };
    let share = |group: &[AgentId]| group.iter().map(|member| &shares[member.index()]).sum::<Rational>();
    let title = if core.is_empty() == Some(true) { "Would leave" } else { "Nearest to leaving" };
    Table::first(0..core.aggrieved.len(), limit)
        .column("Value", Align::Number, |row| amount(core, &(share(&core.aggrieved[row]) + excess)))
        .column("Shares", Align::Number, |row| amount(core, &share(&core.aggrieved[row])))
        .column(title, Align::Text, |row| members(setting, &core.aggrieved[row]))
        .in_unit("Figures", setting)
}
