//! The fields of the steps that version 2 adds to trees.

use concessions_model::{Rational, VariableId};

use super::fields::Fields;
use super::{Change, Changes, Exchange, Literal, Plane, Statement, Step};

/// Their letters.
pub(super) const LETTERS: &[u8] = b"hnNkomx";

impl Fields<'_> {
    /// The step of one of the [`LETTERS`].
    pub(super) fn stated(&mut self, letter: u8) -> Result<Step, String> {
        Ok(match letter {
            b'h' => {
                let constant = self.field()?.number()?;
                Step::State(Statement { constant, terms: self.terms()?, rounds_along_cells: self.version >= 3 })
            }
            b'n' => {
                let literals = self.list(Self::literal)?;
                Step::Clause { literals, weights: self.part().then(|| self.weights()).transpose()? }
            }
            b'N' => Step::Forget(self.list(|this| this.index("clause", usize::MAX))?),
            b'k' => Step::Frontier(Box::new(Plane {
                rows: [self.field()?.row()?, self.field()?.row()?],
                mix: [self.field()?.weight()?, self.field()?.weight()?],
                order: self.list(|this| Ok((this.quantity()?, this.colon()?.value()?)))?,
            })),
            b'o' => Step::Restate { rows: self.field()?.index("count", usize::MAX)?, objective: self.terms()? },
            b'm' => Step::Count(self.list(Self::quantity)?),
            _ => Step::Exchange(Box::new(Exchange {
                quantities: self.list(|this| Ok([this.quantity()?.index(), this.colon()?.quantity()?.index()]))?,
                rows: self.next_part()?.list(|this| Ok([this.row()?.index(), this.colon()?.row()?.index()]))?,
                score: self.next_part()?.terms()?,
            })),
        })
    }

    /// Passes the bar between two parts of a line, if one is next.
    fn part(&mut self) -> bool {
        self.rest.strip_prefix(b" |").map(|rest| self.rest = rest).is_some()
    }

    fn next_part(&mut self) -> Result<&mut Self, String> {
        if self.part() { Ok(self) } else { Err(self.expected("a bar")) }
    }

    /// The value of a quantity.
    fn value(&mut self) -> Result<Rational, String> {
        Some(self.number()?).filter(|x| !x.is_negative()).ok_or_else(|| "a quantity's value is negative".to_owned())
    }

    fn literal(&mut self) -> Result<Literal, String> {
        Ok(Literal { is_reached: !self.skip(b'-'), variable: self.quantity()?, at: self.colon()?.value()? })
    }

    fn change(&mut self) -> Result<(VariableId, Change), String> {
        let (variable, at, jump) = (self.quantity()?, self.colon()?.value()?, self.colon()?.number()?);
        let kink = if self.skip(b':') { self.number()? } else { Rational::ZERO };
        Ok((variable, Change { at, jump, kink }))
    }

    fn terms(&mut self) -> Result<Vec<Changes>, String> {
        let mut terms: Vec<Changes> = Vec::new();
        for (variable, change) in self.list(Self::change)? {
            match terms.last_mut().filter(|(latest, _)| *latest == variable) {
                Some((_, changes)) => changes.push(change),
                None => terms.push((variable, vec![change])),
            }
        }
        let mut variables: Vec<_> = terms.iter().map(|(variable, _)| *variable).collect();
        variables.sort_unstable();
        let is_tidy = variables.is_sorted_by(|a, b| a < b)
            && terms.iter().all(|(_, changes)| changes.is_sorted_by(|a, b| a.at <= b.at));
        if is_tidy { Ok(terms) } else { Err("the terms of a quantity must stand together, from left to right".into()) }
    }
}
