//! The free MPS format, which lists a program column by column.

use super::program::{Program, RowKind};
use crate::{Setting, WriteError};

impl Setting {
    /// The program of [`to_lp`](Self::to_lp) in the free MPS format.
    pub fn to_mps(&self) -> Result<String, WriteError> {
        let Program { comments, rows, columns } = Program::new(self)?;
        let mut lines: Vec<_> = comments.iter().map(|comment| format!("* {comment}")).collect();
        lines.push("NAME concessions\nOBJSENSE\n    MAX\nROWS".to_owned());
        for row in &rows {
            let kind = match row.kind {
                RowKind::Objective => 'N',
                RowKind::AtLeastZero => 'G',
                RowKind::AtMostOne => 'L',
                RowKind::Zero => 'E',
            };
            lines.push(format!(" {kind}  {}", row.name));
        }
        lines.push("COLUMNS".to_owned());
        for run in columns.chunk_by(|a, b| a.binary == b.binary) {
            let marker = |kind| run[0].binary.then(|| format!("    MARKER  'MARKER'  '{kind}'"));
            lines.extend(marker("INTORG"));
            for column in run {
                let entries = column.entries.iter();
                lines.extend(entries.map(|(row, value)| format!("    {}  {}  {value}", column.name, rows[*row].name)));
            }
            lines.extend(marker("INTEND"));
        }
        lines.push("RHS".to_owned());
        let choices = rows.iter().filter(|row| row.kind == RowKind::AtMostOne);
        lines.extend(choices.map(|row| format!("    RHS  {}  1", row.name)));
        lines.push("BOUNDS".to_owned());
        for column in &columns {
            let upper = if column.binary { Some("1") } else { column.upper.as_deref() };
            lines.extend(upper.map(|upper| format!(" UP BOUND  {}  {upper}", column.name)));
        }
        Ok(lines.join("\n") + "\nENDATA\n")
    }
}
