//! The sheets and files in which nothing was found. Leaving one out must not change the deal in silence.

use concessions_base::Brief;
use foldhash::HashSet;

use super::aside::Aside;
use super::figure::is_figure;
use super::page::Page;
use super::parties::listed;
use super::words::{self, Means};
use crate::error::ReadError;
use crate::options::ReadOptions;
use crate::sheet::origin::Origin;
use crate::sheet::slips::without_spacing;

const FOR_RESERVES: &str = "give it the titles Party and Reserve, and a row for each party, named as above its scores";
const FOR_SCORES: &str = "give it the titles Issue, Option and Points";

/// Refuses a whole file, a sheet that seems to be one more party's, and one that seems to hold the only reserves.
pub(super) fn check(unread: &[&Aside], pages: &[Page], lacks_reserves: bool) -> Result<(), ReadError> {
    let options: HashSet<_> =
        pages.iter().flat_map(Page::option_rows).map(|row| without_spacing(&row.option)).collect();
    for aside in unread {
        let cause = if pages.len() > 1 && has_scores(aside, &options) {
            format!("this seems to hold a party's scores: {FOR_SCORES}. To leave it out, hide it")
        } else if lacks_reserves && has_reserves(aside) {
            if let Some(flaw) = &aside.flaw {
                return Err(flaw.clone());
            }
            format!("this seems to hold reserves, but it is not clear whose: {FOR_RESERVES}")
        } else if aside.is_whole_file {
            format!("nothing here can be read. For a party's scores, {FOR_SCORES}. For reserves, {FOR_RESERVES}")
        } else {
            continue;
        };
        return Err(aside.origin.own(ReadError::new(cause)));
    }
    Ok(())
}

/// Whether nearly all the `options` stand there, each with a figure after it.
fn has_scores(aside: &Aside, options: &HashSet<String>) -> bool {
    let mut scored = HashSet::default();
    for line in &aside.lines {
        let last_figure = line.filled().filter(|(_, cell)| is_figure(cell)).last().map_or(0, |(position, _)| position);
        let before = line.filled().take_while(|(position, _)| *position < last_figure);
        scored.extend(before.map(|(_, cell)| without_spacing(cell.text())).filter(|name| options.contains(name)));
    }
    4 * scored.len() > 3 * options.len()
}

/// Whether it is called so and has figures, or has a figure beside or below such a word.
fn has_reserves(aside: &Aside) -> bool {
    if words::reserve(&aside.name) != Means::No {
        return aside.flaw.is_some() || aside.cells().any(is_figure);
    }
    aside.lines.iter().enumerate().any(|(index, line)| {
        let mut labels = line.filled().filter(|(_, cell)| words::reserve(cell.text()) == Means::Surely);
        labels.any(|(position, _)| {
            let below = aside.lines.get(index + 1).and_then(|next| next.get(position));
            line.get(position + 1).into_iter().chain(below).any(is_figure)
        })
    })
}

/// `are_all` says that no other sheet was read but the pages.
pub(super) fn note(unread: &[&Aside], pages: &[Page], are_all: bool, options: &ReadOptions) {
    if let [Page { origin: Origin { file: None, sheet: Some(sheet) }, .. }] = pages
        && are_all
    {
        let parameter = options.spelling.name("sheet");
        options.note(format_args!("only the sheet \"{}\" is read; {parameter} names another", Brief(sheet)));
    } else if !unread.is_empty() {
        let names = unread.iter().map(|aside| aside.origin.to_string());
        options.note(format_args!("not read: {}", listed(names.collect())));
    }
}

/// Notes a sheet whose cells are not even looked at, if its name says that it holds reserves.
#[cfg(feature = "workbooks")]
pub(in crate::sheet) fn note_if_unread(sheet: &str, why: &str, options: &ReadOptions) {
    if words::reserve(sheet) != Means::No {
        options.note(format_args!("any reserves on the sheet \"{}\" are not read, since {why}", Brief(sheet)));
    }
}
