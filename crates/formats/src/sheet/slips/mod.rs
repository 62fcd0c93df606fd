//! What a sheet says that nobody meant.
//!
//! Nothing in a sheet has to declare its names, so a slip in one silently makes another agent or variable, and the
//! answer to another setting. What is next to certainly a slip is an error, and what is only likely is a note.
//! Either way, a row at amount 0 says that the name is meant.

mod alike;
mod amounts;
mod joint;
mod placeholders;
mod review;
mod spelling;
mod totals;

use super::gather::Sheet;
use super::header::{Header, is_stated_by_rows};
use super::name::{is_error_value, means_missing};
use super::roles::Roles;
use crate::error::ReadError;
use crate::options::ReadOptions;
use review::{NameKind, Review};
pub(super) use spelling::without_spacing;

pub(super) fn check(sheet: &Sheet, roles: &Roles, header: &Header, options: &ReadOptions) -> Result<(), ReadError> {
    let review = Review::new(sheet, roles, header, options);

    let mut by_level: Vec<_> = sheet.entries.iter().collect();
    by_level.sort_by_key(|entry| (entry.variable, &entry.point.x));
    for kind in [NameKind::Agent, NameKind::Variable] {
        placeholders::check(&review, kind)?;
        alike::check(&review, kind)?;
    }
    joint::check(&review)?;
    totals::check(&review, &by_level)?;
    amounts::check(&review, &by_level);

    review.finish();
    Ok(())
}

/// Which of `names` a writer must declare, so that none is taken for a slip.
pub(super) fn to_declare<'a>(mut names: impl ExactSizeIterator<Item = &'a str> + Clone) -> Vec<bool> {
    let is_suspect = |name| {
        means_missing(name) || is_error_value(name) || totals::has_word_for_total(name) || is_stated_by_rows(name)
    };
    let mut flags: Vec<_> = names.clone().map(is_suspect).collect();
    let alike = spelling::equal_by(&mut names.clone(), without_spacing);
    for (a, b) in alike.into_iter().chain(spelling::one_edit_apart(&mut names)) {
        (flags[a], flags[b]) = (true, true);
    }
    flags
}
