//! What is to be compiled: a setting, with an objective, floors and ranges. Its curves keep their own breakpoints.

use std::collections::BTreeMap;

use concessions_model::{AgentId, Curve, Objective, Rational, Setting, Shape, Term, Total, VariableId};

use crate::problem::{Label, Origin};

/// What is maximised.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Measure {
    Objective(Objective),
    /// Never negative, and positive just where the outcome is not trivial (Definition 6). `docs/proofs.md`
    /// defines it.
    Nontriviality,
}

/// The values that a variable is held to, with both ends included.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Range {
    pub min: Rational,
    pub max: Option<Rational>,
}

impl Range {
    pub fn contains(&self, x: &Rational) -> bool {
        self.min <= *x && self.max.as_ref().is_none_or(|max| x <= max)
    }
}

/// Where a curve is read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Below,
    At,
}

impl Side {
    pub fn read(self, curve: &Curve, x: &Rational) -> Rational {
        match self {
            _ if x.is_zero() => Rational::ZERO,
            Self::At => curve.value(x),
            Self::Below => curve.value_below(x),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Model<'a> {
    pub setting: &'a Setting,
    pub measure: Measure,
    /// Curves to add to an objective: none, or one for each variable.
    pub bonuses: &'a [Curve],
    /// The least utility of each agent for whom it is not 0.
    pub floors: BTreeMap<AgentId, Rational>,
    /// The ranges that are narrower than the setting's. None is empty.
    pub ranges: BTreeMap<VariableId, Range>,
    /// Whether the search will write a proof.
    pub proving: bool,
}

impl<'a> Model<'a> {
    pub fn new(setting: &'a Setting) -> Self {
        let measure = Measure::Objective(Objective::default());
        Self { setting, measure, bonuses: &[], floors: BTreeMap::new(), ranges: BTreeMap::new(), proving: false }
    }

    pub fn floor(&self, agent: AgentId) -> Rational {
        self.floors.get(&agent).cloned().unwrap_or_default()
    }

    pub fn range(&self, variable: VariableId) -> Range {
        let whole = || Range { min: Rational::ZERO, max: self.setting.max(variable).cloned() };
        self.ranges.get(&variable).cloned().unwrap_or_else(whole)
    }

    pub fn has_slopes(&self, variable: VariableId) -> bool {
        self.setting.terms_on(variable).any(|term| !matches!(term.curve.shape(), Shape::Steps(_)))
    }

    /// `is_simplified` says whether the variable's levels are not the pieces of a proof.
    pub fn label(&self, variable: VariableId, is_simplified: bool) -> Label {
        Label { origin: Origin::Variable(variable), base: Rational::ZERO, hides_pieces: self.proving && is_simplified }
    }

    /// The curves whose weighted sum is the objective's for `variable`. Nontriviality has none.
    pub fn weighted_curves(&self, variable: VariableId) -> impl Iterator<Item = (&Rational, &Curve)> {
        static ONE: Rational = Rational::ONE;
        let objective = match &self.measure {
            Measure::Objective(objective) => Some(objective),
            Measure::Nontriviality => None,
        };
        objective.into_iter().flat_map(move |objective| {
            let terms = self.setting.terms_on(variable).map(|term| (objective.weight(term.agent), &term.curve));
            terms.chain(self.bonuses.get(variable.index()).map(|bonus| (&ONE, bonus)))
        })
    }

    /// What `variable` adds to the measure at a breakpoint `x`, or just below it.
    pub fn worth(&self, variable: VariableId, x: &Rational, side: Side) -> Rational {
        if self.measure == Measure::Nontriviality {
            return i32::from(self.setting.terms_on(variable).any(|term| !side.read(&term.curve, x).is_zero())).into();
        }
        let mut total = Total::default();
        self.weighted_curves(variable).for_each(|(weight, curve)| total.add_product(weight, &side.read(curve, x)));
        total.value()
    }

    /// The starts of the variable's pieces, on each of which every curve is straight. With slopes, its greatest
    /// value is a piece of its own.
    pub fn piece_starts(&self, variable: VariableId) -> Vec<Rational> {
        let range = self.range(variable);
        // The only point of a straight line is no breakpoint, except to nontriviality.
        let is_straight = |term: &Term| matches!(term.curve.shape(), Shape::Linear([_]));
        let is_straight = self.measure != Measure::Nontriviality && self.setting.terms_on(variable).all(is_straight);
        let mut starts = if is_straight { Vec::new() } else { self.setting.breakpoints(variable) };
        if let Some(bonus) = self.bonuses.get(variable.index()).filter(|bonus| !bonus.points().is_empty()) {
            starts.extend(bonus.points().iter().map(|point| point.x.clone()));
            starts.sort();
        }
        starts.retain(|x| range.contains(x));
        starts.insert(0, range.min);
        starts.extend(range.max.filter(|_| self.has_slopes(variable)));
        starts.dedup();
        starts
    }
}
