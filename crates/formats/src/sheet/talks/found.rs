//! What several steps look for on a page.

use super::figure::is_figure;
use super::page::{Holds, Page, Role};
use crate::error::Place;
use crate::sheet::header::Column;
use crate::sheet::line::{Entry, Line};
use crate::sheet::shape::{RowShape, Stance};

impl Page {
    /// Each reserve in the rows, with its party.
    pub(super) fn stated_reserves(&self) -> Vec<(String, Place, &Entry)> {
        let shapes = self.header.position(Column::Shape);
        let mut reserves = Vec::new();
        for row in &self.rows {
            let shape = shapes.and_then(|position| RowShape::named(row.line.text(position)));
            if row.role == Role::Reserve || shape == Some(RowShape::Stance(Stance::Reserve)) {
                let cells = self.cells(row, Holds::Scores);
                reserves.extend(cells.map(|(position, cell)| (self.party(row, position), row.line.place, cell)));
            }
        }
        reserves
    }

    /// A line above the header that has a figure after such a label, in the next cells or as in "Budget: 30".
    pub(super) fn line_above(&self, is_label: impl Fn(&str) -> bool) -> Option<&Line> {
        self.above.iter().find(|line| {
            let texts = line.filled().flat_map(|(_, cell)| cell.text().split([':', '=']));
            let texts: Vec<_> = texts.map(str::trim).filter(|text| !text.is_empty()).collect();
            let is_remark = texts.first().is_some_and(|text| text.starts_with('#'));
            !is_remark && texts.windows(2).any(|pair| is_label(pair[0]) && is_figure(&Entry::name(pair[1])))
        })
    }
}
