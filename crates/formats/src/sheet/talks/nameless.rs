//! Rows with no issue. Most are further options of the issue above, but some have a label in the option's cell.

use concessions_base::Brief;

use super::figure::Figure;
use super::page::{Holds, Page, Role, Row};
use super::words::{self, Means};
use crate::error::ReadError;
use crate::sheet::line::Entry;

/// Whether it is an option that does not name its issue.
pub(super) fn is_nameless(row: &Row) -> bool {
    row.is_option() && row.issue.is_empty() && !row.option.is_empty()
}

/// Finds the rows with no issue that are no options: reserves, budgets and vetoes that are labelled in the option's
/// cell, and the row at 0 that declares parties.
pub(super) fn sort_out(page: &mut Page) -> Result<(), ReadError> {
    let is_label = |row: &Row| {
        let is_veto = row.option.eq_ignore_ascii_case("veto");
        words::reserve(&row.option) != Means::No
            || words::is_budget(&row.option)
            || is_veto
            || is_declaration(page, row)
    };
    let is_candidate = |row: &Row| row.role == Role::Option && is_nameless(row) && is_label(row);
    let names_once = page.rows.iter().any(|row| row.role == Role::Heading || is_nameless(row) && !is_candidate(row));
    let last_option = page.rows.iter().rposition(|row| row.is_option() && !is_candidate(row));
    let has_reserves = page.rows.iter().any(|row| row.role == Role::Reserve);

    let mut found = Vec::new();
    let mut follows_option = false;
    for (index, row) in page.rows.iter().enumerate() {
        if !is_candidate(row) {
            follows_option = row.is_option() || row.role == Role::Heading;
            continue;
        }
        // An issue whose only other option stands just above needs this row as its second.
        let is_second = index > 0 && !page.rows[index - 1].issue.is_empty() && is_lone(page, index - 1);
        let may_be_option = follows_option && (names_once || is_second);
        let is_at_end = Some(index) > last_option;
        let has_scores = page.cells(row, Holds::Scores).next().is_some();
        let role = match words::reserve(&row.option) {
            Means::No if is_declaration(page, row) && !may_be_option => Role::Other,
            Means::No if words::is_budget(&row.option) && !has_scores && (is_at_end || !may_be_option) => Role::Budget,
            Means::No if row.option.eq_ignore_ascii_case("veto") && is_at_end => Role::Other,
            Means::No => continue,
            _ if !may_be_option => Role::Reserve,
            _ if has_reserves || !is_at_end || words::is_status_quo(&row.option) => continue,
            Means::Surely => Role::Reserve,
            Means::Maybe => {
                let cause = format!(
                    "\"{}\" may be an option of the issue above, or the parties' reserves: in the column \"issue\", \
                     name its issue or write Reserve",
                    Brief(&row.option)
                );
                return Err(page.error(row.line.place, cause));
            }
        };
        found.push((index, role, is_declaration(page, row)));
        follows_option = false;
    }
    for (index, role, is_declaration) in found {
        page.rows[index].role = role;
        if !is_declaration {
            let label = page.rows[index].option.clone();
            page.relabel(index, &label, "");
        }
    }
    Ok(())
}

/// Whether the row at `index` is not of the same issue as the one above it.
fn is_lone(page: &Page, index: usize) -> bool {
    index == 0 || page.rows[index - 1].issue != page.rows[index].issue
}

fn is_declaration(page: &Page, row: &Row) -> bool {
    let is_zero = |cell: &Entry| Figure::guess(cell).is_some_and(|figure| figure.is_zero());
    let mut figures = row.line.filled().filter(|(position, _)| page.holds.get(*position) != Some(&Holds::Other));
    is_zero(&Entry::name(&row.option)) && figures.all(|(_, cell)| is_zero(cell))
}
