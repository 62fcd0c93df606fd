//! Definition 8 as a mixed-integer or linear program, with a row for each veto and a few for each total.

use concessions_base::Brief;
use concessions_formats::program::{Column, Entries, OBJECTIVE, Program, Range, Relation, Row};

use super::block::{Block, Piece, blocks};
use super::form::{forms, is_whole};
use super::scaling::scale;
use super::sums::Sums;
use super::unit::Unit;
use crate::flat::{Flat, Links, Role};
use crate::{IssueId, Rational, Setting, VariableId, WriteError};

/// A program as it is being put together.
struct Formulation {
    program: Program,
    /// Those of the rows that every quantity may add to.
    units: Vec<Unit>,
}

/// The program of `setting`.
pub(crate) fn of(setting: &Setting) -> Result<Program, WriteError> {
    let lowered = setting.lowered(Links::Needed).map_err(|why| WriteError::Nonlinear { cause: why.to_string() })?;
    Ok(Formulation::new(lowered.setting, setting.name())?.program)
}

impl Formulation {
    fn new(setting: &Setting, title: Option<&str>) -> Result<Self, WriteError> {
        let flat = Flat::new(setting, Links::Needed).map_err(|why| WriteError::Nonlinear { cause: why.to_string() })?;
        let forms = forms(&flat)?;
        let sums = Sums::new(&flat, &forms);
        let mut blocks = blocks(&flat, &forms, &sums);
        let is_continuous = |(quantity, block): (_, &Block)| !block.is_binary && !is_whole(&flat, quantity);
        let continuous: Vec<_> = flat.quantities().zip(&blocks).map(is_continuous).collect();
        let units = scale(&mut blocks, &continuous, &sums);
        let mut made = Self { program: Program::default(), units };
        let out_of_range = |name| WriteError::OutOfRange(Brief(name).to_string());
        if let Some(title) = title {
            made.comment("setting", title);
        }
        let objective = made.in_unit("welfare".to_owned(), made.units[OBJECTIVE]);
        made.row(objective, Relation::Objective, "0");
        for sum in &sums.rows {
            let unit = made.units[made.program.rows.len()];
            let side = decimal(&unit.measure(&sum.side)).ok_or_else(|| out_of_range(sum.label.2))?;
            let name = made.identifier(sum.label, unit);
            made.row(name, sum.relation, &side);
        }
        for (quantity, block) in flat.quantities().zip(&blocks) {
            let added = match flat.role(quantity) {
                Role::Issue(issue) => made.add_issue(setting, *issue, block),
                _ => made.add_quantity(&flat, quantity, block),
            };
            added.ok_or_else(|| out_of_range(flat.name(quantity)))?;
        }
        for (total, row) in setting.totals().zip(&sums.definitions) {
            let Some(row) = *row else { continue };
            let name = made.identifier(("t", total.index(), setting.total_name(total)), made.units[row]);
            made.program.columns.push(Column { name, range: Range::Free, entries: vec![(row, "-1".to_owned())] });
        }
        // Without any column, a reserve that cannot be met would have no row.
        if !sums.constants.is_empty() || made.program.columns.is_empty() && setting.version() > 1 {
            made.add_constant(&sums.constants).ok_or_else(|| out_of_range("the welfare"))?;
        }
        Ok(made)
    }

    fn row(&mut self, name: String, relation: Relation, side: &str) -> usize {
        self.program.rows.push(Row { name, relation, side: side.to_owned() });
        self.program.rows.len() - 1
    }

    /// The coefficients of a column in `unit`. Here and below, `None` says that a number is out of range.
    fn entries(&self, values: &[(usize, Rational)], unit: Unit) -> Option<Entries> {
        let entry =
            |(row, value): &(usize, _)| Some((*row, decimal(&Unit(self.units[*row].0 - unit.0).measure(value))?));
        values.iter().map(entry).collect()
    }

    /// Solvers differ on the sign of a constant in the objective, and some refuse one. So it is a column held at 1.
    fn add_constant(&mut self, constants: &[(usize, Rational)]) -> Option<()> {
        let mut entries = self.entries(constants, Unit::ONE)?;
        entries.push((self.row("fixed".to_owned(), Relation::Equal, "1"), "1".to_owned()));
        self.program.columns.push(Column { name: "constant".to_owned(), range: Range::Endless, entries });
        Some(())
    }

    fn add_issue(&mut self, setting: &Setting, issue: IssueId, block: &Block) -> Option<()> {
        let name = self.identifier(("issue", issue.index(), setting.issue_name(issue)), Unit::ONE);
        let (choice, prefix) = (self.row(name, Relation::Equal, "1"), format!("o{}_", issue.index()));
        for (option, piece) in setting.options(issue).zip(&block.pieces) {
            let mut entries = self.entries(&piece.utilities, Unit::ONE)?;
            entries.push((choice, "1".to_owned()));
            let name = self.identifier((&prefix, option.index(), setting.option_name(issue, option)), Unit::ONE);
            self.program.columns.push(Column { name, range: Range::Binary, entries });
        }
        Some(())
    }

    /// Adds a variable, or a total that agents care about.
    fn add_quantity(&mut self, flat: &Flat, quantity: VariableId, block: &Block) -> Option<()> {
        let v = quantity.index();
        let (prefix, index, origin) = match flat.role(quantity) {
            Role::Above(total, origin) => ("above", total.index(), Some(origin)),
            Role::Below(total, origin) => ("below", total.index(), Some(origin)),
            _ => ("x", v, None),
        };
        let name = self.identifier((prefix, index, flat.name(quantity)), block.unit);
        if let Some(origin) = origin {
            self.program.comments.push(format!("{name} is measured from {}", decimal(origin)?));
        }
        let link = self.row(format!("sum{v}"), Relation::Equal, "0");
        // Binaries make it whole already, and saying so again can mislead CBC.
        let range = if is_whole(flat, quantity) && !block.is_binary { Range::Whole } else { Range::Endless };
        self.program.columns.push(Column { name, range, entries: vec![(link, "-1".to_owned())] });
        let choice = block.is_binary.then(|| self.row(format!("one{v}"), Relation::AtMost, "1"));
        // CBC's preprocessing can give a wrong answer where an integer is a sum of columns that are not.
        let has_whole_segments = is_whole(flat, quantity) && block.pieces.iter().all(|piece| piece.x.is_integer());
        for Piece { level, x, length, utilities, unit } in &block.pieces {
            let mut entries = self.entries(utilities, *unit)?;
            let amount = if block.is_binary { x.clone() } else { Rational::ONE };
            entries.push((link, decimal(&Unit(block.unit.0 - unit.0).measure(&amount))?));
            entries.extend(choice.map(|row| (row, "1".to_owned())));
            let range = match length {
                Some(length) if has_whole_segments => Range::WholeUpTo(decimal(length)?),
                Some(length) => Range::UpTo(decimal(&unit.measure(length))?),
                None if block.is_binary => Range::Binary,
                None if has_whole_segments => Range::Whole,
                None => Range::Endless,
            };
            let name = format!("{}{v}_{level}{}", if block.is_binary { 'y' } else { 's' }, unit.suffix());
            self.program.columns.push(Column { name, range, entries });
        }
        Some(())
    }

    /// An identifier that every solver takes. The index keeps it unique, and a comment keeps the name.
    fn identifier(&mut self, (prefix, index, name): (&str, usize, &str), unit: Unit) -> String {
        let plain: String = name.chars().take(32).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        let identifier = self.in_unit(format!("{prefix}{index}_{plain}"), unit);
        self.comment(&identifier, name);
        identifier
    }

    /// The identifier for a figure in `unit`, which a comment states unless it is 1.
    fn in_unit(&mut self, identifier: String, unit: Unit) -> String {
        let identifier = identifier + &unit.suffix();
        if unit != Unit::ONE {
            self.program.comments.push(format!("{identifier} is in units of {unit}"));
        }
        identifier
    }

    /// Gives `name` as JSON strings. Solvers limit their lines, so a long one takes several.
    fn comment(&mut self, identifier: &str, name: &str) {
        let mut parts = vec![String::new()];
        for c in name.chars() {
            if parts[parts.len() - 1].len() >= 160 {
                parts.push(String::new());
            }
            let last = parts.len() - 1;
            match c {
                ' '..='~' if c != '"' && c != '\\' => parts[last].push(c),
                _ => parts[last].extend(c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}"))),
            }
        }
        self.program.comments.extend(parts.iter().map(|part| format!("{identifier} \"{part}\"")));
    }
}

/// The exact decimal if it is short, or else a nearby float, unless there is none.
fn decimal(number: &Rational) -> Option<String> {
    let float = number.to_f64();
    (float.is_normal() || number.is_zero())
        .then(|| number.to_decimal().filter(|exact| exact.len() <= 24).unwrap_or(format!("{float:e}")))
}
