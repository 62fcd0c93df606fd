//! One block's best reply in floats, within given cells.
//!
//! Each variable in turn goes to its best value, by Newton's method within a bracket. That alone would stall at a kink
//! or a limit of a total, so these are smoothed and priced by the method of multipliers.

use super::block::{Block, Link};
use super::form::{Cell, Form};
use super::function::{Kink, KinkKind, Margin};
use crate::failure::Failure;

/// Slopes that cancel to this share count as level, and moves below it as none.
pub(super) const LEVEL: f64 = 1e-14;
/// A variable keeps this share away from a step, so that its rounded value stays below it.
pub(super) const CLEARANCE: f64 = 1e-11;
/// On smooth curves, a step of Newton's below this share of the value is taken unchecked. Later passes mend it.
const TRUSTED: f64 = 0.05;
/// One step multiplies a value by no more than this, and adds 1.
const GROWTH: f64 = 4.0;
/// The most steps for one variable in one pass.
const STEPS: usize = 100;
/// A value beyond this is taken to grow for ever.
const ENDLESS: f64 = 1e50;

/// Where a block stands.
#[derive(Clone, Debug)]
pub(super) struct Stand {
    /// For each mover, its cell and its value.
    pub cells: Vec<usize>,
    pub values: Vec<f64>,
    /// For each care, the value of its row.
    pub rows: Vec<f64>,
    /// For each kink.
    pub multipliers: Vec<Multiplier>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Multiplier {
    pub price: f64,
    /// How fast the price changes as the row passes the kink.
    stiffness: f64,
    /// The kink, or for a limit a place just within it.
    aim: f64,
}

impl Multiplier {
    /// The price if the row were at `x`, and its derivative.
    fn at(&self, kink: &Kink, x: f64) -> (f64, f64) {
        let ((low, high), price) = (kink.prices(), self.price + self.stiffness * (self.aim - x));
        if low < price && price < high { (price, -self.stiffness) } else { (price.max(low).min(high), 0.0) }
    }
}

impl Cell {
    /// The least and the greatest value that a guess may have.
    pub fn range(&self) -> (f64, f64) {
        let (from, to) = (self.from.number.guess, self.to.as_ref().map_or(f64::INFINITY, |to| to.number.guess));
        (from, if self.is_open { (to * (1.0 - CLEARANCE)).max(from) } else { to })
    }
}

/// How a pass is made.
#[derive(Clone, Copy)]
pub(super) struct Manner {
    /// The share of its best move that a variable makes.
    pub damping: f64,
    /// Every slope is raised by this share of its size, so that each variable ends just past its best value.
    pub nudge: f64,
}

impl Block<'_> {
    pub fn cell<'f>(&self, form: &'f Form, stand: &Stand, mover: usize) -> &'f Cell {
        &form.cells[self.movers[mover].variable.index()][stand.cells[mover]]
    }

    /// Each kink, with the place of its care.
    pub fn all_kinks(&self) -> impl Iterator<Item = (usize, &Kink)> {
        let cares = self.cares.iter().enumerate();
        cares.flat_map(|(place, care)| care.function.kinks.iter().map(move |kink| (place, kink)))
    }

    /// Puts one mover in `cell` at `x`.
    pub fn place(&self, form: &Form, stand: &mut Stand, mover: usize, cell: usize, x: f64) {
        for (cell, x, sign) in [(stand.cells[mover], stand.values[mover], -1.0), (cell, x, 1.0)] {
            let column = &form.cells[self.movers[mover].variable.index()][cell].column;
            for link in &self.movers[mover].views[cell].links {
                stand.rows[link.care as usize] += sign * column[link.entry as usize].1.guess(x);
            }
        }
        stand.cells[mover] = cell;
        stand.values[mover] = x;
    }

    /// Scales each multiplier to the slopes and the rows' `sizes`. Limits are aimed at from `inset` times that size.
    pub fn tune(&self, stand: &mut Stand, sizes: &[f64], stiffness: f64, inset: f64) {
        if self.kinks == 0 {
            return;
        }
        // For each care, the slopes at stake for its variables, and the weights that these have in it.
        let mut sums = vec![(0.0, 0.0); self.cares.len()];
        for (mover, (&cell, &x)) in self.movers.iter().zip(stand.cells.iter().zip(&stand.values)) {
            let links = &mover.views[cell].links;
            let size = |link: &Link| {
                let margin = self.cares[link.care as usize].function.margin(stand.rows[link.care as usize]);
                margin.size * link.weight(x).abs()
            };
            let size: f64 = links.iter().map(size).filter(|size| *size < ENDLESS).sum();
            for link in links {
                sums[link.care as usize].0 += size;
                sums[link.care as usize].1 += link.weight(x).abs();
            }
        }
        let or_one = |scale: f64| if scale.is_normal() { scale } else { 1.0 };
        for ((place, kink), multiplier) in self.all_kinks().zip(&mut stand.multipliers) {
            let (care, (slopes, weights)) = (&self.cares[place], sums[place]);
            let length = sizes[care.row].max(kink.at.guess.abs());
            let is_equation = care.function.kinks.iter().filter(|other| other.at.guess == kink.at.guess).count() > 1;
            let (price, inwards) = match kink.kind {
                KinkKind::Fall(fall) => (fall.guess, 0.0),
                KinkKind::Min(_) => (slopes / weights, 1.0),
                KinkKind::Max(_) => (slopes / weights, -1.0),
            };
            multiplier.stiffness = stiffness * or_one(price) / or_one(length);
            multiplier.aim = kink.at.guess + if is_equation { 0.0 } else { inwards * inset * length };
        }
    }

    /// Moves each variable and then each multiplier once, and says whether any changed.
    pub fn pass(&self, form: &Form, stand: &mut Stand, manner: Manner) -> Result<bool, Failure> {
        let mut has_moved = false;
        for (place, mover) in self.movers.iter().enumerate() {
            let (links, x) = (&mover.views[stand.cells[place]].links, stand.values[place]);
            let best = self.best_value(stand, links, x, self.cell(form, stand, place).range(), manner.nudge);
            if best > ENDLESS {
                return Err(Failure::Unbounded(mover.variable));
            }
            let next = if manner.damping < 1.0 { x + manner.damping * (best - x) } else { best };
            links.iter().for_each(|link| stand.rows[link.care as usize] += link.change(x, next));
            stand.values[place] = next;
            has_moved |= (next - x).abs() > LEVEL * x;
        }
        for ((place, kink), multiplier) in self.all_kinks().zip(&mut stand.multipliers) {
            if self.cares[place].is_sloped {
                let (price, _) = multiplier.at(kink, stand.rows[place]);
                has_moved |= (price - multiplier.price).abs() > LEVEL * price.abs();
                multiplier.price = price;
            }
        }
        Ok(has_moved)
    }

    /// The derivatives of the utility in one variable, if that went from `x` to `y`.
    #[inline]
    fn margin(&self, stand: &Stand, links: &[Link], x: f64, y: f64) -> Margin {
        let mut sum = Margin::default();
        for link in links {
            let (care, row) = (&self.cares[link.care as usize], stand.rows[link.care as usize] + link.change(x, y));
            let mut margin = care.function.margin(row);
            for (kink, multiplier) in care.function.kinks.iter().zip(&stand.multipliers[care.first_kink..]) {
                let (price, curvature) = multiplier.at(kink, row);
                margin.add(price, curvature);
            }
            let weight = link.weight(y);
            sum.slope += margin.slope * weight;
            sum.curvature += margin.curvature * weight * weight + 2.0 * margin.slope * link.bend;
            sum.size += margin.size * weight.abs();
        }
        sum
    }

    fn best_value(&self, stand: &Stand, links: &[Link], x: f64, (from, to): (f64, f64), nudge: f64) -> f64 {
        let trusted = if self.kinks == 0 { TRUSTED } else { LEVEL };
        // The values at which it was seen to rise and to fall.
        let (mut low, mut high, mut y) = (None, None, x);
        for _ in (0..STEPS).take_while(|_| from < to) {
            let Margin { slope, curvature, size } = self.margin(stand, links, x, y);
            let slope = slope + nudge * size;
            if slope.abs() <= f64::EPSILON * size {
                break;
            }
            if slope > 0.0 {
                low = Some(y)
            } else {
                high = Some(y)
            }
            let furthest = GROWTH * y + 1.0;
            let newton = (y - slope / curvature).min(furthest);
            let is_inside = curvature < 0.0 && low.unwrap_or(from) <= newton && newton <= high.unwrap_or(to);
            let next = match (low, high) {
                _ if is_inside && (newton - y).abs() <= trusted * y => return newton,
                _ if is_inside && Some(newton) != low && Some(newton) != high => newton,
                (Some(low), Some(high)) => f64::midpoint(low, high),
                (None, _) => from,
                (_, None) => to.min(furthest),
            };
            if next == y {
                break;
            }
            y = next;
        }
        y
    }
}

impl Link {
    fn weight(&self, x: f64) -> f64 {
        self.slope + 2.0 * self.bend * x
    }

    fn change(&self, from: f64, to: f64) -> f64 {
        (self.slope + self.bend * (from + to)) * (to - from)
    }
}
