//! Sparse rows of rationals, and the units in which they are whole.

use crate::{Rational, Total};

/// The entries of a row, each with its column. No column comes twice.
pub type Row = Vec<(usize, Rational)>;

/// Divides `entries` by the greatest number that leaves them whole, and returns it. If all are 0, that is 1.
pub fn make_whole(entries: &mut Row) -> Rational {
    let unit = common_unit(entries.iter().map(|(_, entry)| entry));
    if unit != Rational::ONE {
        entries.iter_mut().for_each(|(_, entry)| *entry /= &unit);
    }
    unit
}

/// `value / unit`, where the unit is usually 1.
pub(super) fn in_units(value: &Rational, unit: &Rational) -> Rational {
    if *unit == Rational::ONE { value.clone() } else { value / unit }
}

pub(super) fn common_unit<'a>(numbers: impl Iterator<Item = &'a Rational>) -> Rational {
    let unit = numbers.fold(Rational::ZERO, |unit, number| unit.gcd(number));
    if unit.is_zero() { Rational::ONE } else { unit }
}

/// `start - row · x`.
pub(super) fn remainder(start: &Rational, row: &Row, x: &[Rational]) -> Rational {
    let is_long = |(column, _): &&(usize, Rational)| x[*column].to_words().is_none();
    // A long number times a short one, plus a short one, is reduced by gcds with short numbers alone. In a `Total`, it
    // would take one of two long numbers. So a lone long term is kept apart.
    let mut long = row.iter().filter(is_long);
    let apart = long.next().filter(|_| long.next().is_none());
    let mut sum = Total::default();
    for (column, entry) in row {
        if !x[*column].is_zero() && apart.is_none_or(|(apart, _)| apart != column) {
            sum.add_product(&-entry, &x[*column]);
        }
    }
    let rest = start + sum.value();
    match apart {
        Some((column, entry)) => rest - entry * &x[*column],
        None => rest,
    }
}

/// The `width` columns of `rows`.
pub fn transposed(rows: &[Row], width: usize) -> Vec<Row> {
    let mut columns = vec![Vec::new(); width];
    for (index, row) in rows.iter().enumerate() {
        row.iter().for_each(|(column, entry)| columns[*column].push((index, entry.clone())));
    }
    columns
}
