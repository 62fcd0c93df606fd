//! The free MPS format, which lists a program column by column.
//!
//! The format itself can only minimise. The section `OBJSENSE` is an extension, which CBC ignores and GLPK refuses.

use super::block::OBJECTIVE;
use super::program::{Program, RowKind};
use crate::{Setting, WriteError};

impl Setting {
    /// The program of [`to_lp`](Self::to_lp) in the free MPS format, maximising by `OBJSENSE`. HiGHS and SCIP
    /// honour that, but CBC and GLPK need [`to_portable_mps`](Self::to_portable_mps).
    pub fn to_mps(&self) -> Result<String, WriteError> {
        Ok(Program::new(self)?.mps("NAME concessions\nOBJSENSE\n    MAX"))
    }

    /// The program of [`to_lp`](Self::to_lp) in free MPS with no extension. It minimises minus the welfare.
    pub fn to_portable_mps(&self) -> Result<String, WriteError> {
        let mut program = Program::new(self)?;
        program.negate_objective();
        // Without the word FREE, CBC takes a line whose fields happen to fit them for one in fixed columns.
        Ok(program.mps("NAME concessions FREE"))
    }
}

impl Program {
    fn negate_objective(&mut self) {
        let objective = &mut self.rows[OBJECTIVE].name;
        let comment = format!("minus_{objective} is minimised, and is {objective} with its sign changed");
        self.comments.push(comment);
        objective.insert_str(0, "minus_");
        let entries = self.columns.iter_mut().flat_map(|column| &mut column.entries);
        for (_, value) in entries.filter(|(row, _)| *row == OBJECTIVE) {
            *value = value.strip_prefix('-').map_or_else(|| format!("-{value}"), str::to_owned);
        }
    }

    fn mps(self, heading: &str) -> String {
        let Self { comments, rows, columns } = self;
        let mut lines: Vec<_> = comments.iter().map(|comment| format!("* {comment}")).collect();
        lines.push(format!("{heading}\nROWS"));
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
        lines.join("\n") + "\nENDATA\n"
    }
}
