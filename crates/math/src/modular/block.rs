//! One block on the diagonal of a block triangular matrix.

use concessions_base::Stop;

use super::factors::{Factors, Pivoting};
use super::rows::{Row, in_units, make_whole, transposed};
use super::stopped::{Stopped, poll};
use super::triangular::Pairs;
use super::{Prime, lifting};
use crate::Rational;

/// A nonsingular square block. Its vectors are in the order of its pairs.
pub(super) struct Block {
    pub pairs: Pairs,
    entries: Entries,
}

enum Entries {
    One(Rational),
    /// By rows. Lifting takes time quadratic in the length of the numbers, which two equations do not need.
    Four(Box<[[Rational; 2]; 2]>),
    Many(Box<Kernel>),
}

/// A block that is solved by lifting.
struct Kernel {
    /// The rows, each divided by its unit to make it whole.
    rows: Vec<Row>,
    units: Vec<Rational>,
    factors: Factors,
}

impl Block {
    /// The block of `matrix` at `pairs`, unless it is singular modulo `prime`. `place` gives a column's place in the block.
    pub fn new(
        matrix: &[Row],
        pairs: Pairs,
        place: impl Fn(usize) -> Option<usize>,
        prime: Prime,
        stop: &Stop,
    ) -> Result<Option<Self>, Stopped> {
        let entry = |row: usize, column: usize| {
            matrix[row].iter().find(|entry| entry.0 == column).map_or(Rational::ZERO, |entry| entry.1.clone())
        };
        let entries = match pairs[..] {
            [(row, column)] => Some(Entries::One(entry(row, column))),
            [(top, left), (bottom, right)] => {
                let entries = [top, bottom].map(|row| [entry(row, left), entry(row, right)]);
                (!determinant(&entries).is_zero()).then(|| Entries::Four(Box::new(entries)))
            }
            _ => {
                let inside = |(column, entry): &(usize, Rational)| Some((place(*column)?, entry.clone()));
                let rows = pairs.iter().map(|&(row, _)| matrix[row].iter().filter_map(inside).collect());
                Kernel::new(rows.collect(), prime, stop)?.map(|kernel| Entries::Many(Box::new(kernel)))
            }
        };
        Ok(entries.map(|entries| Self { pairs, entries }))
    }

    /// The `x` with `block · x = right`.
    pub fn solve(&self, right: Vec<Rational>, stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        match &self.entries {
            _ if right.iter().all(Rational::is_zero) => Ok(right),
            Entries::One(entry) => Ok(divided(right, entry)),
            Entries::Four(entries) => Ok(by_cramers_rule(entries, &right)),
            Entries::Many(kernel) => kernel.solve(&right, stop),
        }
    }

    /// The `y` with `y · block = right`.
    pub fn solve_transposed(&self, right: Vec<Rational>, stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        match &self.entries {
            _ if right.iter().all(Rational::is_zero) => Ok(right),
            Entries::One(entry) => Ok(divided(right, entry)),
            Entries::Four(entries) => {
                let [[a, b], [c, d]] = (**entries).clone();
                Ok(by_cramers_rule(&[[a, c], [b, d]], &right))
            }
            Entries::Many(kernel) => kernel.solve_transposed(&right, stop),
        }
    }
}

fn divided(mut right: Vec<Rational>, entry: &Rational) -> Vec<Rational> {
    if *entry != Rational::ONE {
        right[0] /= entry;
    }
    right
}

fn determinant([[a, b], [c, d]]: &[[Rational; 2]; 2]) -> Rational {
    a * d - b * c
}

fn by_cramers_rule(entries: &[[Rational; 2]; 2], right: &[Rational]) -> Vec<Rational> {
    let [[a, b], [c, d]] = entries;
    let determinant = determinant(entries);
    vec![(d * &right[0] - b * &right[1]) / &determinant, (a * &right[1] - c * &right[0]) / determinant]
}

impl Kernel {
    fn new(mut rows: Vec<Row>, prime: Prime, stop: &Stop) -> Result<Option<Self>, Stopped> {
        let units = rows.iter_mut().map(|row| poll(stop).map(|()| make_whole(row))).collect::<Result<_, _>>()?;
        let factors = Factors::new(&rows, rows.len(), Pivoting::Anywhere, prime, usize::MAX, stop)?;
        let rank = factors.pivots().len();
        Ok((rank == rows.len()).then_some(Self { rows, units, factors }))
    }

    fn solve(&self, right: &[Rational], stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        let right = self.in_units(right, stop)?;
        lifting::solve(&self.rows, &right, self.factors.prime, &|right| self.factors.solve(right), stop)
    }

    fn solve_transposed(&self, right: &[Rational], stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        let columns = transposed(&self.rows, self.rows.len());
        let solve_modular = |right| self.factors.solve_transposed(right);
        self.in_units(&lifting::solve(&columns, right, self.factors.prime, &solve_modular, stop)?, stop)
    }

    fn in_units(&self, values: &[Rational], stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        values.iter().zip(&self.units).map(|(value, unit)| poll(stop).map(|()| in_units(value, unit))).collect()
    }
}
