//! The block triangular form of a square matrix (Dulmage and Mendelsohn).
//!
//! Each row is matched with a column in which it has an entry. A row then depends on the rows that are matched with its
//! other columns, and the strongly connected components of that graph are the blocks on the diagonal. A triangular
//! matrix has blocks of one entry each.

use concessions_base::{Stop, strong_components};

use super::Row;
use super::stopped::{Stopped, poll};

/// Rows, each paired with a column.
pub(super) type Pairs = Vec<(usize, usize)>;

/// The diagonal blocks of `rows`. The rows of each have entries only in its columns and those of earlier blocks. Empty
/// rows are left out. There is no such form unless every other row can have a column to itself, and none is left over.
pub(super) fn blocks(rows: &[Row], width: usize, stop: &Stop) -> Result<Option<Vec<Pairs>>, Stopped> {
    let Some(Matching { owners, columns }) = Matching::perfect(rows, width, stop)? else { return Ok(None) };
    let depends_on = |row: usize| rows[row].iter().filter_map(|(column, _)| owners[*column]);
    let paired = |block: Vec<usize>| block.into_iter().map(|row| Some((row, columns[row]?))).collect();
    Ok(Some(strong_components(rows.len(), depends_on).into_iter().filter_map(paired).collect()))
}

struct Matching {
    /// The row of each column.
    owners: Vec<Option<usize>>,
    /// The column of each row.
    columns: Vec<Option<usize>>,
}

impl Matching {
    /// Pothen and Fan's algorithm: each phase looks for augmenting paths that share no column.
    fn perfect(rows: &[Row], width: usize, stop: &Stop) -> Result<Option<Self>, Stopped> {
        let mut matching = Self { owners: vec![None; width], columns: vec![None; rows.len()] };
        let mut unmatched: Vec<_> = (0..rows.len()).filter(|&row| !rows[row].is_empty()).collect();
        // Short rows have the least choice.
        unmatched.sort_by_key(|&row| rows[row].len());
        while !unmatched.is_empty() {
            poll(stop)?;
            let before = unmatched.len();
            let mut is_visited = vec![false; width];
            unmatched.retain(|&row| !matching.augment(rows, row, &mut is_visited));
            if unmatched.len() == before {
                return Ok(None);
            }
        }
        let is_perfect = rows.iter().flatten().all(|(column, _)| matching.owners[*column].is_some());
        Ok(is_perfect.then_some(matching))
    }

    /// Finds a column for `start` by a depth-first search, moving other rows out of its way.
    fn augment(&mut self, rows: &[Row], start: usize, is_visited: &mut [bool]) -> bool {
        let columns_of = |row: usize| rows[row].iter().map(|(column, _)| *column);
        let mut path = Vec::new();
        let mut row = start;
        let free = loop {
            path.push((row, columns_of(row)));
            if let Some(free) = columns_of(row).find(|&column| self.owners[column].is_none()) {
                break free;
            }
            row = loop {
                let Some((_, untried)) = path.last_mut() else { return false };
                if let Some(column) = untried.find(|&column| !is_visited[column]) {
                    is_visited[column] = true;
                    break self.owners[column].expect("a row on the path has no free column");
                }
                path.pop();
            };
        };
        // Each row takes the column that the next has given up.
        let mut given_up = Some(free);
        for (row, _) in path.into_iter().rev() {
            let column = given_up.expect("only the first row had no column");
            self.owners[column] = Some(row);
            given_up = self.columns[row].replace(column);
        }
        true
    }
}
