//! What each column holds. Its title suggests that, and the rows can show that it is a party after all.

use concessions_base::Brief;
use foldhash::{HashMap, HashSet};

use super::figure::{Figure, agree};
use super::page::{Holds, Page, Role};
use super::words::{self, Means};
use crate::error::ReadError;
use crate::sheet::header::{Column, is_stated_by_rows};
use crate::sheet::shape::{Fact, RowShape, Stance};
use crate::sheet::wide::is_aside;

pub(super) fn sort_by_title(page: &mut Page) {
    if let Some(position) = page.header.position(Column::Utility) {
        page.holds[position] = Holds::Scores;
    }
    if page.is_long() {
        return;
    }
    let totals = stated_totals(page);
    // A repeated title is refused later.
    let others: Vec<_> = page.header.others().unwrap_or_default().into_iter().map(|(position, _)| position).collect();
    for position in others {
        let title = page.title(position);
        if title.is_empty() || is_aside(page.titles[position].trim()) || totals.contains(&title) {
            continue;
        }
        page.holds[position] = match title.strip_prefix('\'') {
            Some(name) if by_title(name) != Holds::Scores => {
                page.titles[position] = name.to_owned();
                Holds::Scores
            }
            _ => by_title(&title),
        };
    }
    pair_weights(page);
}

fn by_title(title: &str) -> Holds {
    if words::is_cost(title) {
        Holds::Costs
    } else if words::weight(title) != Means::No {
        Holds::Weights(None)
    } else if words::reserve(title) != Means::No {
        Holds::Reserves
    } else {
        Holds::Scores
    }
}

/// The titles of the columns that a row with the shape `total` claims.
fn stated_totals(page: &Page) -> HashSet<String> {
    let Some(shapes) = page.header.position(Column::Shape) else { return HashSet::default() };
    let rows =
        page.rows.iter().filter(|row| RowShape::named(row.line.text(shapes)) == Some(RowShape::Fact(Fact::Total)));
    rows.flat_map(|row| [row.issue.clone(), row.option.clone()]).collect()
}

/// Ties a column such as "Union weight" to the one called "Union" or "Union rating".
fn pair_weights(page: &mut Page) {
    let is_weights = |position: &usize| words::mentions_weights(&page.titles[*position]);
    let in_use = (0..page.holds.len()).filter(|&position| page.holds[position] != Holds::Other);
    let (weights, others): (Vec<_>, Vec<_>) = in_use.partition(is_weights);
    let by_party: HashMap<_, _> = others.into_iter().map(|at| (words::whose(&page.titles[at]), at)).collect();
    for position in weights {
        let party = words::whose(&page.titles[position]);
        if let Some(&ratings) = by_party.get(&party).filter(|_| !party.is_empty()) {
            page.holds[position] = Holds::Weights(Some(ratings));
            page.titles[ratings] = words::without_score(&page.titles[ratings]).to_owned();
        }
    }
}

/// Makes a party of each column that the rows show to be one, whatever its title.
pub(super) fn settle(page: &mut Page) -> Result<(), ReadError> {
    let scores = page.columns(Holds::Scores);
    // A party's own page may have both its ratings and their products with the weights.
    let is_of_one_party = matches!(scores.len(), 1 | 2) && scores.iter().all(|&at| words::is_score(&page.titles[at]));
    clear_reserves_of_costs(page)?;
    let with_stance = with_stance(page);
    for position in 0..page.holds.len() {
        let title = page.title(position);
        let shown = Brief(&title);
        let has_stance = with_stance.contains(&position);
        let is_party = match page.holds[position] {
            Holds::Scores | Holds::Other | Holds::Weights(Some(_)) => continue,
            Holds::Costs if has_stance => {
                let fix = "If it is a cost, give its limit in a row called Budget";
                let note = format!("\"{shown}\" is read as a party, since it has a reserve or a veto. {fix}");
                page.note(page.header.place, note);
                true
            }
            Holds::Costs => false,
            _ if is_of_one_party => false,
            Holds::Weights(None) => has_stance || scores.is_empty() || varies_within_an_issue(page, position),
            Holds::Reserves if has_stance || words::reserve(&title) == Means::Maybe || is_stated_by_rows(&title) => {
                true
            }
            Holds::Reserves => {
                return Err(page.error(
                    page.header.place,
                    format!(
                        "the column \"{shown}\" does not say whose reserves it holds: give them in a row called \
                         Reserve, each below its party. If it is a party, write '{shown}"
                    ),
                ));
            }
        };
        if is_party {
            page.holds[position] = Holds::Scores;
        }
    }
    Ok(())
}

/// People fill the gap that a column of costs leaves in the row of reserves. A dash says nothing, but a 0 may be meant.
fn clear_reserves_of_costs(page: &mut Page) -> Result<(), ReadError> {
    let mut gaps = Vec::new();
    for (index, row) in page.rows.iter().enumerate().filter(|(_, row)| row.role == Role::Reserve) {
        for (position, cell) in page.cells(row, Holds::Costs) {
            if !cell.text().contains(char::is_alphanumeric) {
                gaps.push((index, position));
            } else if Figure::guess(cell).is_some_and(|reserve| reserve.is_zero()) {
                let title = page.title(position);
                let title = Brief(&title);
                let cause = format!(
                    "\"{title}\" may be a cost, or a party with the reserve 0. For a cost, leave this cell empty. For a \
                     party, write its title as '{title}"
                );
                return Err(page.error(row.line.place, cause));
            }
        }
    }
    gaps.into_iter().for_each(|(index, position)| page.rows[index].line.clear(position));
    Ok(())
}

/// The columns with a figure that only a party can have: a reserve, a veto, a vote, or the 0 that declares it.
fn with_stance(page: &Page) -> HashSet<usize> {
    let shapes = page.header.position(Column::Shape);
    let rows = page.rows.iter().filter(|row| match (row.role, shapes.and_then(|at| row.line.get(at))) {
        (Role::Reserve, _) | (Role::Other, None) => true,
        (Role::Other, Some(shape)) => matches!(
            RowShape::named(shape.text()),
            Some(RowShape::Stance(Stance::Reserve | Stance::Veto) | RowShape::Quorum | RowShape::Interaction)
        ),
        _ => false,
    });
    rows.flat_map(|row| row.line.filled().map(|(position, _)| position)).collect()
}

fn varies_within_an_issue(page: &Page, position: usize) -> bool {
    let mut first = HashMap::default();
    let mut cells = page.option_rows().filter_map(|row| Some((&row.issue, row.line.get(position)?)));
    cells.any(|(issue, cell)| !agree(first.entry(issue).or_insert(cell), cell))
}
