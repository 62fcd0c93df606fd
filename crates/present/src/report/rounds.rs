//! Algorithm 1's first rounds: what is left of each variable's range after each, beside the maximal deal.

use concessions::fixpoint::Interval;
use concessions::model::{Domain, Printable, Subject, VariableId};
use concessions::request::Trace;
use concessions::{Answer, Rational, Setting};

use super::bars::{self, Scale};
use super::html::{Escaped, Page};
use crate::show::figure::figure;
use crate::show::table::{ROWS, Table};
use crate::show::tables;
use crate::show::words::count;

/// The most rounds that fit across a page. A report has one more, if they go on.
const SHOWN: usize = 6;
/// The title of the column that the rounds lead to.
const END: &str = "In the end";

/// The variables that one round narrowed, in order, with their new sets.
type Round = [(VariableId, Interval)];

pub fn draw(page: &mut Page, setting: &Setting, trace: &Trace, maximal: &Answer) {
    let mut rounds: Vec<&Round> = trace.rounds.iter().map(Vec::as_slice).filter(|round| !round.is_empty()).collect();
    let ending = match rounds.len() {
        0 => "Nothing is withdrawn.".to_owned(),
        all @ ..=SHOWN => format!("After {}, nothing more changes.", count(all, "round")),
        _ => format!("These are the first {SHOWN} rounds, and where they lead in the end."),
    };
    rounds.truncate(SHOWN);
    let opening =
        "In each round, every agent withdraws the concessions that the others' remaining ones cannot pay for.";
    page.paragraph("", &format!("{opening} {ending}"));

    let first_change = |row: usize| rounds.iter().position(|round| narrowed_set(round, row).is_some());
    let mut changed: Vec<_> = (0..trace.start.len()).filter_map(|row| Some((first_change(row)?, row))).collect();
    changed.sort_unstable();
    let table = Table::first(changed.into_iter().map(|(_, row)| row), ROWS / 2).with_variables(setting);
    if table.rows.is_empty() {
        return;
    }
    let limit = tables::values(maximal);
    let title = |(number, narrowed): (usize, &&Round)| {
        format!("<th>Round {number}<br><small>{} narrowed</small></th>", figure(&narrowed.len().into()))
    };
    let titles: String = (1..).zip(&rounds).map(title).collect();
    let last = limit.map(|_| format!("<th>{END}</th>")).unwrap_or_default();
    page.markup("<div class=\"wide\"><table class=\"rounds\">");
    page.markup(&format!("<thead><tr><th>Variable</th><th>Start</th>{titles}{last}</tr></thead>"));
    for (name, &row) in table.columns[0].cells.iter().zip(&table.rows) {
        let sets = history(&trace.start[row], &rounds, row);
        let scale = Scale::over(sets.iter().filter_map(|set| set.supremum()).chain(limit.map(|limit| &limit[row])));
        let cell = |title: &str, class, end: Option<&Rational>, text: String| {
            let bar = end.map_or_else(|| bars::TRACK.replace("track", class), |end| scale.bar(class, end));
            format!("<td data-title=\"{title}\">{text}{}</td>", bars::row(&[bars::TRACK, &bar]))
        };
        let range = |t: usize| {
            let class = if t > 0 && sets[t] != sets[t - 1] { "cost" } else { "kept" };
            let text = match sets[t] {
                Interval::Closed(end) => format!("up to {}", figure(end)),
                Interval::Open(end) => format!("below {}", figure(end)),
                Interval::Unlimited => "any".to_owned(),
            };
            let title = if t == 0 { "Start".to_owned() } else { format!("Round {t}") };
            cell(&title, class, reach(setting, VariableId::new(row), sets[t]).as_ref(), text)
        };
        let cells: String = (0..sets.len()).map(range).collect();
        let last = limit.map(|limit| cell(END, "gain", Some(&limit[row]), figure(&limit[row])));
        let unit = setting.unit_of(Subject::Variable(VariableId::new(row)));
        let name = unit.map_or_else(|| name.clone(), |unit| format!("{name} ({})", Printable(unit)));
        page.markup(&format!("<tr><td>{}</td>{cells}{}</tr>", Escaped(&name), last.unwrap_or_default()));
    }
    page.markup("</table></div>");
    let cut = table.note().map(|note| format!(" {note}.")).unwrap_or_default();
    page.paragraph(
        "note",
        &format!("Orange marks a range that has just narrowed. Variables that keep theirs are left out.{cut}"),
    );
}

/// The new set of the variable with the index `row`, if `round` narrowed it.
fn narrowed_set(round: &Round, row: usize) -> Option<&Interval> {
    let place = round.binary_search_by_key(&row, |(variable, _)| variable.index()).ok()?;
    Some(&round[place].1)
}

/// The set of the variable with the index `row`, at the `start` and after each round.
fn history<'a>(start: &'a Interval, rounds: &[&'a Round], row: usize) -> Vec<&'a Interval> {
    let mut sets = vec![start];
    let mut latest = start;
    for round in rounds {
        latest = narrowed_set(round, row).unwrap_or(latest);
        sets.push(latest);
    }
    sets
}

/// How far a set's bar goes. With steps alone, the last step in the set is as far as anybody can tell.
fn reach(setting: &Setting, variable: VariableId, set: &Interval) -> Option<Rational> {
    // In the paper's own settings, a variable with only steps may also take the values between them.
    let only_steps = setting.domain(variable) == Domain::Breakpoints
        || setting.classify().plain().is_ok() && setting.curves_on(variable).all(|curve| curve.is_steps());
    match set {
        Interval::Open(_) if only_steps => setting.breakpoints(variable).into_iter().rfind(|x| set.contains(x)),
        _ => set.supremum().cloned(),
    }
}
