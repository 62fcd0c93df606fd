//! A variable with many pieces, divided into a few cells.

use std::collections::BTreeMap;

use concessions_model::{Curve, Rational, VariableId};

use crate::compile::{Measure, Model, Pieces, Side, has_step_at};
use crate::run::Meter;

/// How many cells a variable has at first, and how many each is divided into.
const FIRST_CELLS: usize = 16;
const PARTS: usize = 8;
/// The objective's ceilings are whole multiples of a unit that is this many bits below its largest term.
const CEILING_BITS: i64 = 40;
/// A slope in that unit is fine enough for a range of this many bits. For a longer one the unit is finer.
const RANGE_BITS: i64 = 20;
/// The work of reading one curve at one value.
const READING: usize = 400;

/// A run of pieces.
enum Cell {
    /// One level stands for them, at which every row has the most that it has anywhere in them. `peak` is the piece
    /// with the highest ceiling.
    Rough { peak: usize },
    /// One piece as it is. The objective at its start, just below its end and at its end is worked out once, since
    /// a sum of thousands of fractions is long.
    Exact(Option<Box<[Rational; 3]>>),
}

pub(super) struct Axis {
    variable: VariableId,
    starts: Vec<Rational>,
    /// For each piece but the last, a short number that the objective does not exceed on it.
    ceilings: Vec<Rational>,
    /// By their first pieces. The last piece, which may be endless, is always exact.
    cells: BTreeMap<usize, Cell>,
}

impl Axis {
    /// `starts` are those of the variable's pieces. `None` if `meter` stops.
    pub fn new(model: &Model, variable: VariableId, starts: Vec<Rational>, meter: &mut Meter) -> Option<Self> {
        let last = starts.len() - 1;
        let ceilings = ceilings(model, variable, &starts, meter)?;
        let mut axis = Self { variable, starts, ceilings, cells: BTreeMap::from([(last, Cell::Exact(None))]) };
        axis.divide(0..last, FIRST_CELLS);
        Some(axis)
    }

    fn divide(&mut self, pieces: std::ops::Range<usize>, parts: usize) {
        let length = pieces.len().div_ceil(parts).max(1);
        for first in pieces.clone().step_by(length) {
            let cell = first..pieces.end.min(first + length);
            let peak = cell.rev().max_by_key(|&piece| &self.ceilings[piece]).unwrap_or(first);
            self.cells.insert(first, Cell::Rough { peak });
        }
    }

    /// The piece after the cell that starts with `first`, unless that is the last.
    fn end(&self, first: usize) -> Option<usize> {
        self.cells.range(first + 1..).next().map(|(&end, _)| end)
    }

    /// Makes the cell that holds `x` finer, unless it is exact. Returns its most promising value if it was not.
    pub fn refine(&mut self, x: &Rational) -> Option<Rational> {
        let piece = self.starts.partition_point(|start| start <= x) - 1;
        let (&first, &Cell::Rough { peak }) = self.cells.range(..=piece).next_back()? else { return None };
        match self.end(first)? {
            end if end == first + 1 => _ = self.cells.insert(first, Cell::Exact(None)),
            end => self.divide(first..end, PARTS),
        }
        Some(self.starts[peak].clone())
    }

    /// Adds a level for each rough cell, and the levels of each exact one. `None` if `meter` stops.
    pub fn build(&mut self, model: &Model, pieces: &mut Pieces, meter: &mut Meter) -> Option<()> {
        let Self { variable, starts, ceilings, cells } = self;
        let terms = model.flat.terms_on(*variable).len();
        let mut cells = cells.iter_mut().peekable();
        while let Some((&first, cell)) = cells.next() {
            let start = &starts[first];
            let end = cells.peek().map(|(end, _)| &starts[**end]);
            if meter.spend(READING * pieces.width()) {
                return None;
            }
            let worths = match cell {
                Cell::Rough { peak } => {
                    pieces.stand_in(start, ceilings[*peak].clone(), |curve| most(curve, start, end.unwrap_or(start)));
                    continue;
                }
                Cell::Exact(Some(worths)) => worths,
                Cell::Exact(unknown) => {
                    let mut worth = |x, side| (!meter.spend(READING * terms)).then(|| model.worth(*variable, x, side));
                    let at_start = worth(start, Side::At)?;
                    let at_end = end.map_or(Some(Rational::ZERO), |end| worth(end, Side::At))?;
                    let steps_at = |end: &&Rational| model.flat.terms_on(*variable).any(|t| has_step_at(&t.curve, end));
                    let below_end = end.filter(steps_at).map_or(Some(at_end.clone()), |end| worth(end, Side::Below))?;
                    unknown.insert(Box::new([at_start, below_end, at_end]))
                }
            };
            let [at_start, below_end, at_end] = (**worths).clone();
            pieces.start(start, at_start);
            match end {
                Some(end) => _ = pieces.follow(start, end, [below_end, at_end]),
                None if model.range(*variable).max.is_none() => pieces.follow_for_ever(start),
                None => {}
            }
        }
        Some(())
    }
}

/// The least value that `curve` does not exceed from `start` to just below `end`.
fn most(curve: &Curve, start: &Rational, end: &Rational) -> Rational {
    let points = curve.points();
    let [after_start, before_end] = [start, end].map(|x| points.partition_point(|point| point.x < *x));
    let at_ends = curve.value(start).max(curve.value_below(end));
    points[after_start..before_end].iter().map(|point| &point.utility).fold(&at_ends, Ord::max).clone()
}

/// Sweeps along the pieces once, with every jump and slope rounded up.
fn ceilings(model: &Model, variable: VariableId, starts: &[Rational], meter: &mut Meter) -> Option<Vec<Rational>> {
    if model.measure == Measure::Nontriviality {
        return Some(vec![Rational::ONE; starts.len() - 1]);
    }
    let largest = |(weight, curve): (&Rational, &Curve)| {
        curve.points().iter().map(|point| point.utility.magnitude() + weight.magnitude()).max()
    };
    let largest = model.weighted_curves(variable).filter_map(largest).max().unwrap_or(0);
    let extra = (starts[starts.len() - 1].magnitude() - RANGE_BITS).max(0);
    let scale = Rational::power_of_two(CEILING_BITS + extra - largest);

    let mut jumps = vec![Rational::ZERO; starts.len()];
    let mut bends = jumps.clone();
    for (weight, curve) in model.weighted_curves(variable) {
        let factor = weight * &scale;
        let scaled = |number: Rational| (number * &factor).ceil();
        jumps[0] += scaled(curve.value(&starts[0]));
        let mut slope = scaled(curve.slope_above(&starts[0]));
        bends[0] += &slope;
        for point in curve.points() {
            let Ok(piece @ 1..) = starts.binary_search(&point.x) else { continue };
            if curve.is_steps() {
                jumps[piece] += scaled(&point.utility - curve.value_below(&point.x));
            } else {
                let next = scaled(curve.slope_above(&point.x));
                bends[piece] += &next - std::mem::replace(&mut slope, next.clone());
            }
        }
        if meter.spend(2 * READING * (curve.points().len() + 1)) {
            return None;
        }
    }
    let unit = Rational::ONE / scale;
    let mut value = Rational::ZERO;
    let mut slope = Rational::ZERO;
    let sweep = |((ends, jump), bend): ((&[Rational], Rational), Rational)| {
        slope += bend;
        let at_start = &value + jump;
        value = &at_start + (&slope * (&ends[1] - &ends[0])).ceil();
        (!meter.spend(READING)).then(|| (&at_start).max(&value) * &unit)
    };
    starts.windows(2).zip(jumps).zip(bends).map(sweep).collect()
}
