//! Where a page has the weights of its issues: in a row of each issue, in rows of their own, or in columns.

use concessions_base::Brief;
use concessions_math::Rational;
use foldhash::{HashMap, HashSet};

use super::figure::{Figure, settle_mark};
use super::page::{Holds, Page, Role, Row};
use super::words::{self, Means};
use crate::error::{Place, ReadError};
use crate::options::ReadOptions;
use crate::sheet::line::Entry;
use crate::sheet::origin::Origin;
use crate::sheet::slips::without_spacing;

/// For each party, or with none for all, the weight of each issue and where that stands.
#[derive(Default)]
pub(super) struct Weights(HashMap<(Option<String>, String), (Figure, String)>);

/// A cell that holds a weight.
pub(super) struct Stated<'a> {
    pub(super) party: Option<String>,
    pub(super) issue: &'a str,
    pub(super) cell: &'a Entry,
    /// The title of its column.
    pub(super) title: &'a str,
    pub(super) place: Place,
}

impl Weights {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn get(&self, party: &str, issue: &str) -> Option<&Figure> {
        let of = |party| self.0.get(&(party, without_spacing(issue)));
        of(Some(party.to_owned())).or_else(|| of(None)).map(|(weight, _)| weight)
    }

    pub(super) fn add(&mut self, stated: Stated, origin: &Origin, options: &ReadOptions) -> Result<(), ReadError> {
        let Stated { party, issue, cell, title, place } = stated;
        let weight = Figure::read(cell, title, options).map_err(|cause| origin.error(place, cause))?;
        let what = format!("in the column \"{}\", the weight of \"{}\"", Brief(title), Brief(issue));
        if weight.low < Rational::ZERO {
            return Err(origin.error(place, format!("{what} is negative: put the sign on its ratings")));
        }
        let key = (party, without_spacing(issue));
        let (first, there) = self.0.entry(key).or_insert_with(|| (weight.clone(), origin.spot(place)));
        if *first != weight {
            return Err(origin.error(place, format!("{what} differs from that on {there}: give an issue one weight")));
        }
        Ok(())
    }
}

/// Takes the weights off the page.
pub(super) fn take(page: &mut Page) -> Result<Weights, ReadError> {
    mark_rows_of_their_own(page);
    mark_row_of_each_issue(page)?;
    let is_weights = |position: &usize| matches!(page.holds[*position], Holds::Weights(_));
    let columns: Vec<_> = (0..page.holds.len()).filter(is_weights).collect();
    let mut weights = Weights::default();
    if columns.is_empty() && page.rows.iter().all(|row| row.role != Role::Weights) {
        return Ok(weights);
    }
    settle_mark(page)?;
    for row in page.rows.iter().filter(|row| row.is_option() || matches!(row.role, Role::Heading | Role::Weights)) {
        for (position, cell) in row.line.filled() {
            let party = match page.holds.get(position) {
                // A heading may be merged across the table.
                _ if row.role == Role::Heading && cell.text() == row.issue => continue,
                Some(Holds::Weights(ratings)) => ratings.map(|ratings| page.title(ratings)),
                Some(Holds::Scores) if row.role == Role::Weights => Some(page.party(row, position)),
                _ => continue,
            };
            let stated =
                Stated { party, issue: &row.issue, cell, title: &page.titles[position], place: row.line.place };
            weights.add(stated, &page.origin, &page.options)?;
        }
    }
    if let Some(&position) = columns.first().filter(|_| weights.is_empty()) {
        let title = page.title(position);
        page.note(page.header.place, format!("the column \"{}\" is empty, and is ignored", Brief(&title)));
    }
    columns.into_iter().for_each(|position| page.drop_column(position));
    Ok(weights)
}

/// Finds an issue called "Weight" whose options are the other issues.
fn mark_rows_of_their_own(page: &mut Page) {
    let is_weights = |row: &Row| row.role == Role::Option && words::weight(&row.issue) != Means::No;
    let others = page.option_rows().filter(|row| !is_weights(row));
    let issues: HashSet<_> = others.map(|row| without_spacing(&row.issue)).collect();
    let rows: Vec<_> = (0..page.rows.len()).filter(|&index| is_weights(&page.rows[index])).collect();
    let named = rows.iter().filter(|&&index| issues.contains(&without_spacing(&page.rows[index].option))).count();
    // With most of them named rightly, the rest are slips. Those show as issues that lack a weight.
    let is_surely = rows.iter().all(|&index| words::weight(&page.rows[index].issue) == Means::Surely);
    if is_surely && named > 0 && 2 * named >= rows.len() {
        for index in rows {
            let issue = page.rows[index].option.clone();
            page.relabel(index, &issue, "");
            page.rows[index].role = Role::Weights;
        }
    }
}

/// Finds the options called "Weight". One alone may be a real option, as in a fee by weight or by volume.
fn mark_row_of_each_issue(page: &mut Page) -> Result<(), ReadError> {
    let means = |row: &Row| if row.role == Role::Option { words::weight(&row.option) } else { Means::No };
    let Some(first) = page.rows.iter().find(|row| means(row) != Means::No) else { return Ok(()) };
    let weighted: HashSet<_> = page.rows.iter().filter(|row| means(row) != Means::No).map(|row| &row.issue).collect();
    let rated = page.option_rows().filter(|row| means(row) == Means::No);
    let are_fractions = are_fractions(page, rated.clone().filter(|row| weighted.contains(&row.issue)));
    let is_surely = page.rows.iter().any(|row| means(row) == Means::Surely);
    let is_everywhere = rated.clone().all(|row| weighted.contains(&row.issue));
    let are_weights = if is_surely { weighted.len() > 1 || are_fractions } else { is_everywhere && are_fractions };
    if !are_weights {
        if is_surely || is_everywhere {
            let note = format!(
                "\"{}\" is read as an option. For weights, give every issue a row called Weight, and rate its \
                 options from 0 to 1",
                Brief(&first.option)
            );
            page.note(first.line.place, note);
        }
        return Ok(());
    }
    let with_ratings: HashSet<_> = rated.map(|row| &row.issue).collect();
    if let Some(row) = page.rows.iter().find(|row| means(row) != Means::No && !with_ratings.contains(&row.issue)) {
        let cause = format!("the issue \"{}\" has weights and no options: check its spelling", Brief(&row.issue));
        return Err(page.error(row.line.place, cause));
    }
    page.rows.iter_mut().filter(|row| means(row) != Means::No).for_each(|row| row.role = Role::Weights);
    Ok(())
}

/// Whether the figures of `rows` look like ratings from 0 to 1: none lies outside, and not all are 0.
fn are_fractions<'a>(page: &'a Page, rows: impl Iterator<Item = &'a Row>) -> bool {
    let figures = rows.flat_map(|row| page.cells(row, Holds::Scores)).filter_map(|(_, cell)| Figure::guess(cell));
    let figures: Vec<_> = figures.collect();
    let is_inside = |figure: &Figure| figure.low >= Rational::ZERO && figure.high <= Rational::ONE;
    figures.iter().all(is_inside) && figures.iter().any(|figure| !figure.is_zero())
}

/// Whether weights from elsewhere apply. A sheet of weights may be only the working for scores that have them applied already.
pub(super) fn has_ratings(page: &Page) -> bool {
    let mut names = page.origin.sheet.iter().chain(&page.origin.file).chain(&page.titles);
    let mut cells = page.option_rows().flat_map(|row| page.cells(row, Holds::Scores));
    let reaches_one = cells.any(|(_, cell)| Figure::guess(cell).is_some_and(|figure| figure.high == Rational::ONE));
    page.says_ratings
        || names.any(|name| words::mentions_ratings(name))
        || reaches_one && are_fractions(page, page.option_rows())
}
