//! A guess at the optimal basis, by row generation.
//!
//! Few agents bind, so HiGHS is given only the rows that an earlier guess broke, and the columns that touch them. Every
//! other column lies at the bound that its cost prefers.

use concessions_model::Stop;

use super::definition::Floats;
use super::highs::{Method, maximise};
use super::scaling::shifted;
use crate::program::basis::{Basis, Place, Status};
use crate::program::definition::{Stopped, poll};

/// After this many rounds of adding broken rows, HiGHS gets them all: a chain can break one row a round.
const LAZY_ROUNDS: usize = 8;
/// It also gets them all once it would have this share of them.
const MOST_GIVEN: f64 = 0.5;
/// A row is broken if it is out of its bounds by this share of the sizes of its terms.
const BROKEN: f64 = 1e-13;

/// A basis of a program whose columns start at 0, and what floating point makes of it.
pub(crate) struct Guess {
    pub status: Status,
    pub basis: Basis,
    /// For each row, whether HiGHS is given it.
    pub is_given: Vec<bool>,
    /// If the status is optimal, the weight of each row.
    pub duals: Vec<f64>,
    point: Vec<f64>,
    rounds: usize,
}

impl Guess {
    /// Starts with the rows that are sure to matter: equations, and those that may stop an endless gain.
    pub fn new(floats: &Floats) -> Self {
        let mut is_given: Vec<_> = floats.rows.iter().map(|row| row.lower == row.upper).collect();
        for (column, bounds) in floats.columns.iter().enumerate() {
            if bounds.upper.is_infinite() && floats.costs[column] > 0.0 {
                floats.column(column).for_each(|(row, _)| is_given[row] = true);
            }
        }
        let basis = Basis::origin(floats.rows.len(), floats.columns.len());
        Self { status: Status::Failed, basis, is_given, duals: Vec::new(), point: Vec::new(), rounds: 0 }
    }

    /// Solves for the given rows, from the basis so far. Then gives more if need be, and says whether it did.
    pub fn improve(&mut self, floats: &Floats, stop: &Stop) -> Result<bool, Stopped> {
        poll(stop)?;
        let given = self.is_given.iter().filter(|&&is_given| is_given).count();
        let bounded = floats.rows.iter().filter(|row| row.lower.is_finite()).count();
        if self.rounds > LAZY_ROUNDS || given as f64 > MOST_GIVEN * bounded as f64 {
            self.give_all(floats);
        }
        self.status = self.solve(floats, stop);
        poll(stop)?;
        let has_grown = match self.status {
            Status::Optimal => self.give_broken(floats),
            Status::Infeasible => false,
            Status::Unbounded | Status::Failed => self.give_all(floats),
        };
        if has_grown {
            self.rounds += 1;
        }
        Ok(has_grown)
    }

    fn give_all(&mut self, floats: &Floats) -> bool {
        self.give(|row| floats.rows[row].lower.is_finite())
    }

    fn give_broken(&mut self, floats: &Floats) -> bool {
        let mut sums = vec![(0.0, 0.0); floats.rows.len()];
        for (column, value) in self.point.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            for (row, entry) in floats.column(column) {
                let (sum, size) = &mut sums[row];
                *sum += entry * value;
                *size += (entry * value).abs();
            }
        }
        self.give(|row| {
            let (sum, size) = sums[row];
            sum < floats.rows[row].lower - BROKEN * size || sum > floats.rows[row].upper + BROKEN * size
        })
    }

    /// Says whether any wanted row is new.
    fn give(&mut self, is_wanted: impl Fn(usize) -> bool) -> bool {
        let new: Vec<_> = (0..self.is_given.len()).filter(|&row| !self.is_given[row] && is_wanted(row)).collect();
        new.iter().for_each(|&row| self.is_given[row] = true);
        !new.is_empty()
    }

    fn solve(&mut self, floats: &Floats, stop: &Stop) -> Status {
        let rows: Vec<_> = (0..floats.rows.len()).filter(|&row| self.is_given[row]).collect();
        let mut places = vec![None; floats.rows.len()];
        rows.iter().enumerate().for_each(|(place, &row)| places[row] = Some(place));
        let mut part = Floats::new(rows.iter().map(|&row| floats.rows[row]).collect(), 0);
        let mut columns = Vec::new();
        self.point = vec![0.0; floats.columns.len()];
        self.duals = vec![0.0; floats.rows.len()];
        for (column, (&cost, &bounds)) in floats.costs.iter().zip(&floats.columns).enumerate() {
            let entries = floats.column(column).filter_map(|(row, entry)| Some((places[row]?, entry)));
            let is_endless = cost > 0.0 && bounds.upper.is_infinite();
            if is_endless || !rows.is_empty() && entries.clone().next().is_some() {
                part.add_column(cost, bounds, entries);
                columns.push(column);
            } else if cost > 0.0 {
                self.basis.columns[column] = Place::Upper;
                self.point[column] = bounds.upper;
            } else {
                self.basis.columns[column] = Place::Lower;
            }
        }
        if columns.is_empty() {
            let holds = part.rows.iter().all(|row| row.lower <= 0.0 && 0.0 <= row.upper);
            return if holds { Status::Optimal } else { Status::Infeasible };
        }
        let scaling = part.scale();
        let start = Basis {
            columns: columns.iter().map(|&column| self.basis.columns[column]).collect(),
            rows: rows.iter().map(|&row| self.basis.rows[row]).collect(),
        };
        let Some(ending) = maximise(&part, &start, Method::Dual, stop) else { return Status::Failed };
        for (place, &column) in columns.iter().enumerate() {
            self.basis.columns[column] = ending.basis.columns[place];
            self.point[column] = shifted(ending.point[place], scaling.columns[place]);
        }
        for (place, &row) in rows.iter().enumerate() {
            self.basis.rows[row] = ending.basis.rows[place];
            self.duals[row] = shifted(ending.duals[place], scaling.rows[place] - scaling.objective);
        }
        ending.status
    }
}
