//! What kind of row a row is, which its `shape` says.
//!
//! No name and no title of a column has a meaning of its own, since sheets of version 1 may use any. So all that
//! later versions add is said by rows that version 1 refuses: those with another shape, or with no amount.

use concessions_base::Brief;
use concessions_math::{Curve, CurveError, Kind, Rational};

use super::header::Column;
use super::name::means_missing;
use super::table::Row;

/// How a row's figures make up a utility, or a part of a total.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Form {
    Linear,
    Steps,
    /// The amount is one of the formula's [`numbers`](Formula::numbers), and the figures are its values.
    Formula(Formula),
    /// The figures are what one unit of the variable adds to totals.
    Weight,
    /// The amount is the name of an option.
    Option,
}

/// A curve that is given by two numbers, each in a row of its own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Formula {
    Quadratic,
    Power,
    Log,
}

impl Formula {
    /// The formula of `curve`, with its numbers.
    pub(super) fn of(curve: &Curve) -> Option<(Self, [&Rational; 2])> {
        match curve.kind() {
            Kind::Steps(_) | Kind::Linear(_) | Kind::Sum(_) => None,
            Kind::Quadratic(a, b) => Some((Self::Quadratic, [a, b])),
            Kind::Power(a, p) => Some((Self::Power, [a, p])),
            Kind::Log(a, b) => Some((Self::Log, [a, b])),
        }
    }

    /// The amounts of its two rows.
    pub(super) fn numbers(self) -> [&'static str; 2] {
        match self {
            Self::Quadratic => ["x", "x^2"],
            Self::Power => ["a", "p"],
            Self::Log => ["a", "b"],
        }
    }

    pub(super) fn curve(self, [first, second]: [Rational; 2]) -> Result<Curve, CurveError> {
        match self {
            Self::Quadratic => Ok(Curve::quadratic(first, second)),
            Self::Power => Curve::power(first, second),
            Self::Log => Curve::log(first, second),
        }
    }
}

/// What a row without figures says of its variable, issue or total, or else of the whole setting.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fact {
    Issue,
    Total,
    Whole,
    Min,
    Max,
    Unit,
    Baseline,
    /// Nobody owns the variable.
    Joint,
    Continuous,
    /// Curves of several shapes on this name add up.
    Sum,
    Start,
}

/// One end of the range that an interaction asks of a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    From,
    Below,
}

/// What a row without a variable says of agents.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stance {
    Reserve,
    Veto,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RowShape {
    Form(Form),
    Fact(Fact),
    Stance(Stance),
    /// The figures say whom the total's limits bind.
    Binds,
    /// The figures are the worths of the interaction that is labelled in the variable's place.
    Interaction,
    /// A condition of the interaction that is labelled in the owner's place: an option, or else this end of a range.
    Condition(Option<End>),
    /// The figures are votes, and the amount is how many are needed.
    Quorum,
}

/// The amount of a baseline that has no variable.
pub(super) const EQUILIBRIUM: &str = "equilibrium";

/// The first word for each shape is the one that is written.
const WORDS: [(&str, RowShape); 28] = [
    ("steps", RowShape::Form(Form::Steps)),
    ("linear", RowShape::Form(Form::Linear)),
    ("quadratic", RowShape::Form(Form::Formula(Formula::Quadratic))),
    ("power", RowShape::Form(Form::Formula(Formula::Power))),
    ("log", RowShape::Form(Form::Formula(Formula::Log))),
    ("weight", RowShape::Form(Form::Weight)),
    ("option", RowShape::Form(Form::Option)),
    ("issue", RowShape::Fact(Fact::Issue)),
    ("total", RowShape::Fact(Fact::Total)),
    ("whole", RowShape::Fact(Fact::Whole)),
    ("min", RowShape::Fact(Fact::Min)),
    ("max", RowShape::Fact(Fact::Max)),
    ("unit", RowShape::Fact(Fact::Unit)),
    ("baseline", RowShape::Fact(Fact::Baseline)),
    ("reserve", RowShape::Stance(Stance::Reserve)),
    ("veto", RowShape::Stance(Stance::Veto)),
    ("joint", RowShape::Fact(Fact::Joint)),
    ("continuous", RowShape::Fact(Fact::Continuous)),
    ("sum", RowShape::Fact(Fact::Sum)),
    ("start", RowShape::Fact(Fact::Start)),
    ("binds", RowShape::Binds),
    ("interaction", RowShape::Interaction),
    ("when", RowShape::Condition(None)),
    ("from", RowShape::Condition(Some(End::From))),
    ("below", RowShape::Condition(Some(End::Below))),
    ("quorum", RowShape::Quorum),
    ("step", RowShape::Form(Form::Steps)),
    ("options", RowShape::Form(Form::Option)),
];

impl Form {
    pub(super) fn word(self) -> &'static str {
        RowShape::Form(self).word()
    }
}

impl RowShape {
    pub(super) fn word(self) -> &'static str {
        WORDS.iter().find(|(_, shape)| *shape == self).expect("every shape has a word").0
    }

    pub(super) fn named(word: &str) -> Option<Self> {
        WORDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(word)).map(|(_, shape)| *shape)
    }

    /// With no amount and no shape, `reserve` and `veto` may stand in the variable's place, as the row's label.
    pub(super) fn of(row: &Row) -> Result<Self, String> {
        let word = row.cell(Column::Shape).text();
        if !word.is_empty() && !means_missing(word) {
            return Self::named(word).ok_or_else(|| {
                format!(
                    "the shape is \"{}\", but must be steps or linear, or else quadratic, power, log, weight, \
                     option, issue, total, whole, min, max, unit, baseline, reserve, veto, joint, continuous, sum, \
                     start, binds, interaction, when, from, below or quorum",
                    Brief(word)
                )
            });
        }
        let label = row.is_blank(Column::Amount).then(|| Self::named(row.cell(Column::Variable).text()));
        Ok(match label.flatten() {
            Some(stance @ Self::Stance(_)) => stance,
            _ if row.is_below_issues() => Self::Form(Form::Option),
            _ => Self::Form(Form::Steps),
        })
    }
}
