//! Quorums, and who is outvoted.

use concessions::model::{Printable, Quorum};
use concessions::{Conflict, Deal, Rational, Setting};

use super::figure::figure;
use super::table::{Align, Table};
use super::words::{agents, count, list};

pub const HEADING: &str = "The vote";

/// Every quorum.
pub fn quorums(setting: &Setting, limit: usize) -> Table {
    table(setting, 0..setting.quorums().len(), limit)
}

/// The quorums at these `places`.
pub fn table(setting: &Setting, places: impl IntoIterator<Item = usize>, limit: usize) -> Table {
    let quorum = |row: usize| &setting.quorums()[row];
    Table::first(places, limit)
        .column("Quorum", Align::Text, |row| (row + 1).to_string())
        .column("Members", Align::Text, |row| {
            list(quorum(row).votes.iter().map(|(agent, _)| setting.agent_name(*agent)))
        })
        .column("Votes", Align::Number, |row| figure(&quorum(row).votes.iter().map(|(_, votes)| votes).sum()))
        .figures("Needed", |row| &quorum(row).min)
}

/// Every quorum, with the votes of those who reach their reserves in `deal`.
pub fn tally(setting: &Setting, deal: &Deal, limit: usize) -> Table {
    let outvoted = deal.outvoted(setting);
    let in_favour = |Quorum { votes, .. }: &Quorum| -> Rational {
        votes.iter().filter(|(agent, _)| outvoted.binary_search(agent).is_err()).map(|(_, votes)| votes).sum()
    };
    quorums(setting, limit).column("In favour", Align::Number, |row| figure(&in_favour(&setting.quorums()[row])))
}

/// Who is outvoted in `deal`, if there are quorums.
pub fn outvoted(setting: &Setting, deal: &Deal) -> Option<String> {
    (!setting.quorums().is_empty()).then(|| match deal.outvoted(setting)[..] {
        [] => "Nobody is outvoted.".to_owned(),
        [only] => format!("{} is outvoted, and gets less than its reserve.", Printable(setting.agent_name(only))),
        ref several => format!("{} are outvoted, and get less than their reserves.", agents(setting, several)),
    })
}

/// Why there is no deal, where a quorum is among the causes.
pub fn conflict(conflict: &Conflict) -> String {
    let quorums = if conflict.quorums.len() == 1 { "this quorum" } else { "these quorums together" };
    let beside = match conflict.members.len() {
        0 => String::new(),
        1 => " and meets the condition beside it. One does if that gives as far as shown".to_owned(),
        number => {
            format!(" and meets these {}. One does if any of them gives as far as shown", count(number, "condition"))
        }
    };
    let doubt = if conflict.is_minimal() { "" } else { " It is not known whether fewer of them conflict." };
    format!("No outcome wins {quorums}{beside}.{doubt}")
}
