//! From lines to steps. A step that leaves here has indices in range and no negative weight.

use std::io::{BufRead, Read};

use concessions_model::{AgentId, Answer, BigInt, Rational, Setting, VariableId};

use crate::Error;

const HEADER: &[u8] = b"concessions-proof";
const VERSION: &[u8] = b"1";

pub(crate) enum Step {
    /// `w`, or `c` if it `closes` its subtree.
    Weigh { weights: Weights, closes: bool },
    /// `b`, or `B` if the upper side comes first.
    Branch { variable: VariableId, at: Rational, upper_first: bool },
    /// `d`.
    Dominated { variable: VariableId, worse: Rational, better: Rational },
    /// `r`.
    Round,
    /// `g`.
    Group { bound: Rational, variables: Vec<VariableId> },
    /// `s`.
    Sum,
    /// `e`.
    Eliminate(AgentId),
    /// `l` or `f`.
    Slide(Vec<Move>),
    /// `u`.
    Direction(Vec<(VariableId, Rational)>),
}

pub(crate) struct Weights {
    /// At least 0.
    pub(crate) objective: Rational,
    /// Each above 0. An agent that is listed twice has the sum.
    pub(crate) agents: Vec<(AgentId, Rational)>,
}

pub(crate) struct Move {
    pub(crate) variable: VariableId,
    pub(crate) to: Rational,
    /// Given in a slide from infinity, and only there.
    pub(crate) rate: Option<Rational>,
}

pub(crate) struct Lines<'a, R> {
    setting: &'a Setting,
    reader: R,
    line: Vec<u8>,
    number: u64,
}

impl<'a, R: BufRead> Lines<'a, R> {
    /// Reads the first line.
    pub(crate) fn open(setting: &'a Setting, reader: R) -> Result<Self, Error> {
        let mut lines = Self { setting, reader, line: Vec::new(), number: 1 };
        lines.reader.by_ref().take(64).read_until(b'\n', &mut lines.line)?;
        let line = lines.line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&lines.line);
        match line.strip_prefix(HEADER).map(<[u8]>::trim_ascii) {
            Some(VERSION) => Ok(lines),
            Some(other) => {
                Err(lines.malformed(format!("the version is \"{}\", but this release reads 1", other.escape_ascii())))
            }
            None => Err(lines.malformed("a proof starts with \"concessions-proof 1\"".to_owned())),
        }
    }

    /// The number of the line that was read last.
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    fn malformed(&self, cause: String) -> Error {
        Error::Malformed { line: self.number, cause }
    }

    /// Moves to the next line that is not blank, if there is one.
    fn advance(&mut self) -> Result<bool, Error> {
        loop {
            self.line.clear();
            if self.reader.read_until(b'\n', &mut self.line)? == 0 {
                return Ok(false);
            }
            self.number += 1;
            if !self.line.trim_ascii().is_empty() {
                return Ok(true);
            }
        }
    }

    /// The next step, or `None` at `end`.
    pub(crate) fn step(&mut self) -> Result<Option<Step>, Error> {
        let more = self.advance()?;
        match self.line.trim_ascii() {
            b"end" => Ok(None),
            rest if more && self.line.ends_with(b"\n") => {
                Fields { setting: self.setting, rest }.step().map(Some).map_err(|cause| self.malformed(cause))
            }
            _ => Err(self.malformed("the file is cut short, since its last line is not \"end\"".to_owned())),
        }
    }

    /// Checks that nothing follows `end`.
    pub(crate) fn close(mut self) -> Result<(), Error> {
        if self.advance()? { Err(self.malformed("there is more after \"end\"".to_owned())) } else { Ok(()) }
    }
}

/// The unread part of a line. It has no space at its end.
struct Fields<'a> {
    setting: &'a Setting,
    rest: &'a [u8],
}

impl Fields<'_> {
    fn step(mut self) -> Result<Step, String> {
        let (letter, rest) = match self.rest {
            [letter, rest @ ..] if matches!(rest, [] | [b' ', ..]) && b"wcbBdrgselfu".contains(letter) => {
                (*letter, rest)
            }
            _ => return Err(self.expected("a step")),
        };
        self.rest = rest;
        let step = match letter {
            b'w' | b'c' => {
                let objective = self.field()?.weight()?;
                let mut agents = self.list(|this| Ok((this.agent()?, this.colon()?.weight()?)))?;
                agents.retain(|(_, weight)| !weight.is_zero());
                Step::Weigh { weights: Weights { objective, agents }, closes: letter == b'c' }
            }
            b'b' | b'B' => {
                let variable = self.field()?.variable()?;
                Step::Branch { variable, at: self.field()?.number()?, upper_first: letter == b'B' }
            }
            b'd' => {
                let variable = self.field()?.variable()?;
                Step::Dominated { variable, worse: self.field()?.number()?, better: self.field()?.number()? }
            }
            b'r' => Step::Round,
            b'g' => Step::Group { bound: self.field()?.number()?, variables: self.list(Self::variable)? },
            b's' => Step::Sum,
            b'e' => Step::Eliminate(self.field()?.agent()?),
            b'l' | b'f' => Step::Slide(self.list(|this| {
                let (variable, to) = (this.variable()?, this.colon()?.number()?);
                Ok(Move { variable, to, rate: (letter == b'f').then(|| this.colon()?.number()).transpose()? })
            })?),
            _ => Step::Direction(self.list(|this| Ok((this.variable()?, this.colon()?.number()?)))?),
        };
        if self.rest.is_empty() { Ok(step) } else { Err(self.expected("the end of the line")) }
    }

    #[cold]
    fn expected(&self, what: &str) -> String {
        match &self.rest[..self.rest.len().min(24)] {
            [] => format!("expected {what}, but the line ends"),
            found => format!("expected {what}, but found \"{}\"", found.escape_ascii()),
        }
    }

    #[inline]
    fn skip(&mut self, byte: u8) -> bool {
        self.rest.strip_prefix(&[byte]).map(|rest| self.rest = rest).is_some()
    }

    /// Passes the spaces before a field.
    #[inline]
    fn field(&mut self) -> Result<&mut Self, String> {
        if !self.skip(b' ') {
            return Err(self.expected("a space and another field"));
        }
        while self.skip(b' ') {}
        Ok(self)
    }

    #[inline]
    fn colon(&mut self) -> Result<&mut Self, String> {
        if self.skip(b':') { Ok(self) } else { Err(self.expected("a colon")) }
    }

    /// All the remaining fields.
    #[inline]
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T, String>) -> Result<Vec<T>, String> {
        let mut items = Vec::with_capacity(self.rest.len().div_ceil(8).min(1024));
        while !self.rest.is_empty() {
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
    fn number(&mut self) -> Result<Rational, String> {
        let negative = self.skip(b'-');
        let mut size = self.natural()?;
        if self.skip(b'/') {
            size /= Some(self.natural()?).filter(Rational::is_positive).ok_or("a denominator is 0")?;
        }
        Ok(if negative { -size } else { size })
    }

    #[inline]
    fn weight(&mut self) -> Result<Rational, String> {
        let weight = self.number()?;
        if weight.is_negative() { Err("a weight is negative".to_owned()) } else { Ok(weight) }
    }

    #[inline]
    fn index(&mut self, kind: &str, count: usize) -> Result<usize, String> {
        let index = self.word().ok_or_else(|| self.expected(&format!("the {kind}'s number")))?;
        let unknown = || format!("there is no {kind} {index}: the setting has {count}, numbered from 0");
        usize::try_from(index).ok().filter(|&index| index < count).ok_or_else(unknown)
    }

    #[inline]
    fn agent(&mut self) -> Result<AgentId, String> {
        self.index("agent", self.setting.agents().len()).map(AgentId::new)
    }

    fn variable(&mut self) -> Result<VariableId, String> {
        self.index("variable", self.setting.variables().len()).map(VariableId::new)
    }
}
