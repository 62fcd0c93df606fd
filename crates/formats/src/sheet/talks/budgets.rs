//! The rows that give a budget, and which column of costs each figure there limits.

use concessions_base::Brief;
use foldhash::HashSet;

use super::figure::{Figure, is_figure, settle_mark};
use super::issues::with_one_option;
use super::page::{Holds, Page, Role, Row};
use super::words;
use crate::error::{Place, ReadError};
use crate::sheet::header::Column;
use crate::sheet::line::Entry;
use crate::sheet::origin::Origin;

pub(super) const HOW: &str = "add a row with the issue Budget, no option, and the limit in that column";

pub(super) struct Budget {
    /// The title of the column that it limits, unless there is to be only one.
    pub(super) of: Option<String>,
    pub(super) limit: Figure,
    pub(super) origin: Origin,
    pub(super) place: Place,
}

/// A column with a budget holds costs, even under a title such as "Land", unless it may be a party.
pub(super) fn find(page: &mut Page) -> Result<Vec<Budget>, ReadError> {
    let lone = with_one_option(page);
    let has_costs = !page.columns(Holds::Costs).is_empty();
    for index in 0..page.rows.len() {
        let row = &page.rows[index];
        if row.role != Role::Option || !lone.contains(&row.issue) {
            continue;
        }
        let is_labelled = words::is_budget(&row.issue) || words::is_budget(&row.option);
        let is_doubly_labelled = words::is_budget(&row.issue) && words::is_budget(&row.option);
        let is_unscored = page.cells(row, Holds::Scores).next().is_none();
        let is_of_money = |(position, _)| words::mentions_money(&page.title(position));
        let has_only_money = !is_unscored && !page.is_long() && page.cells(row, Holds::Scores).all(is_of_money);
        if is_doubly_labelled || is_labelled && (is_unscored && has_costs || has_only_money) {
            page.rows[index].role = Role::Budget;
        }
    }
    if page.rows.iter().all(|row| row.role != Role::Budget) {
        return Ok(Vec::new());
    }
    settle_mark(page)?;
    let with_reserve: HashSet<_> = page.stated_reserves().into_iter().map(|(party, ..)| party).collect();
    let mut budgets = Vec::new();
    let mut limited = Vec::new();
    for row in page.rows.iter().filter(|row| row.role == Role::Budget) {
        for (position, cell) in limits(page, row)? {
            let title = page.title(position);
            let error = |cause| page.error(row.line.place, cause);
            if page.holds[position] == Holds::Scores {
                check_is_no_party(page, &title, &with_reserve).map_err(error)?;
                limited.push(position);
            }
            let limit = Figure::read(cell, &title, &page.options).map_err(error)?;
            let of = (page.holds[position] != Holds::Other).then_some(title);
            budgets.push(Budget { of, limit, origin: page.origin.clone(), place: row.line.place });
        }
    }
    limited.into_iter().for_each(|position| page.holds[position] = Holds::Costs);
    Ok(budgets)
}

/// The cells of a budget's row that hold limits: those below figures, or else one in the place of an option or a max.
fn limits<'a>(page: &'a Page, row: &'a Row) -> Result<Vec<(usize, &'a Entry)>, ReadError> {
    let below_figures = page.cells(row, Holds::Costs).chain(page.cells(row, Holds::Scores));
    // A label may be merged across the parties' columns.
    let below_figures: Vec<_> = below_figures.filter(|(_, cell)| cell.text() != row.issue).collect();
    if !below_figures.is_empty() {
        return Ok(below_figures);
    }
    let positions = [Column::Max, Column::Amount].into_iter().filter_map(|column| page.header.position(column));
    let mut cells = positions.filter_map(|position| Some((position, row.line.get(position)?)));
    let limit = cells.find(|(_, cell)| is_figure(cell));
    if limit.is_none() && row.line.filled().any(|(_, cell)| cell.text().contains(char::is_numeric)) {
        let cause = "the budget cannot be told from this row: write it as a plain number in the column of the costs";
        return Err(page.error(row.line.place, cause));
    }
    Ok(limit.into_iter().collect())
}

fn check_is_no_party(page: &Page, title: &str, with_reserve: &HashSet<String>) -> Result<(), String> {
    let is_the_odd_one = !with_reserve.is_empty() && with_reserve.len() + 1 == page.parties().len();
    if !page.is_long() && !with_reserve.contains(title) && (words::mentions_money(title) || is_the_odd_one) {
        return Ok(());
    }
    Err(format!(
        "the budget stands below \"{}\", which is read as a party: put it in a column called Cost, which has each \
         option's cost and no reserve",
        Brief(title)
    ))
}
