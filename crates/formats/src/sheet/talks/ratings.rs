//! Weights with ratings: an option's score is its rating times its issue's weight. Nothing is rescaled.

use concessions_base::Brief;
use concessions_math::Rational;
use foldhash::{HashMap, HashSet};

use super::figure::{Figure, settle_mark};
use super::listed::Listed;
use super::page::{Holds, Page};
use super::weights::{self, Weights};
use crate::error::ReadError;

/// Replaces the ratings by scores, if the page has weights or they are listed elsewhere.
pub(super) fn weigh(page: &mut Page, listed: &Listed) -> Result<(), ReadError> {
    let own = weights::take(page)?;
    let (weights, source) = match &listed.weights {
        _ if !own.is_empty() => (&own, String::new()),
        Some((weights, origin)) if weights::has_ratings(page) => (weights, format!(" in {origin}")),
        Some((_, origin)) if !page.parties().is_empty() => {
            let note = format!(
                "the weights in {origin} are not applied, since these figures look like finished scores. To have them \
                 applied, rate from 0 to 1, or call this table Ratings"
            );
            page.note(page.header.place, note);
            return Ok(());
        }
        _ => return Ok(()),
    };
    settle_mark(page)?;
    check_scale(page, weights, listed)?;
    multiply(page, weights)?;
    page.options.note(format_args!("each option's score is its rating times the weight of its issue{source}"));
    Ok(())
}

fn multiply(page: &mut Page, weights: &Weights) -> Result<(), ReadError> {
    let mut scores = Vec::new();
    for (index, row) in page.rows.iter().enumerate().filter(|(_, row)| row.is_option() && !row.option.is_empty()) {
        for (position, cell) in page.cells(row, Holds::Scores) {
            let party = page.party(row, position);
            let error = |cause: String| page.error(row.line.place, cause);
            let rating = Figure::read(cell, &party, &page.options).map_err(error)?;
            match weights.get(&party, &row.issue) {
                Some(weight) => scores.push((index, position, rating.times(weight))),
                None if rating.is_zero() => {}
                None => {
                    return Err(error(format!(
                        "\"{}\" has a rating here, but no weight for the issue \"{}\": give it one as the other \
                         issues have, such as in a row with the option Weight. If Weight is a real option, write option \
                         beside it, in a column called \"shape\"",
                        Brief(&party),
                        Brief(&row.issue)
                    )));
                }
            }
        }
    }
    for (index, position, score) in scores {
        page.rows[index].line.set(position, score.to_cell());
    }
    Ok(())
}

/// With weights that share out 100 points and ratings such as 7 of 10, scores run to 1,000. A reserve of at most 100
/// is then on another scale, and which one cannot be told.
fn check_scale(page: &Page, weights: &Weights, listed: &Listed) -> Result<(), ReadError> {
    let hundred = Rational::from(100);
    let mut above_one = HashMap::default();
    for row in page.option_rows() {
        for (position, cell) in page.cells(row, Holds::Scores) {
            if Figure::guess(cell).is_some_and(|rating| rating.high > Rational::ONE) {
                above_one.entry(page.party(row, position)).or_insert((row.line.place, cell));
            }
        }
    }
    let issues: HashSet<_> = page.option_rows().map(|row| &row.issue).collect();
    let own = page.stated_reserves().into_iter().map(|(party, _, cell)| (party, cell));
    for (party, reserve) in own.chain(listed.reserves.iter().map(|(party, cell)| (party.clone(), cell))) {
        let Some((place, rating)) = above_one.get(&party) else { continue };
        let is_small = Figure::guess(reserve).is_some_and(|it| it.high > Rational::ZERO && it.high <= hundred);
        let sum: Rational = issues.iter().filter_map(|issue| weights.get(&party, issue)).map(|it| &it.high).sum();
        if is_small && sum == hundred {
            let cause = format!(
                "the weights of \"{}\" add up to 100 and its rating here is {}, so its scores are on another scale \
                 than its reserve of {}: rate from 0 to 1, or write the weights as percentages, such as 30%",
                Brief(&party),
                Brief(rating.text()),
                Brief(reserve.text())
            );
            return Err(page.error(*place, cause));
        }
    }
    Ok(())
}
