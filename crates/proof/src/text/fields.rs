//! The fields of one line.

use concessions_model::{AgentId, Answer, BigInt, Rational, Setting, TotalId, VariableId};

use super::Weights;

/// How many rows and quantities there are at the most.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) rows: usize,
    pub(super) quantities: usize,
}

/// The unread part of a line. It has no space at its end.
pub(super) struct Fields<'a> {
    /// It is lowered.
    pub(super) setting: &'a Setting,
    pub(super) given: &'a Setting,
    pub(super) size: Size,
    pub(super) version: u32,
    pub(super) rest: &'a [u8],
}

impl Fields<'_> {
    #[inline]
    pub(super) fn weights(&mut self) -> Result<Weights, String> {
        let objective = self.field()?.weight()?;
        let mut agents = self.list(|this| Ok((this.row()?, this.colon()?.weight()?)))?;
        agents.retain(|(_, weight)| !weight.is_zero());
        Ok(Weights { objective, agents })
    }

    #[cold]
    pub(super) fn expected(&self, what: &str) -> String {
        match &self.rest[..self.rest.len().min(24)] {
            [] => format!("expected {what}, but the line ends"),
            found => format!("expected {what}, but found \"{}\"", found.escape_ascii()),
        }
    }

    #[inline]
    pub(super) fn skip(&mut self, byte: u8) -> bool {
        self.rest.strip_prefix(&[byte]).map(|rest| self.rest = rest).is_some()
    }

    /// Passes the spaces before a field.
    #[inline]
    pub(super) fn field(&mut self) -> Result<&mut Self, String> {
        if !self.skip(b' ') {
            return Err(self.expected("a space and another field"));
        }
        while self.skip(b' ') {}
        Ok(self)
    }

    #[inline]
    pub(super) fn colon(&mut self) -> Result<&mut Self, String> {
        if self.skip(b':') { Ok(self) } else { Err(self.expected("a colon")) }
    }

    /// All the fields up to the end of the line, or up to a bar.
    #[inline]
    pub(super) fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T, String>) -> Result<Vec<T>, String> {
        let mut items = Vec::with_capacity(self.rest.len().div_ceil(8).min(1024));
        while !matches!(self.rest, [] | [b' ', b'|', ..]) {
            items.push(item(self.field()?)?);
        }
        Ok(items)
    }

    /// Reads digits, unless there are none, or more than are sure to fit a word.
    #[inline]
    fn word(&mut self) -> Option<i64> {
        let (mut value, mut length) = (0i64, 0);
        while let Some(digit @ 0..=9) = self.rest.get(length).map(|byte| byte.wrapping_sub(b'0')) {
            (value, length) = (value.wrapping_mul(10).wrapping_add(digit.into()), length + 1);
        }
        (1..=18).contains(&length).then(|| {
            self.rest = &self.rest[length..];
            value
        })
    }

    #[inline]
    fn natural(&mut self) -> Result<Rational, String> {
        self.word().map_or_else(|| self.long_natural(), |word| Ok(word.into()))
    }

    #[cold]
    fn long_natural(&mut self) -> Result<Rational, String> {
        let (digits, rest) = self.rest.split_at(self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
        if digits.len() > Answer::MAX_DIGITS {
            return Err(format!("a number has {} digits, but at most {} are read", digits.len(), Answer::MAX_DIGITS));
        }
        let value = BigInt::parse_bytes(digits, 10).ok_or_else(|| self.expected("a number"))?;
        self.rest = rest;
        Ok(value.into())
    }

    #[inline]
    pub(super) fn number(&mut self) -> Result<Rational, String> {
        let negative = self.skip(b'-');
        let mut size = self.natural()?;
        if self.skip(b'/') {
            size /= Some(self.natural()?).filter(Rational::is_positive).ok_or("a denominator is 0")?;
        }
        Ok(if negative { -size } else { size })
    }

    #[inline]
    pub(super) fn weight(&mut self) -> Result<Rational, String> {
        let weight = self.number()?;
        if weight.is_negative() { Err("a weight is negative".to_owned()) } else { Ok(weight) }
    }

    #[inline]
    pub(super) fn index(&mut self, kind: &str, count: usize) -> Result<usize, String> {
        let index = self.word().ok_or_else(|| self.expected(&format!("the {kind}'s number")))?;
        let unknown = || format!("there is no {kind} {index}: the setting has {count}, numbered from 0");
        usize::try_from(index).ok().filter(|&index| index < count).ok_or_else(unknown)
    }

    #[inline]
    pub(super) fn row(&mut self) -> Result<AgentId, String> {
        let kind = if self.size.rows == self.setting.agents().len() { "agent" } else { "row" };
        self.index(kind, self.size.rows).map(AgentId::new)
    }

    pub(super) fn quantity(&mut self) -> Result<VariableId, String> {
        let kind = if self.size.quantities == self.setting.variables().len() { "variable" } else { "quantity" };
        self.index(kind, self.size.quantities).map(VariableId::new)
    }

    pub(super) fn total(&mut self) -> Result<TotalId, String> {
        self.index("total", self.setting.totals().len()).map(TotalId::new)
    }

    /// How many totals the form has on which Algorithm 1 runs.
    fn one_way_totals(&self) -> usize {
        self.given.one_way().map_or(0, |form| form.totals().len())
    }

    /// In eliminations, the totals are counted after the agents.
    pub(super) fn agent_or_total(&mut self) -> Result<AgentId, String> {
        self.index("agent", self.given.agents().len() + self.one_way_totals()).map(AgentId::new)
    }

    /// In slides, the totals are counted after the variables.
    pub(super) fn variable_or_total(&mut self) -> Result<VariableId, String> {
        self.index("variable", self.given.variables().len() + self.one_way_totals()).map(VariableId::new)
    }

    pub(super) fn variable(&mut self) -> Result<VariableId, String> {
        self.index("variable", self.setting.variables().len()).map(VariableId::new)
    }
}
