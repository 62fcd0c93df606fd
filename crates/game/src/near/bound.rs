//! Proven bounds on what a block could gain, in intervals of integers.
//!
//! A concave function lies below its tangent at any point, and a kink below any line through it whose slope is one of its
//! prices. With those in their place, the utility is a sum over the variables, each of which is bounded over its own cell.

use std::cmp::Ordering;

use super::block::Block;
use super::climb::Stand;
use super::form::Form;
use super::short::Short;
use crate::estimate::Estimate;

/// A block at short values.
pub(super) struct Position<'s> {
    /// It has the cells and the multipliers.
    pub stand: &'s Stand,
    pub values: Vec<Estimate>,
    /// For each care.
    pub rows: Vec<Estimate>,
}

/// What a block has at a position.
pub(super) struct Appraisal {
    pub utility: Estimate,
    /// No values in the same cells that keep the limits bring more than this on top.
    pub headroom: Estimate,
    /// The sum of the sizes of all that makes up the utility.
    pub stakes: f64,
}

impl Block<'_> {
    /// `stand` rounded, while all other blocks stay as they are in `known`.
    pub fn moved<'s>(&self, form: &Form, known: &Position, stand: &'s Stand) -> Position<'s> {
        let round = |mover| {
            let cell = self.cell(form, stand, mover);
            Short::near(stand.values[mover], cell).estimate(cell)
        };
        let values: Vec<_> = (0..self.movers.len()).map(round).collect();
        let mut rows = known.rows.clone();
        for (place, mover) in self.movers.iter().enumerate() {
            for (at, x, sign) in
                [(known.stand, known.values[place], -Estimate::ONE), (stand, values[place], Estimate::ONE)]
            {
                let column = &self.cell(form, at, place).column;
                for link in &mover.views[at.cells[place]].links {
                    let row = &mut rows[link.care as usize];
                    let (number, part) = &column[link.entry as usize];
                    // A variable's own row is set afresh, so that 0 is known to be 0.
                    *row = if *number == mover.variable.index() { x } else { *row + sign * part.at(x) };
                }
            }
        }
        Position { stand, values, rows }
    }

    /// Whether the cells of `position` surely break a limit, whatever the values within them.
    pub fn is_barred(&self, position: &Position) -> bool {
        let mut fixed = self.all_kinks().filter(|(place, _)| !self.cares[*place].is_sloped);
        fixed.any(|(place, kink)| {
            kink.excess(position.rows[place]).is_some_and(|(_, excess)| excess.sign() == Some(Ordering::Greater))
        })
    }

    pub fn appraise(&self, form: &Form, position: &Position) -> Appraisal {
        let Position { stand, values, rows } = position;
        let mut appraisal = Appraisal { utility: Estimate::ZERO, headroom: Estimate::ZERO, stakes: 0.0 };
        let mut prices = Vec::with_capacity(rows.len());
        for (care, &row) in self.cares.iter().zip(rows) {
            let (value, mut price) = care.function.at(row);
            appraisal.add(value);
            let kinks = care.function.kinks.iter().zip(&stand.multipliers[care.first_kink..]);
            for (kink, multiplier) in kinks.filter(|_| care.is_sloped) {
                let its_price = kink.price(multiplier.price);
                appraisal.headroom = appraisal.headroom + its_price * (row - kink.at.sure) - kink.value(row);
                price += its_price;
            }
            prices.push(price);
        }
        for (place, (mover, &x)) in self.movers.iter().zip(values).enumerate() {
            let (cell, view) = (self.cell(form, stand, place), &mover.views[stand.cells[place]]);
            appraisal.add(view.worth);
            if cell.to.as_ref().is_some_and(|to| to.exact == cell.from.exact) {
                continue;
            }
            let (mut slope, mut bend) = (Estimate::ZERO, Estimate::ZERO);
            for link in &view.links {
                let (price, part) = (prices[link.care as usize], &cell.column[link.entry as usize].1);
                if !part.is_constant() {
                    slope += price * part.slope_at(x);
                    bend += price * part.bend.sure;
                }
            }
            let down = most_within(-slope, bend, Some(x - cell.from.number.sure));
            let up = most_within(slope, bend, cell.to.as_ref().map(|to| to.number.sure - x));
            appraisal.headroom += down.max(up);
        }
        appraisal
    }
}

impl Appraisal {
    fn add(&mut self, worth: Estimate) {
        self.utility += worth;
        self.stakes += worth.guess().abs();
    }
}

/// A bound on `slope·d + bend·d²`, for d from 0 to `room`.
fn most_within(slope: Estimate, bend: Estimate, room: Option<Estimate>) -> Estimate {
    match room {
        _ if slope.is_at_most_zero() && bend.is_at_most_zero() => Estimate::ZERO,
        Some(room) => (slope.max(Estimate::ZERO) + bend.max(Estimate::ZERO) * room) * room,
        None => Estimate::LOST,
    }
}
