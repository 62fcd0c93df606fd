//! Which issue each row belongs to, where an issue is named only once.

use concessions_base::Brief;
use foldhash::{HashMap, HashSet};

use super::figure::is_figure;
use super::nameless::{self, is_nameless};
use super::page::{Holds, Page, Role, Row};
use super::words::{self, Means};
use crate::error::ReadError;
use crate::sheet::name::means_missing;
use crate::sheet::shape::RowShape;

/// How many issues a note lists.
const ISSUES_LISTED: usize = 5;

/// Gives each option with no issue that of the row above.
pub(super) fn name_on_every_row(page: &mut Page) -> Result<(), ReadError> {
    for index in 0..page.rows.len() {
        if page.rows[index].role == Role::Option {
            page.rows[index].role = role(page, index);
        }
    }
    nameless::sort_out(page)?;

    let mut issue = String::new();
    let mut first_filled = None;
    for index in 0..page.rows.len() {
        let row = &page.rows[index];
        if !is_nameless(row) {
            let starts_issue = row.is_option() || row.role == Role::Heading;
            issue = if starts_issue { row.issue.clone() } else { String::new() };
            continue;
        }
        let (place, option) = (row.line.place, row.option.clone());
        let shown = Brief(&option);
        if issue.is_empty() {
            let cause = format!("the option \"{shown}\" has no issue: name it in this row, in the column \"issue\"");
            return Err(page.error(place, cause));
        }
        if row.role == Role::Option && words::is_summary(&option) {
            let cause = format!("\"{shown}\" looks like a sum: remove the row or, if it is an option, name its issue");
            return Err(page.error(place, cause));
        }
        page.relabel(index, &issue, &option);
        first_filled.get_or_insert(place);
    }
    if let Some(place) = first_filled {
        page.note(place, "an option with no issue belongs to the issue above it, here and below");
    }
    Ok(())
}

/// What the row at `index` is, as far as its issue's cell tells. It has no shape.
fn role(page: &Page, index: usize) -> Role {
    let row = &page.rows[index];
    let has_no_option = row.option.is_empty() || means_missing(&row.option);
    // A heading that is merged across the table repeats its text.
    let is_bare = page.cells(row, Holds::Scores).all(|(_, cell)| cell.text() == row.issue && !is_figure(cell));
    let has_costs = page.cells(row, Holds::Costs).any(|(_, cell)| is_figure(cell));
    let leads = page.rows.get(index + 1).is_some_and(|next| {
        let is_repeated = row.option.is_empty() && next.issue == row.issue && !next.option.is_empty();
        is_nameless(next) || is_repeated
    });
    if row.issue.is_empty() {
        Role::Option
    } else if (row.option.is_empty() || row.option == row.issue) && is_bare && !has_costs && leads {
        Role::Heading
    } else if !has_no_option {
        Role::Option
    } else if words::reserve(&row.issue) != Means::No {
        Role::Reserve
    } else if matches!(RowShape::named(&row.issue), Some(RowShape::Stance(_))) {
        Role::Other
    } else if words::is_budget(&row.issue) && row.option.is_empty() {
        Role::Budget
    } else {
        Role::Option
    }
}

/// The issues that have one option, unless a row with a shape says that they are meant.
pub(super) fn with_one_option(page: &Page) -> HashSet<String> {
    let mut options = HashMap::<&str, HashSet<&str>>::default();
    for row in page.option_rows() {
        options.entry(&row.issue).or_default().insert(&row.option);
    }
    for row in page.rows.iter().filter(|row| row.role == Role::Other) {
        options.remove(&*row.issue);
    }
    options.into_iter().filter(|(_, options)| options.len() == 1).map(|(issue, _)| issue.to_owned()).collect()
}

/// Refuses figures with no option, now that no step has found a meaning for them.
pub(super) fn check_options(page: &Page) -> Result<(), ReadError> {
    let has_figures = |row: &Row| page.cells(row, Holds::Scores).next().is_some();
    let lacks_option = |row: &&Row| row.role == Role::Option && row.option.is_empty() && has_figures(row);
    let Some(row) = page.rows.iter().find(lacks_option) else { return Ok(()) };
    let cause = "the option is empty: fill it in, or remove the row if it is a total or a remark. For reserves, write \
                 Reserve as the issue. For an issue's weights, write Weight as the option";
    let issue = Some(&*row.issue).filter(|issue| !issue.is_empty());
    Err(page.error(row.line.place, cause).about_all(issue.map(|issue| ("issue", Some(issue))).into_iter()))
}

pub(super) fn note_lone_options(page: &Page) {
    let mut lone = with_one_option(page);
    let rows: Vec<_> = page.option_rows().filter(|row| !row.option.is_empty() && lone.remove(&row.issue)).collect();
    for row in rows.iter().take(ISSUES_LISTED) {
        let note = format!(
            "the issue \"{}\" has only the option \"{}\", so every deal has it. If the row holds reserves, write \
             Reserve as its issue and leave its option empty",
            Brief(&row.issue),
            Brief(&row.option)
        );
        page.note(row.line.place, note);
    }
    if let Some(next) = rows.get(ISSUES_LISTED) {
        let more = rows.len() - ISSUES_LISTED;
        page.note(next.line.place, format!("further issues with only one option, from here on: {more}"));
    }
}

pub(super) fn note_sums(page: &Page) {
    if let Some(row) = page.rows.iter().find(|row| row.role == Role::Option && words::is_summary(&row.option)) {
        let note = format!("\"{}\" is read as an option: remove the row if it sums up others", Brief(&row.option));
        page.note(row.line.place, note);
    }
}
