//! A floating-point guess at the optimal basis.
//!
//! Few agents bind, so HiGHS is given only the rows that an earlier guess broke, and the columns that touch
//! them. Every other column lies at the bound that its cost prefers. Rows, columns and costs are first scaled
//! by powers of two, since HiGHS drops tiny entries and refuses huge ones.

use concessions_model::{Rational, Stop};
use highs::ColProblem;

use super::basis::{Basis, Place};
use super::definition::{Program, Range, Stopped, poll};
use super::highs::{TOLERANCE, maximise};

/// After this many rounds of adding broken rows, HiGHS gets them all: a chain can break one row a round.
const LAZY_ROUNDS: usize = 8;
/// Scaled constants are kept within this, well below what HiGHS takes for infinity.
const LARGEST: f64 = 1e15;

pub(super) fn basis(program: &Program, stop: &Stop) -> Result<Basis, Stopped> {
    poll(stop)?;
    let scaled = Scaled::new(program);
    let mut given = vec![false; program.constants.len()];
    let mut basis = Basis { places: vec![Place::Zero; program.columns.len()], tight: given.clone() };
    let mut point = vec![0.0; program.columns.len()];
    for (index, column) in program.columns.iter().enumerate().filter(|(_, column)| column.cost.is_positive()) {
        match column.range {
            Range::Unit => (basis.places[index], point[index]) = (Place::One, scaled.uppers[index]),
            Range::Unlimited => program.column(index).iter().for_each(|(row, _)| given[*row] = true),
        }
    }
    let mut pending = given.contains(&true);
    for round in 0.. {
        for row in scaled.broken_rows(&point) {
            pending |= !std::mem::replace(&mut given[row], true);
        }
        if !std::mem::take(&mut pending) {
            break;
        }
        if round >= LAZY_ROUNDS {
            given.fill(true);
        }
        let optimal = scaled.improve(&given, &mut basis, &mut point, stop);
        poll(stop)?;
        if !optimal {
            pending = given.contains(&false);
            given.fill(true);
        }
    }
    Ok(basis)
}

/// The program in floating point, with the largest entry of each row and column near 1.
struct Scaled<'a> {
    program: &'a Program,
    constants: Vec<f64>,
    costs: Vec<f64>,
    uppers: Vec<f64>,
    /// In the order of the program's entries.
    entries: Vec<f64>,
}

/// `number / 2^exponent`, also where `number` itself is beyond the range of a float.
fn shifted(number: &Rational, exponent: i64) -> f64 {
    match number.to_words() {
        Some(_) if exponent.abs() < 900 => number.to_f64() * f64::from_bits(((1023 - exponent) as u64) << 52),
        _ => (number * Rational::power_of_two(-exponent)).to_f64(),
    }
}

impl<'a> Scaled<'a> {
    fn new(program: &'a Program) -> Self {
        let mut row_sizes = vec![None; program.constants.len()];
        for (row, entry) in &program.entries {
            row_sizes[*row] = row_sizes[*row].max(Some(entry.magnitude()));
        }
        let row_sizes: Vec<i64> = row_sizes.into_iter().map(Option::unwrap_or_default).collect();
        let mut entries = Vec::with_capacity(program.entries.len());
        let mut sizes = Vec::with_capacity(program.columns.len());
        for column in (0..program.columns.len()).map(|column| program.column(column)) {
            let size = column.iter().map(|(row, entry)| entry.magnitude() - row_sizes[*row]).max().unwrap_or(0);
            entries.extend(column.iter().map(|(row, entry)| shifted(entry, row_sizes[*row] + size)));
            sizes.push(size);
        }
        let columns = || program.columns.iter().zip(&sizes);
        let costly = columns().filter(|(column, _)| !column.cost.is_zero());
        let cost_size = costly.map(|(column, size)| column.cost.magnitude() - size).max().unwrap_or(0);
        let upper = |range, size: i64| match range {
            Range::Unit => shifted(&Rational::ONE, -size),
            Range::Unlimited => f64::INFINITY,
        };
        let constants = program.constants.iter().zip(&row_sizes);
        Self {
            program,
            constants: constants.map(|(constant, &size)| shifted(constant, size).clamp(-LARGEST, LARGEST)).collect(),
            costs: columns().map(|(column, size)| shifted(&column.cost, cost_size + size)).collect(),
            uppers: columns().map(|(column, &size)| upper(column.range, size)).collect(),
            entries,
        }
    }

    fn column(&self, column: usize) -> impl Iterator<Item = (usize, f64)> {
        let entries = &self.entries[self.program.columns[column].entries.clone()];
        self.program.column(column).iter().zip(entries).map(|((row, _), entry)| (*row, *entry))
    }

    fn broken_rows(&self, point: &[f64]) -> Vec<usize> {
        let mut rows = self.constants.clone();
        for (column, value) in point.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            self.column(column).for_each(|(row, entry)| rows[row] += entry * value);
        }
        (0..rows.len()).filter(|&row| rows[row] < -TOLERANCE / 1000.0).collect()
    }

    /// Has HiGHS solve for the `given` rows, and says whether it believes that it did.
    fn improve(&self, given: &[bool], basis: &mut Basis, point: &mut [f64], stop: &Stop) -> bool {
        let mut problem = ColProblem::new();
        let rows: Vec<usize> = (0..given.len()).filter(|&row| given[row]).collect();
        let mut handles = vec![None; given.len()];
        rows.iter().for_each(|&row| handles[row] = Some(problem.add_row(-self.constants[row]..)));
        let (mut columns, mut entries) = (Vec::new(), Vec::new());
        for column in 0..point.len() {
            entries.clear();
            entries.extend(self.column(column).filter_map(|(row, entry)| Some((handles[row]?, entry))));
            if !entries.is_empty() {
                problem.add_column(self.costs[column], 0.0..=self.uppers[column], &entries);
                columns.push(column);
            }
        }
        let start = Basis {
            places: columns.iter().map(|&column| basis.places[column]).collect(),
            tight: rows.iter().map(|&row| basis.tight[row]).collect(),
        };
        let Some(ending) = maximise(problem, &start, stop) else { return false };
        for (&column, place) in columns.iter().zip(ending.basis.places) {
            let impossible = place == Place::One && self.program.columns[column].range == Range::Unlimited;
            basis.places[column] = if impossible { Place::Zero } else { place };
        }
        rows.iter().zip(ending.basis.tight).for_each(|(&row, tight)| basis.tight[row] = tight);
        let Some(values) = ending.point else { return false };
        columns.iter().zip(values).for_each(|(&column, value)| point[column] = value);
        true
    }
}
