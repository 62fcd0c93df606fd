//! Which of the paper's classes a setting lies in: Definitions 4 and 5, concavity, and Table 1.
//!
//! Only values within a variable's range count: a curve may do anything above `max`.

use std::fmt;

use crate::brief::Brief;
use crate::{AgentId, Curve, Point, Rational, Setting, Shape, Term, VariableId};

/// The place where a property fails. It displays as a sentence, such as
/// "Lowford loses from filters between 1 and 2".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{sentence}")]
#[non_exhaustive]
pub struct Witness {
    /// The agent concerned.
    pub agent: AgentId,
    /// The variable concerned.
    pub variable: VariableId,
    /// Two values of the variable between which the property fails, where it is a property of values.
    pub between: Option<(Rational, Rational)>,
    sentence: String,
}

/// A row of the paper's Table 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableRow {
    /// One variable per agent (Theorem 1).
    OneVariable,
    /// Only negative externalities and two variables per agent (Theorem 2).
    NegativeTwoVariables,
    /// Only negative externalities and one variable per agent (Theorems 3 to 5).
    NegativeOneVariable,
    /// Only negative externalities and two agents (Theorem 6).
    NegativeTwoAgents,
    /// Piecewise linear, concave curves (Theorem 7).
    Concave,
}

impl TableRow {
    /// What the paper shows for the row.
    pub fn complexity(self) -> &'static str {
        match self {
            Self::OneVariable => "finding any deal is NP-complete (Theorem 1)",
            Self::NegativeTwoVariables => "finding any deal is NP-complete (Theorem 2)",
            Self::NegativeOneVariable => {
                "Algorithm 1 finds the maximal outcome (Theorems 3 and 4); the best welfare is NP-hard (Theorem 5)"
            }
            Self::NegativeTwoAgents => "finding any deal is NP-complete (Theorem 6)",
            Self::Concave => "a linear program finds the best welfare (Theorem 7)",
        }
    }
}

/// The row's restriction.
impl fmt::Display for TableRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OneVariable => "one variable per agent",
            Self::NegativeTwoVariables => "negative externalities, two variables per agent",
            Self::NegativeOneVariable => "negative externalities, one variable per agent",
            Self::NegativeTwoAgents => "negative externalities, two agents",
            Self::Concave => "piecewise linear and concave",
        })
    }
}

/// The properties of a setting. Each is worked out when asked for, and fails with a [`Witness`].
#[derive(Clone, Copy, Debug)]
pub struct Classification<'a>(&'a Setting);

impl Setting {
    /// Asks which of the paper's classes the setting lies in.
    pub fn classify(&self) -> Classification<'_> {
        Classification(self)
    }
}

type Span = (Rational, Rational);

impl Classification<'_> {
    /// Whether no agent ever gains from raising its own variable (Definition 4).
    pub fn concessions(self) -> Result<(), Witness> {
        self.first_span(
            |term, max| (self.0.owner(term.variable) == term.agent).then(|| moves(&term.curve, max, 1))?,
            |agent, variable| format!("{agent} gains from its own {variable}"),
        )
    }

    /// Whether no agent ever loses when another raises a variable. Definition 5 asks for this in a setting
    /// that also passes [`concessions`](Self::concessions).
    pub fn only_negative_externalities(self) -> Result<(), Witness> {
        self.first_span(
            |term, max| (self.0.owner(term.variable) != term.agent).then(|| moves(&term.curve, max, -1))?,
            |agent, variable| format!("{agent} loses from {variable}"),
        )
    }

    /// The most variables that any one agent controls.
    pub fn variables_per_agent(self) -> usize {
        self.0.agents().map(|agent| self.0.controls(agent).len()).max().unwrap_or(0)
    }

    /// Whether every agent controls at most one variable.
    pub fn one_variable_per_agent(self) -> Result<(), Witness> {
        let second = self.0.agents().find_map(|agent| Some((agent, self.0.controls(agent).nth(1)?)));
        let Some((agent, variable)) = second else { return Ok(()) };
        let sentence =
            format!("{} controls {} variables", Brief(self.0.agent_name(agent)), self.0.controls(agent).len());
        Err(Witness { agent, variable, between: None, sentence })
    }

    /// Whether every curve is a step function.
    pub fn steps(self) -> Result<(), Witness> {
        self.first_term(|term| !is_steps(term), "is not made of steps")
    }

    /// Whether every curve is made of steps or of straight lines.
    pub fn piecewise_linear(self) -> Result<(), Witness> {
        self.first_term(is_curved, "is quadratic")
    }

    /// Whether every curve is continuous and concave. Concave quadratics count.
    pub fn concave(self) -> Result<(), Witness> {
        self.first_span(
            |term, max| bends_up(&term.curve, max),
            |agent, variable| format!("{agent}'s curve for {variable} is not concave"),
        )
    }

    /// The rows of Table 1 that the setting falls under, the one that says most first. The first four rows
    /// are about concessions settings alone.
    pub fn table_rows(self) -> Vec<TableRow> {
        let concessions = self.concessions().is_ok();
        let negative = concessions && self.only_negative_externalities().is_ok();
        let each = self.variables_per_agent();
        let rows = [
            (TableRow::Concave, is_piecewise_linear(self.0) && self.concave().is_ok()),
            (TableRow::NegativeOneVariable, negative && each <= 1),
            (TableRow::NegativeTwoAgents, negative && self.0.agents().len() <= 2),
            (TableRow::NegativeTwoVariables, negative && each <= 2),
            (TableRow::OneVariable, concessions && each <= 1),
        ];
        rows.into_iter().filter_map(|(row, applies)| applies.then_some(row)).collect()
    }

    fn names(&self, term: &Term) -> (Brief<'_>, Brief<'_>) {
        (Brief(self.0.agent_name(term.agent)), Brief(self.0.variable_name(term.variable)))
    }

    fn first_term(self, fails: impl Fn(&Term) -> bool, fault: &str) -> Result<(), Witness> {
        let Some(term) = self.0.terms().iter().find(|term| fails(term)) else { return Ok(()) };
        let (agent, variable) = self.names(term);
        let sentence = format!("{agent}'s curve for {variable} {fault}");
        Err(Witness { agent: term.agent, variable: term.variable, between: None, sentence })
    }

    fn first_span(
        self,
        fails: impl Fn(&Term, Option<&Rational>) -> Option<Span>,
        fault: impl Fn(Brief, Brief) -> String,
    ) -> Result<(), Witness> {
        let found = self.0.terms().iter().find_map(|term| Some((term, fails(term, self.0.max(term.variable))?)));
        let Some((term, (from, to))) = found else { return Ok(()) };
        let (agent, variable) = self.names(term);
        let plain = |x: &Rational| x.to_decimal().unwrap_or_else(|| x.to_string());
        let sentence = format!("{} between {} and {}", fault(agent, variable), plain(&from), plain(&to));
        Err(Witness { agent: term.agent, variable: term.variable, between: Some((from, to)), sentence })
    }
}

fn is_steps(term: &Term) -> bool {
    matches!(term.curve.shape(), Shape::Steps(_))
}

fn is_curved(term: &Term) -> bool {
    matches!(term.curve.shape(), Shape::Quadratic(_, b) if !b.is_zero())
}

pub(crate) fn has_only_steps(setting: &Setting) -> bool {
    setting.terms().iter().all(is_steps)
}

pub(crate) fn is_piecewise_linear(setting: &Setting) -> bool {
    !setting.terms().iter().any(is_curved)
}

static ORIGIN: Point = Point { x: Rational::ZERO, utility: Rational::ZERO };

fn segments(points: &[Point]) -> impl Iterator<Item = (&Point, &Point)> {
    std::iter::once(&ORIGIN).chain(points).zip(points)
}

/// The part of a span that is in range, if it has any length.
fn within(from: &Rational, to: &Rational, max: Option<&Rational>) -> Option<Span> {
    let to = max.map_or(to, |max| to.min(max));
    (from < to).then(|| (from.clone(), to.clone()))
}

/// The first span over which a step curve changes in a way that `counts`.
fn jump(points: &[Point], max: Option<&Rational>, counts: impl Fn(i64) -> bool) -> Option<Span> {
    let (from, to) = segments(points).find(|(from, to)| counts(to.utility.cmp(&from.utility) as i64))?;
    max.is_none_or(|max| to.x <= *max).then(|| (from.x.clone(), to.x.clone()))
}

/// A span in range over which the curve rises (`sign` 1) or falls (`sign` -1).
fn moves(curve: &Curve, max: Option<&Rational>, sign: i64) -> Option<Span> {
    match curve.shape() {
        Shape::Steps(points) => jump(points, max, |change| change == sign),
        Shape::Linear(points) => {
            let (from, to) = segments(points).find(|(from, to)| to.utility.cmp(&from.utility) as i64 == sign)?;
            within(&from.x, &to.x, max)
        }
        Shape::Quadratic(a, b) => {
            let turn = (a.signum() * b.signum() < 0).then(|| -a / (b + b));
            let (from, to) = if a.signum() == sign {
                (Rational::ZERO, turn.or(max.cloned()))
            } else if b.signum() == sign {
                (turn.unwrap_or_default(), max.cloned())
            } else {
                return None;
            };
            within(&from, &to.unwrap_or_else(|| &from + Rational::ONE), max)
        }
    }
}

/// A span in range over which the curve jumps or is not concave.
fn bends_up(curve: &Curve, max: Option<&Rational>) -> Option<Span> {
    match curve.shape() {
        Shape::Steps(points) => jump(points, max, |change| change != 0),
        Shape::Linear(points) => {
            let steeper = |a: &Point, b: &Point, c: &Point| {
                (&c.utility - &b.utility) * (&b.x - &a.x) > (&b.utility - &a.utility) * (&c.x - &b.x)
            };
            let ((a, b), c) = segments(points).zip(points.iter().skip(1)).find(|((a, b), c)| steeper(a, b, c))?;
            within(&b.x, &c.x, max).map(|(_, to)| (a.x.clone(), to))
        }
        Shape::Quadratic(_, b) if b.is_positive() => within(&Rational::ZERO, max.unwrap_or(&Rational::ONE), max),
        Shape::Quadratic(..) => None,
    }
}
