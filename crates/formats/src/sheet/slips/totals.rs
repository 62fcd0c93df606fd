//! Rows and columns of totals, which would count every utility twice.
//!
//! A spreadsheet adds in floating point, so its sums are recognised in floating point. They change no figure.

use concessions_base::Brief;

use super::review::{MOST_NOTES, NameKind, Review};
use crate::error::ReadError;
use crate::sheet::gather::Entry;

const WORDS: [&str; 24] = [
    "total",
    "totals",
    "subtotal",
    "subtotals",
    "sum",
    "welfare",
    "overall",
    "gesamt",
    "summe",
    "zwischensumme",
    "ergebnis",
    "somme",
    "totaal",
    "totale",
    "suma",
    "soma",
    "summa",
    "razem",
    "итого",
    "всего",
    "合計",
    "小計",
    "合计",
    "小计",
];
/// How far a sum may be off, relative to the sizes of its parts.
const TOLERANCE: f64 = 1e-9;
/// Under a name that is no word for a total, fewer sums than this may be chance.
const SUMS_BEYOND_CHANCE: usize = 3;
/// How many rows a message lists.
const ROWS_LISTED: usize = 5;

pub(super) fn has_word_for_total(name: &str) -> bool {
    name.split(|c: char| !c.is_alphabetic()).any(|word| WORDS.contains(&word.to_lowercase().as_str()))
}

fn is_word_for_total(name: &str) -> bool {
    let name = name.trim_end_matches([':', '.']).to_lowercase();
    WORDS.contains(&name.trim_start_matches("grand ").trim_start_matches("sub-"))
}

/// How the points of one name compare with the sums of the others'.
#[derive(Clone, Default)]
struct Tally {
    /// How many are the sum of two or more.
    sums: usize,
    /// How many are not the sum.
    misses: usize,
}

/// `by_level` is sorted by variable and amount.
pub(super) fn check(review: &Review, by_level: &[&Entry]) -> Result<(), ReadError> {
    // What a total adds up is no utility.
    let by_level: Vec<_> =
        by_level.iter().copied().filter(|entry| review.roles.totals[entry.agent].is_none()).collect();
    check_kind(review, NameKind::Agent, by_level.chunk_by(|a, b| a.variable == b.variable && a.point.x == b.point.x))?;
    if review.sheet.variables.all().any(has_word_for_total) {
        let mut by_agent = by_level;
        by_agent.sort_by_key(|entry| entry.agent);
        check_kind(review, NameKind::Variable, by_agent.chunk_by(|a, b| a.agent == b.agent))?;
    }
    Ok(())
}

/// Looks for names of this kind whose points are each the sum of the rest of their group.
fn check_kind<'a>(
    review: &Review,
    kind: NameKind,
    groups: impl Iterator<Item = &'a [&'a Entry]>,
) -> Result<(), ReadError> {
    let named = review.named(kind);
    let is_meant = |index: usize| match kind {
        _ if review.is_declared(kind, index) => true,
        NameKind::Agent => review.owns[index],
        NameKind::Variable => review.sheet.options(index).is_some_and(|options| options.len() > 1),
    };
    let labelled: Vec<_> =
        named.all().enumerate().map(|(at, name)| !is_meant(at) && has_word_for_total(name)).collect();
    let tallies = tally(kind, groups, &labelled);
    for (index, Tally { sums, misses }) in tallies.into_iter().enumerate().filter(|(index, _)| !is_meant(*index)) {
        let (name, place) = (named.get(index), named.mentions[index].first);
        let cause = |finding: &str| {
            let fix = format!("remove the totals or, if it is no total, give it {}", review.declaration(kind, index));
            format!("the {} \"{}\" {finding}: {fix}", review.word(kind, index), Brief(name))
        };
        let holds_sums = || format!("holds the sum of the others {}", rows(review, kind, index));
        if labelled[index] && misses == 0 && sums > 0 {
            review.refuse(place, &cause(&holds_sums()))?;
        } else if labelled[index] && is_word_for_total(name) {
            review.doubt(place, &cause("is named like a total, and is counted with the others"));
        } else if misses == 0 && sums >= SUMS_BEYOND_CHANCE && !review.is_as_written {
            review.doubt(place, &cause(&holds_sums()));
        }
    }
    Ok(())
}

/// Names that are `labelled` as totals are left out of the sums, so that a subtotal does not hide a total.
fn tally<'a>(kind: NameKind, groups: impl Iterator<Item = &'a [&'a Entry]>, labelled: &[bool]) -> Vec<Tally> {
    let mut tallies = vec![Tally::default(); labelled.len()];
    for group in groups {
        let as_part = |entry: &Entry| if labelled[kind.of(entry)] { 0.0 } else { entry.point.utility.to_f64() };
        let parts = || group.iter().map(|entry| as_part(entry));
        let sum: f64 = parts().sum();
        let size: f64 = parts().map(f64::abs).sum();
        let count = parts().filter(|&part| part != 0.0).count();
        for entry in group {
            let own = as_part(entry);
            let is_sum = (entry.point.utility.to_f64() - (sum - own)).abs() <= TOLERANCE * size;
            let other_parts = count - usize::from(own != 0.0);
            let tally = &mut tallies[kind.of(entry)];
            if !is_sum {
                tally.misses += 1;
            } else if other_parts >= 2 {
                tally.sums += 1;
            }
        }
    }
    tallies
}

/// Where the name with this number stands.
fn rows(review: &Review, kind: NameKind, index: usize) -> String {
    if review.are_titles(kind) {
        return "in its column".to_owned();
    }
    // Listing reads the whole sheet, so it is not done for each of many notes that nobody sees.
    if review.notes.get() >= MOST_NOTES {
        return "in its rows".to_owned();
    }
    let entries = review.sheet.entries.iter().filter(|entry| kind.of(entry) == index);
    let mut places: Vec<_> = entries.map(|entry| entry.place).collect();
    places.dedup();
    let listed = places.iter().take(ROWS_LISTED).map(ToString::to_string);
    let more = (places.len() > ROWS_LISTED).then(|| format!("{} more", places.len() - ROWS_LISTED));
    format!("on {}", listed.chain(more).collect::<Vec<_>>().join(", "))
}
