//! Equations that floats nearly meet, met exactly by moving one unknown for each: a *basis*.
//!
//! Floats choose the basis by Gaussian elimination. They prefer the unknown with most room, so that errors do not grow, and
//! among those one that no other equation holds. For stocks that finds the triangular system, whose solution is decimal.

use concessions_math::modular::{Pivoting, Prime, Row, System};
use concessions_model::{Rational, Stop};

use crate::program::{Stopped, poll};

/// A pivot is at least this share of the largest entry in its row.
const THRESHOLD: f64 = 0.5;
/// This is enough for an unknown that only ever was in one equation, since its error goes no further.
const THRESHOLD_ALONE: f64 = 1e-3;
/// An entry that elimination brings below this share of what it was is taken for 0.
const CANCELLED: f64 = 1e-11;
const WORK_BETWEEN_POLLS: usize = 1 << 20;

/// A change to each unknown, such that each of `rows` gains what it is `lacking`. Only unknowns with positive `rooms` move.
/// A row that depends on others is left out, and so holds only if it agrees with them.
pub(super) fn changes(
    rows: &[Row],
    lacking: &[Rational],
    rooms: &[f64],
    stop: &Stop,
) -> Result<Vec<Rational>, Stopped> {
    let mut changes = vec![Rational::ZERO; rooms.len()];
    if lacking.iter().all(Rational::is_zero) {
        return Ok(changes);
    }
    let pivots = Elimination::new(rows, rooms).pivots(stop)?;
    let mut places = vec![None; rooms.len()];
    pivots.iter().enumerate().for_each(|(place, &(_, unknown))| places[unknown] = Some(place));
    let in_basis = |(unknown, entry): &(usize, Rational)| Some((places[*unknown]?, entry.clone()));
    let square = pivots.iter().map(|&(row, _)| rows[row].iter().filter_map(in_basis).collect()).collect();
    let right: Vec<_> = pivots.iter().map(|&(row, _)| lacking[row].clone()).collect();

    let system = System::new(square, pivots.len(), Pivoting::Anywhere, Prime::FIRST, stop).map_err(|_| Stopped)?;
    let solution = system.solve(&right, stop).map_err(|_| Stopped)?;
    pivots.iter().zip(solution).for_each(|(&(_, unknown), change)| changes[unknown] = change);
    Ok(changes)
}

/// How many of `rows` floats find to be independent, in the unknowns with positive `rooms`.
pub(super) fn rank(rows: &[Row], rooms: &[f64], stop: &Stop) -> Result<usize, Stopped> {
    Ok(Elimination::new(rows, rooms).pivots(stop)?.len())
}

struct Elimination {
    /// The entries of each row that has no pivot yet, each times its unknown's room, in the order of the unknowns.
    rows: Vec<Vec<(usize, f64)>>,
    /// The rows that hold each unknown, or once did.
    holders: Vec<Vec<usize>>,
    /// How many hold it now.
    counts: Vec<usize>,
    /// Unknowns whose count has come down to 1.
    singletons: Vec<usize>,
}

impl Elimination {
    fn new(rows: &[Row], rooms: &[f64]) -> Self {
        let scaled = |row: &Row| {
            let entries = row.iter().map(|(unknown, entry)| (*unknown, entry.to_f64() * rooms[*unknown]));
            entries.filter(|(_, entry)| entry.is_normal()).collect()
        };
        let rows: Vec<Vec<_>> = rows.iter().map(scaled).collect();
        let mut holders = vec![Vec::new(); rooms.len()];
        for (row, entries) in rows.iter().enumerate() {
            entries.iter().for_each(|&(unknown, _)| holders[unknown].push(row));
        }
        let counts: Vec<_> = holders.iter().map(Vec::len).collect();
        let singletons = (0..counts.len()).filter(|&unknown| counts[unknown] == 1).collect();
        Self { rows, holders, counts, singletons }
    }

    /// The row and the unknown of each pivot.
    fn pivots(mut self, stop: &Stop) -> Result<Vec<(usize, usize)>, Stopped> {
        let mut largest: Vec<_> = self.rows.iter().map(|row| largest_entry(row)).collect();
        let mut pivots = Vec::new();
        let mut work = 0;
        let mut next_row = 0;
        while let Some((row, unknown)) = self.next_singleton(&largest).or_else(|| self.next_in_order(&mut next_row)) {
            let pivot_row = std::mem::take(&mut self.rows[row]);
            pivot_row.iter().for_each(|&(unknown, _)| self.release(unknown));
            for other in std::mem::take(&mut self.holders[unknown]) {
                if entry(&self.rows[other], unknown).is_some() {
                    self.subtract(other, &pivot_row, unknown);
                    largest[other] = largest_entry(&self.rows[other]);
                    work += self.rows[other].len();
                }
            }
            if work > WORK_BETWEEN_POLLS {
                work = 0;
                poll(stop)?;
            }
            pivots.push((row, unknown));
        }
        Ok(pivots)
    }

    /// A large pivot that causes no fill.
    fn next_singleton(&mut self, largest: &[f64]) -> Option<(usize, usize)> {
        while let Some(unknown) = self.singletons.pop() {
            let is_large =
                |&row: &usize| entry(&self.rows[row], unknown).is_some_and(|e| e.abs() >= THRESHOLD * largest[row]);
            if let Some(row) = self.holders[unknown].iter().copied().find(is_large) {
                return Some((row, unknown));
            }
        }
        None
    }

    /// The pivot of the next row that has entries.
    fn next_in_order(&self, next_row: &mut usize) -> Option<(usize, usize)> {
        let row = (*next_row..self.rows.len()).find(|&row| !self.rows[row].is_empty())?;
        *next_row = row;
        let largest = largest_entry(&self.rows[row]);
        let threshold = |unknown: usize| if self.holders[unknown].len() == 1 { THRESHOLD_ALONE } else { THRESHOLD };
        let large = self.rows[row].iter().filter(|&&(unknown, entry)| entry.abs() >= threshold(unknown) * largest);
        let best =
            large.min_by(|a, b| self.counts[a.0].cmp(&self.counts[b.0]).then(b.1.abs().total_cmp(&a.1.abs())))?;
        Some((row, best.0))
    }

    fn release(&mut self, unknown: usize) {
        self.counts[unknown] -= 1;
        if self.counts[unknown] == 1 {
            self.singletons.push(unknown);
        }
    }

    /// Clears `unknown` from `row` with a multiple of `pivot_row`.
    fn subtract(&mut self, row: usize, pivot_row: &[(usize, f64)], unknown: usize) {
        let old = std::mem::take(&mut self.rows[row]);
        let factor = entry(&old, unknown).zip(entry(pivot_row, unknown)).map_or(0.0, |(own, pivot)| own / pivot);
        let mut old = old.into_iter().peekable();
        let mut new = Vec::new();
        for &(other, subtracted) in pivot_row {
            new.extend(std::iter::from_fn(|| old.next_if(|entry| entry.0 < other)));
            match old.next_if(|entry| entry.0 == other) {
                Some((_, own)) if (own - factor * subtracted).abs() <= CANCELLED * own.abs() => self.release(other),
                Some((_, own)) => new.push((other, own - factor * subtracted)),
                None => {
                    new.push((other, -factor * subtracted));
                    self.holders[other].push(row);
                    self.counts[other] += 1;
                }
            }
        }
        new.extend(old);
        self.rows[row] = new;
    }
}

fn entry(row: &[(usize, f64)], unknown: usize) -> Option<f64> {
    row.binary_search_by_key(&unknown, |entry| entry.0).ok().map(|place| row[place].1)
}

fn largest_entry(row: &[(usize, f64)]) -> f64 {
    row.iter().map(|(_, entry)| entry.abs()).fold(0.0, f64::max)
}
