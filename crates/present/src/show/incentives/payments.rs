//! The VCG payments.

use concessions::incentives::{NoPayment, Payments};
use concessions::model::{AgentId, BaselineKind};
use concessions::{Rational, Setting};

use crate::show::precision::Precision;
use crate::show::table::{Align, Table};
use crate::show::tables::by_agent;
use crate::show::words::{agents, has_reserves, utility};

pub fn precision(setting: &Setting, payments: &Payments) -> Precision {
    let class = setting.classify();
    let is_near = class.rational().is_err() || (payments.tolerance.is_positive() && class.piecewise_linear().is_err());
    if is_near { Precision::Near } else { Precision::Exact }
}

/// The welfare, the deficit, who ends below its reserve, and whose payment has no figure.
pub fn result(setting: &Setting, payments: &Payments) -> String {
    let Some(efficient) = &payments.efficient else {
        return "Stopped early, before the outcome with the most welfare was known. Every payment depends on it."
            .into();
    };
    let mut sentences = vec![format!(
        "The efficient outcome, which has the most welfare whoever would refuse it, brings {}.",
        utility(setting, &efficient.welfare)
    )];
    sentences.extend(payments.deficit().map(|deficit| match deficit.signum() {
        1 => format!("The payments run a deficit of {}, which an outsider must put in.", utility(setting, &deficit)),
        0 => "The payments happen to balance.".to_owned(),
        _ => format!("The payments leave a surplus of {}, which must go to an outsider.", utility(setting, &-deficit)),
    }));
    match &payments.below_reserve(setting)[..] {
        [] if payments.receives.iter().any(Result::is_err) => {}
        [] => sentences.push("Nobody ends below its reserve.".to_owned()),
        [one] => sentences.push(format!("{} ends below its reserve.", agents(setting, &[*one]))),
        several => sentences.push(format!("{} end below their reserves.", agents(setting, several))),
    }
    let reasons = [
        (NoPayment::Infeasible, "with its variables at the baseline, no outcome keeps the limits"),
        (NoPayment::Unbounded, "without it, the others' welfare has no bound"),
        (NoPayment::Stopped, "the search without it was stopped early"),
    ];
    for (reason, words) in reasons {
        let those: Vec<_> = setting.agents().filter(|agent| payments.receives[agent.index()] == Err(reason)).collect();
        if !those.is_empty() {
            let each = if those.len() > 1 { "each of " } else { "" };
            sentences.push(format!("There is no figure for {each}{}: {words}.", agents(setting, &those)));
        }
    }
    if payments.tolerance.is_positive() {
        let tolerance = utility(setting, &payments.tolerance);
        sentences.push(format!("Each welfare that was maximised is proven within {tolerance} of the best."));
    }
    sentences.join(" ")
}

/// What the mechanism does and does not guarantee for this setting.
pub fn promise(setting: &Setting, payments: &Payments) -> String {
    let mut promise = "Each agent receives the others' welfare at the efficient outcome, less the most that they \
        could have with its variables at the baseline. So no agent gains by misreporting its utility alone, even if \
        no report can be checked. The payments need not balance, they ignore vetoes, and agents who lie together may \
        gain."
        .to_owned();
    if setting.baseline_kind() == BaselineKind::Equilibrium {
        promise += " The baseline must be known beforehand: if the equilibrium is worked out from the reports, a lie \
            can move it.";
    }
    if payments.tolerance.is_positive() {
        promise += " A lie may gain as much as the searches left open.";
    }
    promise
}

/// Each agent's utility, payment and final utility. A table that is cut keeps those who end below their reserves.
pub fn table(setting: &Setting, payments: &Payments, limit: usize) -> Table {
    let Some(efficient) = &payments.efficient else { return Table::empty() };
    let precision = precision(setting, payments);
    let receives = |row: usize| payments.receives[row].as_ref().ok();
    let reserve = |row| setting.reserve(AgentId::new(row));
    let after = |row| payments.final_utility(AgentId::new(row));
    let is_below = |row| after(row).is_some_and(|after| after < *reserve(row));
    let if_positive = |amount: Option<Rational>| amount.filter(Rational::is_positive).map(|a| precision.amount(&a));
    let table = by_agent(setting, limit, |row| (is_below(row), receives(row).map(Rational::abs)))
        .kept("that end below their reserves, or have the largest payments")
        .column("Utility", Align::Number, |row| precision.amount(&efficient.utilities[row]))
        .sparse("Receives", Align::Number, |row| if_positive(receives(row).cloned()))
        .sparse("Pays", Align::Number, |row| if_positive(receives(row).map(|amount| -amount)))
        .column("Final", Align::Number, |row| {
            after(row).map_or("unknown".to_owned(), |after| precision.amount(&after))
        });
    let table = if has_reserves(setting) { table.figures("Reserve", reserve) } else { table };
    table
        .sparse("", Align::Text, |row| is_below(row).then(|| "below its reserve".to_owned()))
        .in_unit("Figures", setting)
}
