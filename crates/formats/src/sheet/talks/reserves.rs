//! Reserves under their other names: in a row, or in a column of a party's own page.

use concessions_base::Brief;
use foldhash::HashSet;

use super::figure::is_figure;
use super::issues::with_one_option;
use super::listed::Listed;
use super::page::{Holds, Page, Role, Row};
use super::words::{self, Means};
use crate::error::ReadError;
use crate::options::ReadOptions;
use crate::sheet::header::is_stated_by_rows;
use crate::sheet::line::{Entry, Line};
use crate::sheet::shape::{RowShape, Stance};

const HOW: &str = "write Reserve as the issue, leave the option empty, and put each reserve below its party";

/// Finds the reserves that look like an issue with one option, and gives all rows of reserves the label `reserve`.
pub(super) fn find_rows(page: &mut Page) -> Result<(), ReadError> {
    let lone = with_one_option(page);
    let has_reserves = !page.stated_reserves().is_empty();
    let mut noted = HashSet::default();
    for index in 0..page.rows.len() {
        let row = &page.rows[index];
        if row.role == Role::Option && lone.contains(&row.issue) && holds_reserves(page, row, has_reserves)? {
            page.rows[index].role = Role::Reserve;
        }
        let row = &page.rows[index];
        if row.role != Role::Reserve {
            continue;
        }
        let word = RowShape::Stance(Stance::Reserve).word();
        let label = if words::reserve(&row.issue) == Means::No { &row.option } else { &row.issue };
        let is_plain = row.issue.eq_ignore_ascii_case(word) && row.option.is_empty();
        if !is_plain && noted.insert(label.clone()) {
            let note = format!("\"{}\" is read as the reserve: the least that a party accepts", Brief(label));
            page.note(row.line.place, note);
        }
        page.relabel(index, word, "");
    }
    if page.stated_reserves().is_empty() {
        check_left_over(page, &lone)?;
    }
    Ok(())
}

/// Whether `row`, which is the only option of its issue, holds reserves.
fn holds_reserves(page: &Page, row: &Row, has_reserves: bool) -> Result<bool, ReadError> {
    if page.cells(row, Holds::Scores).next().is_none() {
        return Ok(false);
    }
    match (words::reserve(&row.issue), words::reserve(&row.option)) {
        // Beside other reserves it is an issue, unless both of its cells say otherwise.
        (Means::Surely, Means::Surely) => Ok(true),
        _ if has_reserves => Ok(false),
        (Means::Surely, _) | (_, Means::Surely) => Ok(true),
        (Means::Maybe, _) if words::is_caption(&row.option) => Ok(true),
        (Means::No, Means::Maybe) => Ok(words::is_caption(&row.issue)),
        (Means::No, Means::No) => Ok(false),
        (Means::Maybe, _) => {
            let issue = Brief(&row.issue);
            let cause = format!(
                "\"{issue}\" may be reserves, or an issue with one option. For reserves, {HOW}. For an issue, add \
                 another option, or write option in a column called \"shape\""
            );
            Err(page.error(row.line.place, cause))
        }
    }
}

/// Looks for reserves in a form that is not read, on a page that has none.
fn check_left_over(page: &Page, lone: &HashSet<String>) -> Result<(), ReadError> {
    let parties: HashSet<_> = page.parties().into_iter().collect();
    let options = || page.rows.iter().filter(|row| row.role == Role::Option);
    for row in options() {
        let is_unscored = page.cells(row, Holds::Scores).next().is_none();
        let is_listed = lone.contains(&row.issue) && parties.contains(&row.issue) && is_unscored;
        if is_listed && is_figure(&Entry::name(&row.option)) {
            let cause = format!("this looks like a list of reserves: move it to a sheet of its own, or {HOW}");
            return Err(page.error(row.line.place, cause));
        }
        if parties.contains(&row.option)
            && words::reserve(&row.issue) == Means::Surely
            && !is_stated_by_rows(&row.issue)
        {
            return Err(page.error(row.line.place, format!("this looks like one party's reserve: in one row, {HOW}")));
        }
    }
    let is_suspect = |name: &str| words::reserve(name) == Means::Surely;
    if let Some(row) = options().find(|row| is_suspect(&row.issue) && !is_stated_by_rows(&row.issue)) {
        page.note(row.line.place, format!("\"{}\" is read as an issue. For reserves, {HOW}", Brief(&row.issue)));
    } else if let Some(row) = options().find(|row| is_suspect(&row.option)) {
        page.note(row.line.place, format!("\"{}\" is read as an option. For reserves, {HOW}", Brief(&row.option)));
    }
    Ok(())
}

/// Turns a column of reserves into rows. Only a page with one column of scores has one.
pub(super) fn take_column(page: &mut Page) {
    let [scores] = page.columns(Holds::Scores)[..] else { return };
    for position in page.columns(Holds::Reserves) {
        let cells = page.rows.iter().filter_map(|row| Some((row.line.place, row.line.get(position)?.clone())));
        // If they differ, reading the rows says so.
        for (place, cell) in cells.collect::<Vec<_>>() {
            let mut line = Line::new(place, Vec::new());
            line.set(scores, cell);
            page.rows.push(Row { role: Role::Reserve, issue: String::new(), option: String::new(), line });
            page.relabel(page.rows.len() - 1, RowShape::Stance(Stance::Reserve).word(), "");
        }
        let note = format!("the column \"{}\" is read as the party's reserve", Brief(&page.title(position)));
        page.note(page.header.place, note);
        page.drop_column(position);
    }
}

/// Refuses reserves that stand above a header, and notes the parties that have none where reserves are scattered.
pub(super) fn check_complete(pages: &[Page], listed: &Listed, options: &ReadOptions) -> Result<(), ReadError> {
    let stated = pages.iter().flat_map(Page::stated_reserves).map(|(party, ..)| party);
    let with_reserve: HashSet<_> = stated.chain(listed.reserves.iter().map(|(party, _)| party.clone())).collect();
    for page in pages.iter().filter(|page| !page.parties().iter().any(|party| with_reserve.contains(party))) {
        if let Some(line) = page.line_above(|label| words::reserve(label) != Means::No) {
            let cause = format!("reserves above the header are not read: below the options, {HOW}");
            return Err(page.error(line.place, cause));
        }
    }
    let is_scattered = pages.len() > 1 || !listed.reserves.is_empty();
    let mut without = pages.iter().flat_map(Page::parties).filter(|party| !with_reserve.contains(party));
    if let Some(party) = without.next().filter(|_| is_scattered && !with_reserve.is_empty()) {
        let more = match without.count() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        options.note(format_args!(
            "no reserve was found for \"{}\"{more}, so it is 0, or what a baseline gives",
            Brief(&party)
        ));
    }
    Ok(())
}
