//! A concave program over some ranges, with a column for each piece of each quantity.
//!
//! Every function is concave, so using a quantity's columns out of order helps no row.

use concessions_model::Rational;

use super::Range;
use super::floats::{Bend, Floats, Quantity, Row, envelope};

/// What floats can resolve, as a share of a sum's size.
pub(super) const RESOLUTION: f64 = 1e-14;
/// A column that is this many times as long as its value is as good as endless.
pub(super) const ENDLESS: f64 = 1e4;

/// What a column adds to a row, when `y` of it is used: `slope·y`, and the change in `bend` from its start.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub row: usize,
    pub slope: f64,
    pub bend: Bend,
}

pub(super) struct Column {
    pub quantity: usize,
    pub start: f64,
    /// Positive, and perhaps infinite.
    pub length: f64,
    pub entries: std::ops::Range<usize>,
}

pub(super) struct Relaxation<'a> {
    pub rows: &'a [Row],
    /// Each row less its floor, and then the objective, when no column is used.
    pub constants: Vec<f64>,
    pub columns: Vec<Column>,
    pub entries: Vec<Entry>,
    /// Each quantity's least value.
    pub mins: Vec<f64>,
}

impl<'a> Relaxation<'a> {
    /// Curves that bend upwards become chords, or tangents if there are values for those. `None` if a chord has no end.
    pub fn new(floats: &'a Floats, ranges: &[Range], tangents_at: Option<&[f64]>) -> Option<Self> {
        let constants = floats.rows.iter().map(|row| -row.floor).chain([floats.constant]).collect();
        let mins = ranges.iter().map(|range| range.min.to_f64()).collect();
        let mut relaxation = Self { rows: &floats.rows, constants, columns: Vec::new(), entries: Vec::new(), mins };
        for (index, (quantity, range)) in floats.quantities.iter().zip(ranges).enumerate() {
            relaxation.add(index, quantity, range, tangents_at.map(|values| values[index]))?;
        }
        Some(relaxation)
    }

    fn add(&mut self, index: usize, quantity: &Quantity, range: &Range, tangent_at: Option<f64>) -> Option<()> {
        let (min, max) = (self.mins[index], range.max.as_ref().map_or(f64::INFINITY, Rational::to_f64));
        let pieces = quantity.pieces(range);
        // For each function, its entry on each piece.
        let (mut entries, mut hull) = (Vec::with_capacity(quantity.functions.len() * pieces.len()), Vec::new());
        for (place, function) in quantity.functions.iter().enumerate() {
            envelope(quantity, place, pieces.clone(), [min, max], &mut hull);
            let at_min = function.bend.at(min)[0];
            let (at_min, slope, bend) = match tangent_at {
                _ if !function.bend.is_convex() || min >= max => (at_min, 0.0, function.bend),
                Some(x) => {
                    let [value, slope, _] = function.bend.at(x);
                    (value + slope * (min - x), slope, Bend::None)
                }
                None if max.is_finite() => (at_min, (function.bend.at(max)[0] - at_min) / (max - min), Bend::None),
                None => return None,
            };
            self.constants[function.row] += hull[0].at_start + at_min;
            entries.extend(hull.iter().map(|line| Entry { row: function.row, slope: line.slope + slope, bend }));
        }
        for (place, piece) in pieces.clone().enumerate() {
            let start = quantity.starts[piece].max(min);
            let length = if piece + 1 < pieces.end { quantity.starts[piece + 1] } else { max } - start;
            let own = entries.iter().skip(place).step_by(pieces.len());
            let own = own.filter(|entry| entry.slope != 0.0 || entry.bend != Bend::None);
            // A piece that helps no row is never used, and nor is any after it.
            if length <= 0.0 || own.clone().all(|entry| entry.slope + entry.bend.at(start)[1] <= 0.0) {
                continue;
            }
            let first = self.entries.len();
            self.entries.extend(own);
            self.columns.push(Column { quantity: index, start, length, entries: first..self.entries.len() });
        }
        Some(())
    }
}
