//! Which fields each declaration and each step has.

use concessions_model::{Limit, Rational};

use super::fields::Fields;
use super::{Declaration, Move, Relation, Step, stated};

impl Fields<'_> {
    pub(super) fn declaration(mut self, letter: u8) -> Result<Declaration, String> {
        let declaration = match letter {
            b'p' => Declaration::Cells { variable: self.field()?.variable()?, starts: self.starts()? },
            b't' => Declaration::Total { total: self.field()?.total()?, starts: None },
            b'T' => Declaration::Total { total: self.field()?.total()?, starts: Some(self.starts()?) },
            _ => Declaration::Row(self.field()?.total()?, self.field()?.relation()?),
        };
        if self.rest.is_empty() { Ok(declaration) } else { Err(self.expected("the end of the line")) }
    }

    fn starts(&mut self) -> Result<Vec<Rational>, String> {
        Ok([Rational::ZERO].into_iter().chain(self.list(Self::number)?).collect())
    }

    fn relation(&mut self) -> Result<Relation, String> {
        let relation = match self.rest {
            b"min" => Relation::Limit(Limit::Min),
            b"max" => Relation::Limit(Limit::Max),
            b"under" => Relation::Under,
            b"over" => Relation::Over,
            _ => return Err(self.expected("min, max, under or over")),
        };
        self.rest = &[];
        Ok(relation)
    }

    pub(super) fn step(mut self) -> Result<Step, String> {
        let is_step =
            |letter| b"wcbBdrgselfu".contains(letter) || self.version >= 2 && stated::LETTERS.contains(letter);
        let (letter, rest) = match self.rest {
            [letter, rest @ ..] if matches!(rest, [] | [b' ', ..]) && is_step(letter) => (*letter, rest),
            _ => return Err(self.expected("a step")),
        };
        self.rest = rest;
        let step = match letter {
            b'w' | b'c' => Step::Weigh { weights: self.weights()?, closes: letter == b'c' },
            b'b' | b'B' => {
                let (variable, at) = (self.field()?.quantity()?, Some(self.field()?.number()?));
                let (from, until) = match letter {
                    b'B' => (at, None),
                    _ if self.version >= 2 && !self.rest.is_empty() => (at, Some(self.field()?.number()?)),
                    _ => (None, at),
                };
                Step::Branch { variable, from, until }
            }
            b'd' => {
                let variable = self.field()?.quantity()?;
                Step::Dominated { variable, worse: self.field()?.number()?, better: self.field()?.number()? }
            }
            b'r' => Step::Round { along_cells: self.version >= 3 },
            b'g' => Step::Group { bound: self.field()?.number()?, variables: self.list(Self::quantity)? },
            b's' => Step::Sum,
            b'e' => Step::Eliminate(self.field()?.agent_or_total()?),
            b'l' | b'f' => Step::Slide(self.list(|this| {
                let (variable, to) = (this.variable_or_total()?, this.colon()?.number()?);
                Ok(Move { variable, to, rate: (letter == b'f').then(|| this.colon()?.number()).transpose()? })
            })?),
            b'u' => Step::Direction(self.list(|this| Ok((this.variable()?, this.colon()?.number()?)))?),
            _ => self.stated(letter)?,
        };
        if self.rest.is_empty() { Ok(step) } else { Err(self.expected("the end of the line")) }
    }
}
