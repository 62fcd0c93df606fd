//! Scaling by powers of two, which loses no digits.
//!
//! HiGHS's tolerances are absolute, and it drops tiny entries and refuses huge ones. So entries, bounds and costs are all
//! brought near 1, whatever units the setting is in.

use super::definition::{Bounds, Floats};

/// How often rows and columns are scaled by the geometric mean of their extreme entries, before their greatest is made 1.
const GEOMETRIC_PASSES: usize = 4;
/// No cost, and no bound that forces a row away from 0, is left above 2 to this power. Beyond it, rounding errors would
/// approach HiGHS's tolerances.
const GREATEST: i64 = 12;

/// The exponents of the powers of two that a program has been divided by.
pub(crate) struct Scaling {
    pub rows: Vec<i64>,
    /// A column's entries and cost are divided, so its values are multiplied.
    pub columns: Vec<i64>,
    pub objective: i64,
}

/// `number / 2^exponent`.
#[inline]
pub(crate) fn shifted(number: f64, exponent: i64) -> f64 {
    let power = |exponent: i64| f64::from_bits(((1023 - exponent.clamp(-1000, 1000)) as u64) << 52);
    // Two factors, since one power of two could overflow where the product does not.
    number * power(exponent / 2) * power(exponent - exponent / 2)
}

/// The exponent of the greatest power of two that is at most the size of `number`.
#[inline]
fn magnitude(number: f64) -> i64 {
    (number.abs().to_bits() >> 52) as i64 - 1023
}

/// The least and the greatest of some exponents.
#[derive(Clone, Copy)]
struct Spread {
    least: i64,
    most: i64,
}

impl Spread {
    const EMPTY: Self = Self { least: i64::MAX, most: i64::MIN };

    fn with(self, exponent: i64) -> Self {
        Self { least: self.least.min(exponent), most: self.most.max(exponent) }
    }

    /// The exponent to divide by.
    fn centre(self, is_geometric: bool) -> i64 {
        match is_geometric {
            _ if self.least > self.most => 0,
            true => (self.least + self.most) / 2,
            false => self.most,
        }
    }
}

fn mean(exponents: impl Iterator<Item = i64>) -> i64 {
    let (sum, count) = exponents.fold((0, 0), |(sum, count), exponent| (sum + exponent, count + 1));
    sum / i64::max(count, 1)
}

impl Floats {
    /// Scales the program, and says how.
    pub fn scale(&mut self) -> Scaling {
        let mut scaling =
            Scaling { rows: vec![0; self.rows.len()], columns: vec![0; self.columns.len()], objective: 0 };
        for pass in 0..=GEOMETRIC_PASSES {
            self.balance(&mut scaling, pass < GEOMETRIC_PASSES);
        }
        self.centre_bounds(&mut scaling);
        let costs = self.costs.iter().zip(&scaling.columns).filter(|(cost, _)| **cost != 0.0);
        let costs = costs.map(|(cost, shift)| magnitude(*cost) - shift);
        scaling.objective = costs.clone().max().map_or(0, |most| mean(costs).max(most - GREATEST));
        self.divide_by(&scaling);
        scaling
    }

    /// Chooses the rows' exponents for the columns', and then the columns' for those.
    fn balance(&self, scaling: &mut Scaling, is_geometric: bool) {
        let mut spreads = vec![Spread::EMPTY; self.rows.len()];
        for (column, shift) in scaling.columns.iter().enumerate() {
            self.column(column).for_each(|(row, entry)| spreads[row] = spreads[row].with(magnitude(entry) - shift));
        }
        scaling.rows = spreads.into_iter().map(|spread| spread.centre(is_geometric)).collect();
        for (column, shift) in scaling.columns.iter_mut().enumerate() {
            let exponents = self.column(column).map(|(row, entry)| magnitude(entry) - scaling.rows[row]);
            *shift = exponents.fold(Spread::EMPTY, Spread::with).centre(is_geometric);
        }
    }

    /// Moves the rows one way and the columns the other, which leaves the entries alone, until the bounds are about 1.
    fn centre_bounds(&self, scaling: &mut Scaling) {
        let sizes =
            |bounds: &Bounds| [bounds.lower, bounds.upper].into_iter().filter(|end| end.is_normal()).map(magnitude);
        let of_rows =
            self.rows.iter().zip(&scaling.rows).flat_map(|(row, shift)| sizes(row).map(move |size| size - shift));
        let of_columns = self.columns.iter().zip(&scaling.columns);
        let of_columns = of_columns.flat_map(|(column, shift)| sizes(column).map(move |size| size + shift));
        let forced = self.rows.iter().map(|row| row.lower.max(-row.upper)).zip(&scaling.rows);
        let forced = forced.filter(|(size, _)| *size > 0.0).map(|(size, shift)| magnitude(size) - shift);
        let typical = forced.fold(mean(of_rows.chain(of_columns)), |typical, size| typical.max(size - GREATEST));
        scaling.rows.iter_mut().for_each(|shift| *shift += typical);
        scaling.columns.iter_mut().for_each(|shift| *shift -= typical);
    }

    fn divide_by(&mut self, scaling: &Scaling) {
        let divided =
            |bounds: Bounds, shift| Bounds { lower: shifted(bounds.lower, shift), upper: shifted(bounds.upper, shift) };
        self.rows.iter_mut().zip(&scaling.rows).for_each(|(row, &shift)| *row = divided(*row, shift));
        for (column, &shift) in scaling.columns.iter().enumerate() {
            self.columns[column] = divided(self.columns[column], -shift);
            self.costs[column] = shifted(self.costs[column], shift + scaling.objective);
            for at in self.span(column) {
                self.entries[at] = shifted(self.entries[at], shift + scaling.rows[self.indices[at] as usize]);
            }
        }
    }
}
