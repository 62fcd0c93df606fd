//! What is to be compiled: the flat form of a setting, with an objective, floors and ranges. Its curves keep their own
//! breakpoints.

use std::collections::{BTreeMap, BTreeSet};

use concessions_lp::smooth::Range;
use concessions_math::Kind;
use concessions_model::flat::{Flat, Values};
use concessions_model::{AgentId, Curve, Objective, Rational, Term, Total, VariableId};

use crate::problem::{Label, Name};

/// What is maximised.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Measure {
    /// The constant, plus each row times its weight.
    Weighted { weights: Vec<Rational>, constant: Rational },
    /// Never negative, and positive just where the outcome is not trivial (Definition 6). `docs/internals/proof-format.md`
    /// defines it.
    Nontriviality,
}

impl Measure {
    pub fn of(objective: &Objective, flat: &Flat) -> Self {
        let (weights, constant) = flat.weights(objective);
        Self::Weighted { weights, constant }
    }

    /// The sum of the curves of `row`, or 0 everywhere.
    pub fn of_row(row: Option<AgentId>, flat: &Flat) -> Self {
        let weights = flat.rows().map(|other| i32::from(Some(other) == row).into()).collect();
        Self::Weighted { weights, constant: Rational::ZERO }
    }

    pub fn constant(&self) -> Rational {
        match self {
            Self::Weighted { constant, .. } => constant.clone(),
            Self::Nontriviality => Rational::ZERO,
        }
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

/// Here a variable is any quantity of the flat form, and an agent any of its rows.
#[derive(Clone)]
pub(crate) struct Model<'a> {
    pub flat: Flat<'a>,
    pub measure: Measure,
    /// Curves to add to an objective: none, or one for each variable.
    pub bonuses: Vec<Curve>,
    /// For nontriviality, a further curve on some variables with slopes, and its value at the baseline.
    pub witnesses: BTreeMap<VariableId, (Curve, Rational)>,
    /// The floors that are higher than those of the flat form.
    pub floors: BTreeMap<AgentId, Rational>,
    /// The ranges that are narrower than those of the flat form. None is empty.
    pub ranges: BTreeMap<VariableId, Range>,
    /// Whether the search will write a proof, and some variable has slopes or coarse cells.
    pub proving: bool,
}

impl<'a> Model<'a> {
    pub fn new(flat: Flat<'a>) -> Self {
        Self {
            measure: Measure::of(&Objective::default(), &flat),
            flat,
            bonuses: Vec::new(),
            witnesses: BTreeMap::new(),
            floors: BTreeMap::new(),
            ranges: BTreeMap::new(),
            proving: false,
        }
    }

    /// The least sum of the curves of `row`, if it has one.
    pub fn floor(&self, row: AgentId) -> Option<&Rational> {
        self.floors.get(&row).or_else(|| self.flat.floor(row))
    }

    /// The rows that have a floor.
    pub fn constraints(&self) -> impl Iterator<Item = AgentId> {
        self.flat.rows().filter(|&row| self.floor(row).is_some())
    }

    pub fn range(&self, variable: VariableId) -> Range {
        let whole = || Range { min: Rational::ZERO, max: self.flat.max(variable).cloned(), is_open: false };
        self.ranges.get(&variable).cloned().unwrap_or_else(whole)
    }

    pub fn has_slopes(&self, variable: VariableId) -> bool {
        self.flat.terms_on(variable).any(|term| !term.curve.is_steps())
    }

    /// Whether `variable` takes whole numbers, too many to list.
    pub fn is_whole(&self, variable: VariableId) -> bool {
        matches!(self.flat.values(variable), Values::Whole)
    }

    /// `is_simplified` says whether the variable's levels are not the pieces of a proof.
    pub fn label(&self, variable: VariableId, is_simplified: bool) -> Label {
        let is_whole = self.is_whole(variable);
        let hides_pieces = self.proving && is_simplified && !is_whole;
        Label { origin: Some(variable), name: Name::Quantity(variable), base: Rational::ZERO, hides_pieces, is_whole }
    }

    /// The curves whose weighted sum is the objective's for `variable`. Nontriviality has none.
    pub fn weighted_curves(&self, variable: VariableId) -> impl Iterator<Item = (&Rational, &Curve)> {
        static ONE: Rational = Rational::ONE;
        let weights = match &self.measure {
            Measure::Weighted { weights, .. } => Some(weights),
            Measure::Nontriviality => None,
        };
        weights.into_iter().flat_map(move |weights| {
            let terms = self.flat.terms_on(variable).map(|term| (&weights[term.agent.index()], &term.curve));
            terms.chain(self.bonuses.get(variable.index()).map(|bonus| (&ONE, bonus)))
        })
    }

    /// The curves by which `variable` can be nontrivial, each with its value at the baseline.
    fn against_baseline(&self, variable: VariableId) -> impl Iterator<Item = (&Curve, &Rational)> {
        let witness = self.witnesses.get(&variable).map(|(curve, at_baseline)| (curve, at_baseline));
        witness.into_iter().chain(self.flat.against_baseline(variable))
    }

    /// Whether every agent's curve on `variable` has its value of the baseline at `x`, or just below it.
    pub fn is_trivial(&self, variable: VariableId, x: &Rational, side: Side) -> bool {
        self.against_baseline(variable).all(|(curve, at_baseline)| side.read(curve, x) == *at_baseline)
    }

    /// Where the lines of the agents' curves that leave `start` would all have their values of the baseline, if
    /// anywhere. `None` if none has a slope.
    pub fn candidate_for_trivial(&self, variable: VariableId, start: &Rational) -> Option<Rational> {
        let mut curves = self.against_baseline(variable);
        let (curve, at_baseline) = curves.find(|(curve, _)| !curve.slope_above(start).is_zero())?;
        Some(start - (curve.value(start) - at_baseline) / curve.slope_above(start))
    }

    /// What `variable` adds to the measure at a breakpoint `x`, or just below it.
    pub fn worth(&self, variable: VariableId, x: &Rational, side: Side) -> Rational {
        if self.measure == Measure::Nontriviality {
            return i32::from(!self.is_trivial(variable, x, side)).into();
        }
        let mut total = Total::default();
        self.weighted_curves(variable).for_each(|(weight, curve)| total.add_product(weight, &side.read(curve, x)));
        total.value()
    }

    /// The measure, given a value for each variable.
    pub fn value(&self, values: &[Rational]) -> Rational {
        let worths = self.flat.quantities().zip(values).map(|(variable, x)| self.worth(variable, x, Side::At));
        worths.sum::<Rational>() + self.measure.constant()
    }

    /// The starts of the variable's pieces, on each of which every curve is straight. With slopes, its greatest
    /// value is a piece of its own.
    pub fn piece_starts(&self, variable: VariableId) -> Vec<Rational> {
        let range = self.range(variable);
        // The only point of a straight line is no breakpoint, except to nontriviality.
        let is_straight = |term: &Term| match term.curve.kind() {
            Kind::Linear(points) => points.len() == 1,
            Kind::Steps(_) | Kind::Quadratic(..) | Kind::Power(..) | Kind::Log(..) | Kind::Sum(_) => false,
        };
        let is_straight = self.measure != Measure::Nontriviality && self.flat.terms_on(variable).all(is_straight);
        let mut starts = if is_straight { Vec::new() } else { self.flat.breakpoints(variable) };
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

    /// The starts of a whole variable's cells. Each holds the whole numbers before the next, and over these every
    /// curve is straight. Nontriviality is the same throughout.
    pub fn cell_starts(&self, variable: VariableId) -> Vec<Rational> {
        let (pieces, range) = (self.piece_starts(variable), self.range(variable));
        let mut starts: BTreeSet<_> = pieces.iter().map(Rational::ceil).collect();
        if self.measure == Measure::Nontriviality {
            let trivial = pieces.iter().filter_map(|start| self.candidate_for_trivial(variable, start));
            starts.extend(trivial.flat_map(|x| [x.ceil(), x.floor() + Rational::ONE]));
        }
        starts.into_iter().filter(|x| range.contains(x)).collect()
    }
}
