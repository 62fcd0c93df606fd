//! The stable clubs, and the examination of one.

use concessions::incentives::{Clubs, Examination, Extremes, Sharing, Standing, Unsolved};
use concessions::model::{AgentId, Printable};
use concessions::{Rational, Setting};

use crate::show::figure::{figure, percent};
use crate::show::joint;
use crate::show::precision::Precision;
use crate::show::table::{Align, Table};
use crate::show::tables::by_agent;
use crate::show::words::{agents, count, has_binds, utility};

/// Every member, for a cell.
pub fn members(setting: &Setting, members: &[AgentId]) -> String {
    let names: Vec<_> = members.iter().map(|&member| Printable(setting.agent_name(member)).to_string()).collect();
    if names.is_empty() { "no club".to_owned() } else { names.join(", ") }
}

/// `welfare 7, which is 12% of the gain from full cooperation`.
fn achievement(setting: &Setting, standing: &Standing, extremes: &Extremes) -> String {
    let share = extremes.share(standing).map(|share| percent(&share, &Rational::ONE));
    let share = share.map(|share| format!(", which is {share} of the gain from full cooperation"));
    format!("welfare {}{}", utility(setting, &standing.welfare), share.unwrap_or_default())
}

/// The welfare at the extremes, and the rules.
fn background(setting: &Setting, extremes: &Extremes, sharing: Sharing) -> String {
    let [alone, together] = [&extremes.equilibrium, &extremes.cooperative]
        .map(|extreme| extreme.as_ref().map_or("unknown".to_owned(), |at| utility(setting, &at.welfare)));
    let rule = match sharing {
        Sharing::None => "A club is stable if no member gains by leaving and no outsider by joining.",
        _ => {
            "Members share their gains: a club is stable if together they have at least what each would have by \
             leaving alone, and with no outsider added would they have more than that."
        }
    };
    let limits = match (setting.limits().next().is_some(), has_binds(setting)) {
        (false, _) => "",
        (true, false) => " The limits of totals bind nobody here.",
        (true, true) => " The limits of a total bind only those whom it lists.",
    };
    format!(
        "The welfare is {alone} with no club, and {together} with the club of all. Members do what is best for their \
         sum, and each outsider what is best for itself. {rule}{limits}"
    )
}

/// The paragraphs that state the list.
pub fn result(setting: &Setting, clubs: &Clubs) -> [String; 2] {
    let number = |number: u64| figure(&number.into());
    let all = number(clubs.examined + clubs.remaining);
    let is_certain = clubs.remaining == 0 && clubs.unsolved.is_empty() && clubs.undecided.is_empty();
    let mut sentences = Vec::new();
    if clubs.remaining > 0 {
        let complete = (clubs.complete_to > 1).then(|| format!(", all with more than {} members", clubs.complete_to));
        let remaining = number(clubs.remaining);
        sentences
            .push(format!("Stopped early. {remaining} of the {all} clubs remain{}.", complete.unwrap_or_default()));
    }
    let stable = if is_certain { "stable" } else { "known to be stable" };
    sentences.push(match (clubs.stable.len(), clubs.examined + clubs.remaining) {
        (0, _) => format!("No club of two or more is {stable}."),
        (_, 1) => format!("The only club of two or more is {stable}."),
        (1, _) => format!("Of the {all} clubs of two or more, 1 is {stable}."),
        (found, _) => format!("Of the {all} clubs of two or more, {} are {stable}.", number(found as u64)),
    });
    if let Some(best) = clubs.stable.first() {
        let which = if clubs.stable.len() > 1 { "The best" } else { "It" };
        sentences.push(format!("{which} has {}.", achievement(setting, &best.standing, &clubs.extremes)));
    }
    if !clubs.unsolved.is_empty() {
        sentences.push(format!("No equilibrium was found in {}.", count(clubs.unsolved.len(), "case")));
    }
    [sentences.join(" "), background(setting, &clubs.extremes, clubs.sharing)]
}

pub fn stable(setting: &Setting, clubs: &Clubs, limit: usize) -> Table {
    let share = |row: usize| clubs.extremes.share(&clubs.stable[row].standing);
    Table::first(0..clubs.stable.len(), limit)
        .kept("with the most welfare")
        .figures("Welfare", |row| &clubs.stable[row].standing.welfare)
        .sparse("Share", Align::Number, |row| share(row).map(|share| percent(&share, &Rational::ONE)))
        .column("Members", Align::Text, |row| members(setting, &clubs.stable[row].members))
        .in_unit("Welfares", setting)
}

/// The totals under a club, beside those at the extremes.
pub fn totals(setting: &Setting, title: &str, under_club: &Standing, extremes: &Extremes, limit: usize) -> Table {
    let is_shown_as_baseline = |at: &&Standing| joint::stated_baseline(setting).as_ref() == Some(&at.outcome);
    let columns = [
        ("No club", extremes.equilibrium.as_ref().filter(|at| !is_shown_as_baseline(at))),
        (title, Some(under_club)),
        ("Club of all", extremes.cooperative.as_ref()),
    ];
    let outcomes = columns.into_iter().filter_map(|(title, at)| Some((title, &at?.outcome))).collect();
    joint::totals(setting, &outcomes, Precision::at(under_club), limit)
}

pub fn unsolved(setting: &Setting, clubs: &[Unsolved], limit: usize) -> Table {
    Table::first(0..clubs.len(), limit)
        .column("Unsolved", Align::Text, |row| members(setting, &clubs[row].members))
        .names("Because", |row| &clubs[row].reason)
}

pub fn undecided(setting: &Setting, clubs: &Clubs, limit: usize) -> Table {
    let title = match clubs.unsolved.is_empty() {
        true => "Too close to call, within the tolerance of the equilibria",
        false => "Stable unless somebody would move to an unsolved club",
    };
    Table::first(0..clubs.undecided.len(), limit)
        .column(title, Align::Text, |row| members(setting, &clubs.undecided[row]))
}

/// The paragraphs that say whether one club holds.
pub fn verdict(setting: &Setting, club: &Examination) -> [String; 2] {
    let name = format!("The club of {}", agents(setting, &club.members));
    let mut sentences: Vec<_> = club.is_stopped.then(|| "Stopped early.".to_owned()).into_iter().collect();
    sentences.push(match club.is_stable() {
        Some(true) => format!("{name} is stable."),
        Some(false) => format!("{name} is not stable."),
        None => format!("{name} may be stable: nobody is known to gain by moving."),
    });
    for (movers, verb) in [(club.leavers(), "leave"), (club.joiners(), "join")] {
        if !movers.is_empty() {
            sentences.push(format!("{} would {verb}.", agents(setting, &movers)));
        }
    }
    if let Some(standing) = &club.standing {
        sentences.push(format!("It has {}.", achievement(setting, standing, &club.extremes)));
    }
    if club.sharing == Sharing::Transfers {
        sentences.push("The gains are those of members who split what is left over, or lacking, equally.".to_owned());
    }
    [sentences.join(" "), background(setting, &club.extremes, club.sharing)]
}

/// What each agent gains by leaving or joining. A table that is cut keeps the members, and then those who gain most.
pub fn moves(setting: &Setting, club: &Examination, limit: usize) -> Table {
    let is_member = |row| club.members.binary_search(&AgentId::new(row)).is_ok();
    let gain = |row: usize| club.gains[row].as_ref().map_or("unknown".to_owned(), figure);
    let moves = |row: usize| club.gains[row].as_ref().is_some_and(|gain| *gain > club.tolerances[row]);
    let remark = |row| if is_member(row) { "would leave" } else { "would join" };
    by_agent(setting, limit, |row| (is_member(row), &club.gains[row]))
        .kept("that are members, or gain most by moving")
        .optional("Utility", club.standing.as_ref().map(|standing| &standing.utilities[..]))
        .sparse("Gain by leaving", Align::Number, |row| is_member(row).then(|| gain(row)))
        .sparse("Gain by joining", Align::Number, |row| (!is_member(row)).then(|| gain(row)))
        .sparse("", Align::Text, |row| moves(row).then(|| remark(row).to_owned()))
        .in_unit("Figures", setting)
}
