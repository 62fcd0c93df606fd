//! The free MPS format, which lists a program column by column.
//!
//! The format itself can only minimise. The section `OBJSENSE` is an extension, which CBC ignores and GLPK refuses.

use super::record::{Column, OBJECTIVE, Program, Range, Relation};

impl Program {
    /// The program in the free MPS format, maximising by `OBJSENSE`.
    pub fn into_mps(self) -> String {
        self.mps("NAME concessions\nOBJSENSE\n    MAX")
    }

    /// The program in free MPS with no extension. It minimises minus the objective.
    pub fn into_portable_mps(mut self) -> String {
        self.negate_objective();
        // Without the word FREE, CBC takes a line whose fields happen to fit them for one in fixed columns.
        self.mps("NAME concessions FREE")
    }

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
            let kind = match row.relation {
                Relation::Objective => 'N',
                Relation::AtLeast => 'G',
                Relation::AtMost => 'L',
                Relation::Equal => 'E',
            };
            lines.push(format!(" {kind}  {}", row.name));
        }
        lines.push("COLUMNS".to_owned());
        let is_integer = |column: &Column| column.range == Range::Binary || column.range.is_general();
        for run in columns.chunk_by(|a, b| is_integer(a) == is_integer(b)) {
            let marker = |kind| is_integer(&run[0]).then(|| format!("    MARKER  'MARKER'  '{kind}'"));
            lines.extend(marker("INTORG"));
            for column in run {
                let entries = column.entries.iter();
                lines.extend(entries.map(|(row, value)| format!("    {}  {}  {value}", column.name, rows[*row].name)));
            }
            lines.extend(marker("INTEND"));
        }
        lines.push("RHS".to_owned());
        lines.extend(
            rows.iter().filter(|row| row.side != "0").map(|row| format!("    RHS  {}  {}", row.name, row.side)),
        );
        lines.push("BOUNDS".to_owned());
        for Column { name, range, .. } in &columns {
            lines.push(match range {
                Range::Endless => continue,
                Range::UpTo(upper) | Range::WholeUpTo(upper) => format!(" UP BOUND  {name}  {upper}"),
                Range::Binary => format!(" UP BOUND  {name}  1"),
                // Some solvers take an integer with no bound for a binary.
                Range::Whole => format!(" PL BOUND  {name}"),
                Range::Free => format!(" FR BOUND  {name}"),
            });
        }
        lines.join("\n") + "\nENDATA\n"
    }
}
