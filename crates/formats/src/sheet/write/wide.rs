//! Writing the wide layout. A variable has a row for each amount and shape at which some agent has a point.

use super::cells::Csv;
use super::check::{Unwritable, check};
use super::lines::Lines;
use crate::document::Document;
use crate::sheet::header::Column;
use crate::sheet::shape::{Form, RowShape};
use crate::sheet::wide::to_title;

/// The table grows as agents times rows, however few of its cells are filled.
const MOST_CELLS: usize = 100_000_000;

impl Document<'_> {
    /// The CSV form with a column for each agent and each total, or with none the long one.
    pub fn to_wide_csv(&self) -> Result<String, Unwritable> {
        check(self)?;
        let Lines { holders, lines, .. } = Lines::new(self);
        if holders.is_empty() {
            return self.to_csv();
        }
        let cells = lines.len().saturating_mul(holders.len());
        if cells > MOST_CELLS {
            return Err(Unwritable::TooWide { cells, limit: MOST_CELLS });
        }

        let needs_shape = |shape| !matches!(shape, RowShape::Form(Form::Steps) | RowShape::Stance(_));
        let has_shapes = lines.iter().any(|line| needs_shape(line.shape));
        let has_max = self.variables.iter().any(|variable| variable.max.is_some());
        let mut columns = vec![Column::Variable, Column::Owner, Column::Amount];
        columns.extend(has_shapes.then_some(Column::Shape));
        columns.extend(has_max.then_some(Column::Max));
        let mut csv = Csv::new();
        let titles = holders.iter().map(|name| to_title(name).into_owned());
        csv.record(columns.iter().map(|column| column.title().to_owned()).chain(titles));

        for line in lines {
            let [variable, owner, shape, max] = line.cells(self);
            let mut cells = vec![variable, owner, line.amount];
            cells.extend(has_shapes.then_some(shape));
            cells.extend(has_max.then_some(max));
            cells.resize(columns.len() + holders.len(), String::new());
            for (holder, figure) in line.figures {
                cells[columns.len() + holder] = figure;
            }
            csv.record(cells);
        }
        Ok(csv.finish())
    }
}
