//! The CPLEX LP format, which lists a program row by row.

use super::record::{Column, Program, Range, Relation};

impl Program {
    /// The program in the CPLEX LP format.
    pub fn to_lp(&self) -> String {
        const TERMS_PER_LINE: usize = 3;
        let mut terms = vec![Vec::new(); self.rows.len()];
        for column in &self.columns {
            for (row, value) in &column.entries {
                let (sign, size) = value.strip_prefix('-').map_or(('+', &**value), |size| ('-', size));
                terms[*row].push(format!("{sign} {size} {}", column.name));
            }
        }
        let mut lines: Vec<_> = self.comments.iter().map(|comment| format!("\\ {comment}")).collect();
        lines.push("Maximize".to_owned());
        for (row, mut terms) in self.rows.iter().zip(terms) {
            if terms.is_empty() {
                terms.extend(self.columns.first().map(|column| format!("0 {}", column.name)));
            }
            let end = match row.relation {
                Relation::Objective => "\nSubject To".to_owned(),
                _ if terms.is_empty() => continue,
                Relation::AtLeast => format!(" >= {}", row.side),
                Relation::AtMost => format!(" <= {}", row.side),
                Relation::Equal => format!(" = {}", row.side),
            };
            let sum: Vec<_> = terms.chunks(TERMS_PER_LINE).map(|terms| terms.join(" ")).collect();
            lines.push(format!(" {}: {}{end}", row.name, sum.join("\n  ")));
        }
        let mut section = |title: &str, items: Vec<String>| {
            lines.extend((!items.is_empty()).then(|| title.to_owned()).into_iter().chain(items));
        };
        let columns = || self.columns.iter();
        let bound = |column: &Column| match &column.range {
            Range::UpTo(upper) | Range::WholeUpTo(upper) => Some(format!(" {} <= {upper}", column.name)),
            Range::Free => Some(format!(" {} free", column.name)),
            Range::Endless | Range::Binary | Range::Whole => None,
        };
        section("Bounds", columns().filter_map(bound).collect());
        let listed = |column: &Column| format!(" {}", column.name);
        section("General", columns().filter(|column| column.range.is_general()).map(listed).collect());
        section("Binary", columns().filter(|column| column.range == Range::Binary).map(listed).collect());
        lines.join("\n") + "\nEnd\n"
    }
}
