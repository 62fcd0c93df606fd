//! Sparse rows of rationals, and the units in which they are whole.

use crate::Rational;

/// The entries of a row, each with its column. No column comes twice.
pub type Row = Vec<(usize, Rational)>;

/// Divides `entries` by the greatest number that leaves them whole, and returns it. If all are 0, that is 1.
pub fn make_whole(entries: &mut Row) -> Rational {
    let unit = common_unit(entries);
    if unit != Rational::ONE {
        entries.iter_mut().for_each(|(_, entry)| *entry /= &unit);
    }
    unit
}

/// `value / unit`, where the unit is usually 1.
pub(super) fn in_units(value: &Rational, unit: &Rational) -> Rational {
    if *unit == Rational::ONE { value.clone() } else { value / unit }
}

pub(super) fn common_unit(entries: &[(usize, Rational)]) -> Rational {
    let unit = entries.iter().fold(Rational::ZERO, |unit, (_, entry)| unit.gcd(entry));
    if unit.is_zero() { Rational::ONE } else { unit }
}

/// The `width` columns of `rows`.
pub fn transposed(rows: &[Row], width: usize) -> Vec<Row> {
    let mut columns = vec![Vec::new(); width];
    for (index, row) in rows.iter().enumerate() {
        row.iter().for_each(|(column, entry)| columns[*column].push((index, entry.clone())));
    }
    columns
}
