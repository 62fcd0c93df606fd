//! Whether several pages speak of the same issues and options. Their order does not matter.
//!
//! An option that one page lacks would be worth 0 to its party in silence, so that is an error.

use concessions_base::{Brief, UnknownName};
use foldhash::HashMap;

use super::page::{Holds, Page, Row};
use crate::error::ReadError;
use crate::sheet::slips::without_spacing;

/// Also puts first a page that has all the options, and spells the others' names as it does.
pub(super) fn check(pages: &mut [Page]) -> Result<(), ReadError> {
    if pages.len() == 1 {
        return Ok(());
    }
    let model = pages.iter().position(has_scores).unwrap_or(0);
    pages[..=model].rotate_right(1);
    let (model, others) = pages.split_first_mut().expect("there are several pages");
    check_no_repeats(model)?;
    for page in others {
        respell(page, model);
        check_no_repeats(page)?;
        check_within(page, model)?;
        // A page of costs or of reserves need not list every option.
        if has_scores(page) {
            check_within(model, page)?;
        }
    }
    Ok(())
}

fn has_scores(page: &Page) -> bool {
    !page.columns(Holds::Scores).is_empty() && page.option_rows().next().is_some()
}

/// The rows of options that have both names. The others are refused later.
fn named(page: &Page) -> impl Iterator<Item = &Row> + Clone {
    page.option_rows().filter(|row| !row.issue.is_empty() && !row.option.is_empty())
}

fn by_names(page: &Page) -> HashMap<(&str, &str), &Row> {
    named(page).map(|row| ((&*row.issue, &*row.option), row)).collect()
}

/// Different people typed the pages, so case and spacing do not count between them.
fn respell(page: &mut Page, model: &Page) {
    let key = |row: &Row| (without_spacing(&row.issue), without_spacing(&row.option));
    let exact = by_names(model);
    let loose: HashMap<_, _> = named(model).map(|row| (key(row), row)).collect();
    let mut is_noted = false;
    for index in 0..page.rows.len() {
        let row = &page.rows[index];
        if !row.is_option() || exact.contains_key(&(&*row.issue, &*row.option)) {
            continue;
        }
        let Some(known) = loose.get(&key(row)) else { continue };
        if !std::mem::replace(&mut is_noted, true) {
            let there = model.origin.spot(known.line.place);
            let note = format!("{} is matched with {there}, as case and spacing do not count", described(row));
            page.note(row.line.place, note);
        }
        page.relabel(index, &known.issue, &known.option);
    }
}

fn described(row: &Row) -> String {
    format!("the option \"{}\" of \"{}\"", Brief(&row.option), Brief(&row.issue))
}

fn check_no_repeats(page: &Page) -> Result<(), ReadError> {
    let mut places = HashMap::default();
    for row in named(page) {
        for (position, _) in page.cells(row, Holds::Scores) {
            if let Some(first) = places.insert((&row.issue, &row.option, page.party(row, position)), row.line.place) {
                return Err(page.error(row.line.place, format!("{} is also on {first}: remove one", described(row))));
            }
        }
    }
    Ok(())
}

/// Fails at the first option of `page` that `other` lacks.
fn check_within(page: &Page, other: &Page) -> Result<(), ReadError> {
    let known = by_names(other);
    let Some(row) = named(page).find(|row| !known.contains_key(&(&*row.issue, &*row.option))) else { return Ok(()) };
    let of_issue = named(other).filter(|other| other.issue == row.issue);
    let has_issue = of_issue.clone().next().is_some();
    let (lacking, name, candidates): (_, _, Vec<_>) = if has_issue {
        let own = by_names(page);
        let unmatched = of_issue.filter(|other| !own.contains_key(&(&*other.issue, &*other.option)));
        (described(row), &row.option, unmatched.map(|other| (&*other.option, other.line.place)).collect())
    } else {
        let issues = named(other).map(|other| (&*other.issue, other.line.place));
        (format!("the issue \"{}\"", Brief(&row.issue)), &row.issue, issues.collect())
    };
    let near = UnknownName::new("name", name, candidates.iter().map(|(name, _)| *name)).suggestion;
    let instead = match &candidates[..] {
        [only] if has_issue => Some(only),
        _ => candidates.iter().find(|(name, _)| Some(*name) == near.as_deref()),
    };
    let fix = match instead {
        Some((name, place)) => format!(", but has \"{}\" on {place}: spell them alike", Brief(name)),
        None => ": list the same issues and options for every party, with 0 where one does not care".to_owned(),
    };
    Err(page.error(row.line.place, format!("{} lacks {lacking}{fix}", other.origin)))
}
