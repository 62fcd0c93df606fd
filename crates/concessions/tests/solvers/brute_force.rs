//! The truth about a small setting, by a method that shares nothing with any solver.
//!
//! Breakpoints cut each variable and each total into half-open pieces. With one piece chosen for each of these, and an
//! option for each issue, all utilities are affine. So elimination gives the exact supremum there, and tells whether
//! it is reached.

use concessions::model::{
    AgentId, Curve, Deal, Domain, Limit, OptionId, Outcome, Rational, Setting, Subject, TotalId, VariableId,
};

use crate::elimination::{Row, Supremum, highest};
use crate::truth::Truth;

const MOST_CELLS: usize = 20_000;
const MOST_AXES: usize = 3;
/// A whole variable with no `max` is tried up to this.
const LAST_WHOLE: i64 = 24;

/// The values from `start` up to but not including `end`, or for ever. Without an axis it is `start` alone.
struct Piece {
    start: Rational,
    end: Option<Rational>,
    has_axis: bool,
}

impl Piece {
    /// Its start, and if it has an axis, its thirds.
    fn places(&self) -> impl Iterator<Item = Rational> {
        let length = self.end.as_ref().map_or(Rational::from(LAST_WHOLE), |end| end - &self.start);
        (0..if self.has_axis { 3 } else { 1 }).map(move |thirds| &self.start + &length * Rational::new(thirds, 3))
    }
}

/// One agent's curve or scores, over a cell.
#[derive(Clone)]
struct Summand {
    agent: AgentId,
    subject: Subject,
    utility: Row,
    at_baseline: Option<Rational>,
}

/// Some outcomes, in terms of the values of the variables that have an axis.
#[derive(Clone)]
struct Cell {
    axes: usize,
    constraints: Vec<Row>,
    summands: Vec<Summand>,
}

impl Cell {
    fn sum(&self, weight: impl Fn(AgentId, Subject) -> Rational) -> Row {
        let weighted =
            self.summands.iter().map(|s| (weight(s.agent, s.subject), s)).filter(|(weight, _)| !weight.is_zero());
        let weighted = weighted.map(|(weight, summand)| summand.utility.mapped(&weight, &Rational::ZERO));
        weighted.fold(Row::constant(self.axes, Rational::ZERO), Row::plus)
    }

    fn utility(&self, agent: AgentId) -> Row {
        self.sum(|other, _| i32::from(other == agent).into())
    }

    /// Adds a constraint, and says whether the cell may still hold something.
    fn require(&mut self, row: Row) -> bool {
        if row.is_constant() {
            return row.constant.is_positive() || row.constant.is_zero() && !row.strict;
        }
        self.constraints.push(row);
        true
    }
}

pub struct BruteForce<'a> {
    setting: &'a Setting,
    pieces: Vec<Vec<Piece>>,
    /// Whether some variable is only sampled, so that suprema are lower bounds.
    is_sampled: bool,
}

impl<'a> BruteForce<'a> {
    /// `None` if the setting is too large.
    pub fn new(setting: &'a Setting) -> Option<Self> {
        let pieces: Vec<_> = setting.variables().map(|variable| pieces(setting, variable)).collect();
        let mut sizes = pieces.iter().map(Vec::len).chain(setting.issues().map(|issue| setting.options(issue).len()));
        let cells = sizes.try_fold(1, usize::checked_mul)?;
        let axes = pieces.iter().filter(|pieces| pieces.iter().any(|piece| piece.has_axis)).count();
        let is_sampled = setting.variables().any(|variable| match setting.domain(variable) {
            Domain::Whole => setting.max(variable).is_none(),
            domain => domain == Domain::Continuous && is_curved(setting, variable),
        });
        (cells <= MOST_CELLS && axes <= MOST_AXES).then_some(Self { setting, pieces, is_sampled })
    }

    /// The supremum of the sum of all curves, each times its weight.
    pub fn supremum(&self, weight: impl Fn(AgentId, Subject) -> Rational) -> Supremum {
        let mut best = Supremum::Empty;
        self.each_cell(&mut |cell| best = highest(&cell.constraints, cell.sum(&weight)).max(best.clone()));
        best
    }

    /// What a `supremum` that was found here says about the true one.
    pub fn truth(&self, supremum: Supremum) -> Truth {
        if self.is_sampled { Truth::between(supremum, Supremum::Infinite) } else { Truth::exactly(supremum) }
    }

    /// Whether some deal gives each of these agents more than this utility.
    pub fn can_exceed(&self, utilities: &[(AgentId, Rational)]) -> bool {
        let mut found = false;
        self.each_cell(&mut |cell| {
            let mut cell = cell.clone();
            let may_hold = utilities.iter().all(|(agent, utility)| cell.require(cell.utility(*agent).above(utility)));
            let anything = Row::constant(cell.axes, Rational::ZERO);
            found = found || may_hold && highest(&cell.constraints, anything) != Supremum::Empty;
        });
        found
    }

    /// Whether every deal gives the utilities of one of [`deals`](Self::deals).
    pub fn is_finite(&self) -> bool {
        !self.is_sampled && !self.pieces.iter().flatten().any(|piece| piece.has_axis)
    }

    /// The deals in which each variable is at the start of a piece, or at one of a few places along its axis.
    pub fn deals(&self) -> Vec<Deal> {
        let setting = self.setting;
        let values: Vec<Vec<_>> = self.pieces.iter().map(|all| all.iter().flat_map(Piece::places).collect()).collect();
        let deal = |(values, options): (Vec<&Rational>, _)| {
            let outcome = Outcome::with_choices(setting, values.into_iter().cloned().collect(), options).unwrap();
            Deal::new(setting, outcome).ok()
        };
        combinations(setting, &values).filter_map(deal).collect()
    }

    /// Whether at some feasible outcome some curve differs from its value at the baseline, or there is no baseline.
    pub fn has_nontrivial(&self) -> bool {
        let mut found = false;
        self.each_cell(&mut |cell| {
            let can_be_positive = |row| highest(&cell.constraints, row) > Supremum::reached(Rational::ZERO);
            let differs = |Summand { utility, at_baseline, .. }: &Summand| {
                at_baseline
                    .iter()
                    .any(|at| can_be_positive(utility.at_least(at)) || can_be_positive(utility.at_most(at)))
            };
            found = found
                || can_be_positive(Row::constant(cell.axes, Rational::ONE))
                    && (self.setting.baseline().is_none() || cell.summands.iter().any(differs));
        });
        found
    }

    /// Visits each choice of pieces and options, with all that makes an outcome there feasible.
    fn each_cell(&self, visit: &mut dyn FnMut(&Cell)) {
        for (pieces, options) in combinations(self.setting, &self.pieces) {
            let (cell, totals) = self.cell(&pieces, &options);
            self.add_totals(cell, &totals, visit);
        }
    }

    /// The cell without its totals, and these.
    fn cell(&self, pieces: &[&Piece], options: &[OptionId]) -> (Cell, Vec<Row>) {
        let (setting, baseline) = (self.setting, self.setting.baseline());
        let axes = pieces.iter().filter(|piece| piece.has_axis).count();
        let mut cell = Cell { axes, constraints: Vec::new(), summands: Vec::new() };
        let mut totals = vec![Row::constant(axes, Rational::ZERO); setting.totals().len()];
        let mut add = |total: TotalId, row| totals[total.index()] = totals[total.index()].clone().plus(row);
        let mut next_axis = 0..;
        for (variable, piece) in setting.variables().zip(pieces) {
            let mut x = Row::constant(axes, piece.start.clone());
            if let Some(axis) = piece.has_axis.then(|| next_axis.next()).flatten() {
                x.coefficients[axis] = Rational::ONE;
                cell.constraints.push(x.at_least(&piece.start));
                cell.constraints.extend(piece.end.iter().map(|end| x.below(end)));
            }
            cell.summands.extend(setting.terms_on(variable).map(|term| Summand {
                agent: term.agent,
                subject: Subject::Variable(variable),
                utility: along(&term.curve, &piece.start, &x),
                at_baseline: baseline.as_ref().map(|at| term.curve.value(&at[variable])),
            }));
            setting.parts_on(variable).for_each(|part| add(part.total, along(&part.curve, &piece.start, &x)));
        }
        for (issue, &option) in setting.issues().zip(options) {
            cell.summands.extend(setting.issue_terms_on(issue).map(|term| Summand {
                agent: term.agent,
                subject: Subject::Issue(issue),
                utility: Row::constant(axes, term.scores.value(option).clone()),
                at_baseline: baseline.as_ref().map(|at| term.scores.value(at.choice(issue)).clone()),
            }));
            for part in setting.issue_parts_on(issue) {
                add(part.total, Row::constant(axes, part.scores.value(option).clone()));
            }
        }
        (cell, totals)
    }

    /// Divides `cell` by the pieces of the last of `totals`, and goes on with the others.
    fn add_totals(&self, mut cell: Cell, totals: &[Row], visit: &mut dyn FnMut(&Cell)) {
        let setting = self.setting;
        let Some((sum, others)) = totals.split_last() else {
            let mut vetoes = setting.agents().filter(|&agent| setting.has_veto(agent));
            if vetoes.all(|agent| cell.require(cell.utility(agent).at_least(setting.reserve(agent)))) {
                visit(&cell);
            }
            return;
        };
        let total = TotalId::new(others.len());
        let min = setting.limit(total, Limit::Min).map(|min| sum.at_least(min));
        let max = setting.limit(total, Limit::Max).map(|max| sum.at_most(max));
        if !min.into_iter().chain(max).all(|row| cell.require(row)) {
            return;
        }
        let at_baseline = setting.baseline().map(|at| at.total(setting, total));
        let breakpoints = sorted(setting.total_terms_on(total).flat_map(|term| breakpoints(&term.curve)));
        for piece in 0..=breakpoints.len() {
            let (start, end) = (piece.checked_sub(1).map(|last| &breakpoints[last]), breakpoints.get(piece));
            let mut cell = cell.clone();
            if start.map(|x| sum.at_least(x)).into_iter().chain(end.map(|x| sum.below(x))).all(|row| cell.require(row))
            {
                let inside = if sum.is_constant() { sum.constant.clone() } else { start.cloned().unwrap_or_default() };
                cell.summands.extend(setting.total_terms_on(total).map(|term| Summand {
                    agent: term.agent,
                    subject: Subject::Total(total),
                    utility: along(&term.curve, &inside, sum),
                    at_baseline: at_baseline.as_ref().map(|at| term.curve.value(at)),
                }));
                self.add_totals(cell, others, visit);
            }
        }
    }
}

/// Each way to take one of its `choices` for every variable, and an option for every issue.
fn combinations<'a, T>(setting: &Setting, choices: &'a [Vec<T>]) -> impl Iterator<Item = (Vec<&'a T>, Vec<OptionId>)> {
    let sizes = choices.iter().map(Vec::len).chain(setting.issues().map(|issue| setting.options(issue).len()));
    (0..sizes.clone().product()).map(move |mut number: usize| {
        let mut places = sizes.clone().map(|size| {
            let place = number % size;
            number /= size;
            place
        });
        let taken = choices.iter().zip(&mut places).map(|(choices, place)| &choices[place]).collect();
        (taken, places.map(OptionId::new).collect())
    })
}

/// The curve's line at `start`, read at `x`.
fn along(curve: &Curve, start: &Rational, x: &Row) -> Row {
    let slope = if x.is_constant() { Rational::ZERO } else { curve.slope_above(start) };
    x.mapped(&slope, &(curve.value(start) - &slope * start))
}

fn breakpoints(curve: &Curve) -> impl Iterator<Item = Rational> {
    curve.points().iter().map(|point| point.x.clone())
}

fn sorted(values: impl Iterator<Item = Rational>) -> Vec<Rational> {
    values.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// The agents' curves on `variable`, and those that totals give for it.
fn curves(setting: &Setting, variable: VariableId) -> impl Iterator<Item = &Curve> {
    let in_totals = setting.parts_on(variable).filter(|part| !part.is_weight).map(|part| &part.curve);
    setting.terms_on(variable).map(|term| &term.curve).chain(in_totals)
}

/// Whether anything depends on `variable` through a curve that bends.
fn is_curved(setting: &Setting, variable: VariableId) -> bool {
    let on_totals = setting.parts_on(variable).flat_map(|part| setting.total_terms_on(part.total));
    curves(setting, variable).chain(on_totals.map(|term| &term.curve)).any(|curve| curve.bend() != 0)
}

fn pieces(setting: &Setting, variable: VariableId) -> Vec<Piece> {
    let max = setting.max(variable);
    if setting.domain(variable) == Domain::Whole {
        let last = max.map_or(LAST_WHOLE, |max| max.floor().to_i64().unwrap());
        return (0..=last).map(|x| Piece { start: x.into(), end: None, has_axis: false }).collect();
    }
    let has_slopes = !curves(setting, variable).all(Curve::is_steps);
    let is_sampled = has_slopes && is_curved(setting, variable);
    let samples = [1, 4, 8, 12, 16, 24, 32, 48, 160].map(|sixteenths| Rational::new(sixteenths, 16));
    let starts = curves(setting, variable).flat_map(breakpoints).chain([Rational::ZERO]);
    let starts = starts.chain(max.filter(|_| has_slopes).cloned()).chain(samples.into_iter().filter(|_| is_sampled));
    let starts = sorted(starts.filter(|start| max.is_none_or(|max| start <= max)));
    let piece = |(index, start): (usize, &Rational)| {
        let parts = setting.parts_on(variable).map(|part| &part.curve);
        let slopes = curves(setting, variable).chain(parts).any(|curve| !curve.slope_above(start).is_zero());
        let has_axis = has_slopes && slopes && !is_sampled && max != Some(start);
        Piece { start: start.clone(), end: starts.get(index + 1).cloned(), has_axis }
    };
    starts.iter().enumerate().map(piece).collect()
}
