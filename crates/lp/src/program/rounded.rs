//! An exact program in floating point.

use concessions_model::Rational;

use super::definition::{Program, Range};
use super::float::{Bounds, Floats, Scaling, shifted};

/// `number / 2^exponent`, also where `number` itself is beyond the range of a float.
fn to_float(number: &Rational, exponent: i64) -> f64 {
    match number.to_words() {
        Some(_) => shifted(number.to_f64(), exponent),
        None => concessions_math::Estimate::of(number).to_f64(exponent),
    }
}

/// As [`to_float`], but finite however large it is.
fn to_finite(number: &Rational, exponent: i64) -> f64 {
    /// It leaves room for further scaling.
    const HUGE: f64 = 1e150;
    to_float(number, exponent).clamp(-HUGE, HUGE)
}

impl Program {
    /// The program in floats, scaled so that the greatest entry of each row and column, and the greatest cost, are near 1.
    pub(super) fn rounded(&self) -> (Floats, Scaling) {
        let scaling = self.equilibration();
        let row = |(row, &shift): (usize, &i64)| Bounds {
            lower: -to_finite(&self.constants[row], shift),
            upper: self.caps[row].as_ref().map_or(f64::INFINITY, |cap| to_finite(&(cap - &self.constants[row]), shift)),
        };
        let mut floats = Floats::new(scaling.rows.iter().enumerate().map(row).collect(), self.entries.len());
        for (index, (column, &shift)) in self.columns.iter().zip(&scaling.columns).enumerate() {
            let upper = match column.range {
                Range::Unit => to_finite(&Rational::ONE, -shift),
                Range::Unlimited => f64::INFINITY,
            };
            let entries =
                self.column(index).iter().map(|(row, entry)| (*row, to_float(entry, scaling.rows[*row] + shift)));
            floats.add_column(to_float(&column.cost, scaling.objective + shift), Bounds::up_to(upper), entries);
        }
        (floats, scaling)
    }

    pub(super) fn equilibration(&self) -> Scaling {
        let mut rows = vec![None; self.constants.len()];
        for (row, entry) in &self.entries {
            rows[*row] = rows[*row].max(Some(entry.magnitude()));
        }
        let rows: Vec<i64> = rows.into_iter().map(Option::unwrap_or_default).collect();
        let size = |column| self.column(column).iter().map(|(row, entry)| entry.magnitude() - rows[*row]).max();
        let columns: Vec<_> = (0..self.columns.len()).map(|column| size(column).unwrap_or(0)).collect();
        let costly = self.columns.iter().zip(&columns).filter(|(column, _)| !column.cost.is_zero());
        let objective = costly.map(|(column, size)| column.cost.magnitude() - size).max().unwrap_or(0);
        Scaling { rows, columns, objective }
    }
}
