//! Whole lines: declarations, steps, and the first and the last line around them.

use std::io::{self, Write};

use concessions_base::{TotalId, VariableId};
use concessions_math::Rational;

use super::{Fields, Step};

/// Consecutive lines of a proof, and the version that they need.
#[derive(Clone, Debug)]
pub struct Lines {
    text: Vec<u8>,
    version: u32,
}

/// Writes a proof of this `version`, around the lines that `body` writes.
pub fn write_proof(
    out: &mut dyn Write,
    version: u32,
    body: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    writeln!(out, "concessions-proof {version}")?;
    body(out)?;
    out.write_all(b"end\n")
}

impl Default for Lines {
    fn default() -> Self {
        Self::new(1)
    }
}

impl Lines {
    /// No lines yet, for a proof of at least this `version`.
    pub fn new(version: u32) -> Self {
        Self { text: Vec::new(), version }
    }

    /// The version that the first line must state.
    pub fn version(&self) -> u32 {
        self.version
    }

    /// The lines as they are written.
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// Forgets the text, which has been stored elsewhere. The version stays.
    pub fn clear_text(&mut self) {
        self.text.clear();
    }

    /// Adds whole lines that were written before, for a proof of this `version`.
    #[inline]
    pub fn copy(&mut self, text: &[u8], version: u32) {
        self.text.extend_from_slice(text);
        self.version = self.version.max(version);
    }

    /// Writes these lines as a whole proof.
    pub fn write_as_proof(&self, out: &mut dyn Write) -> io::Result<()> {
        write_proof(out, self.version, |out| out.write_all(&self.text))
    }

    /// Declares the cells of a whole variable, by their `starts` after the first at 0.
    pub fn declare_cells<'a>(&mut self, variable: VariableId, starts: impl IntoIterator<Item = &'a Rational>) {
        self.declare(b'p', variable.index(), starts);
    }

    /// Declares a total as a quantity.
    pub fn declare_total(&mut self, total: TotalId) {
        self.declare(b't', total.index(), []);
    }

    /// Declares a total as a quantity that takes only 0 and these `values`.
    pub fn declare_listed_total(&mut self, total: TotalId, values: &[Rational]) {
        self.declare(b'T', total.index(), values);
    }

    /// Declares a row for a total. The `relation` is `min`, `max`, `under` or `over`.
    pub fn declare_row(&mut self, total: TotalId, relation: &str) {
        self.line(b'a', |fields| fields.index(total.index()).word(relation));
    }

    /// Adds a step, with the fields that `fields` writes.
    #[inline]
    pub fn step(&mut self, step: Step, fields: impl FnOnce(&mut Fields)) {
        let (letter, version) = step.letter_and_version();
        self.version = self.version.max(version);
        self.line(letter, fields);
    }

    /// Adds a step whose fields give a number for each of some variables.
    pub fn step_by_variable(&mut self, step: Step, numbers: &[(VariableId, Rational)]) {
        self.step(step, |fields| {
            for (variable, number) in numbers {
                fields.index(variable.index()).and_number(number);
            }
        });
    }

    fn declare<'a>(&mut self, letter: u8, index: usize, values: impl IntoIterator<Item = &'a Rational>) {
        self.line(letter, |fields| {
            fields.index(index);
            for value in values {
                fields.number(value);
            }
        });
    }

    #[inline]
    fn line(&mut self, letter: u8, fields: impl FnOnce(&mut Fields)) {
        self.text.push(letter);
        fields(&mut Fields(&mut self.text));
        self.text.push(b'\n');
    }
}
