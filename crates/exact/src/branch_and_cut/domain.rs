//! The bounds of the columns at one node, and their propagation through the rows.
//!
//! Only whole columns are narrowed, since a proof cannot name a part of a continuous line.

use std::collections::VecDeque;

use super::program::{ColumnId, ConstraintId, ENDLESS, Program};
use crate::problem::Ids;
use crate::proof_log::{Effect, ProofLog};
use crate::run::Meter;

/// A row is not propagated through bounds beyond this, so that its sums fit.
const FAR: i128 = 1 << 52;
/// A longer cut seldom narrows anything.
const LONGEST_CUT: usize = 24;
/// Two rows can narrow a wide range by a little for ever. So one that is wider than this must lose that share of itself.
const WIDE: i128 = 32;

/// Some column has no value left, or some row cannot be met.
pub(super) struct Empty;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Bounds {
    pub lower: i128,
    pub upper: i128,
}

impl Bounds {
    pub fn at_least(lower: i128) -> Self {
        Self { lower, upper: ENDLESS }
    }

    pub fn at_most(upper: i128) -> Self {
        Self { lower: 0, upper }
    }

    pub fn exactly(value: i128) -> Self {
        Self { lower: value, upper: value }
    }
}

#[derive(Clone)]
pub(super) struct Domain {
    bounds: Vec<Bounds>,
    floats: Vec<[f64; 2]>,
    /// Each change, with the bounds before it.
    trail: Vec<(ColumnId, Bounds)>,
    /// How many changes have been propagated.
    propagated: usize,
    pending: VecDeque<ConstraintId>,
    is_pending: Vec<bool>,
}

impl Domain {
    pub fn new(program: &Program) -> Self {
        let bounds: Vec<_> = program.columns.iter().map(|column| Bounds::at_most(column.upper)).collect();
        Self {
            floats: bounds.iter().map(|bounds| [0.0, bounds.upper as f64]).collect(),
            bounds,
            trail: Vec::new(),
            propagated: 0,
            pending: program.row_ids().collect(),
            is_pending: vec![true; program.rows.len()],
        }
    }

    #[inline]
    pub fn of(&self, column: ColumnId) -> Bounds {
        self.bounds[column]
    }

    #[inline]
    pub fn floats(&self, column: ColumnId) -> [f64; 2] {
        self.floats[column]
    }

    #[inline]
    pub fn is_fixed(&self, column: ColumnId) -> bool {
        self.bounds[column].lower == self.bounds[column].upper
    }

    /// A state to return to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        while self.trail.len() > mark {
            let (column, before) = self.trail.pop().expect("the trail is longer than the mark");
            self.write(column, before);
        }
        self.propagated = self.propagated.min(mark);
        self.pending.drain(..).for_each(|row| self.is_pending[row] = false);
    }

    /// The columns that have changed since `mark`, with their bounds now.
    pub fn changes(&self, mark: usize) -> impl Iterator<Item = (ColumnId, Bounds)> {
        self.trail[mark..].iter().map(|&(column, _)| (column, self.bounds[column]))
    }

    /// Makes again changes that have been propagated before.
    pub fn replay(&mut self, changes: &[(ColumnId, Bounds)]) -> Result<(), Empty> {
        changes.iter().try_for_each(|&(column, bounds)| self.intersect(column, bounds).map(drop))?;
        self.propagated = self.trail.len();
        Ok(())
    }

    fn write(&mut self, column: ColumnId, bounds: Bounds) {
        self.bounds[column] = bounds;
        self.floats[column] = [bounds.lower as f64, bounds.upper as f64];
    }

    /// Narrows one column alone, and says whether that changed it.
    pub fn intersect(&mut self, column: ColumnId, with: Bounds) -> Result<bool, Empty> {
        let before = self.bounds[column];
        let after = Bounds { lower: before.lower.max(with.lower), upper: before.upper.min(with.upper) };
        if after.lower > after.upper {
            return Err(Empty);
        }
        if after != before {
            self.trail.push((column, before));
            self.write(column, after);
        }
        Ok(after != before)
    }

    /// Narrows a whole column, and the others of its variable to match.
    pub fn narrow(&mut self, program: &Program, column: ColumnId, with: Bounds) -> Result<(), Empty> {
        if !self.intersect(column, with)? {
            return Ok(());
        }
        let (columns, Bounds { lower, upper }) = (&program.columns, self.bounds[column]);
        if lower > 0 {
            let mut later = column;
            while columns[later].follows && self.intersect(later - 1, Bounds::at_least(columns[later - 1].upper))? {
                later = later - 1;
            }
            columns[column].indicator.map_or(Ok(false), |indicator| self.intersect(indicator, Bounds::at_least(1)))?;
        }
        if upper < columns[column].upper {
            let later = Ids::new(column + 1, program.columns_of(columns[column].variable).end());
            for next in later.take_while(|&next| columns[next].follows || columns[next].indicator == Some(column)) {
                self.intersect(next, Bounds::at_most(0))?;
            }
        }
        Ok(())
    }

    /// Narrows columns until no row narrows more, and writes the steps. If it fails, they end the node.
    pub fn propagate(&mut self, program: &Program, log: &mut ProofLog, meter: &mut Meter) -> Result<(), Empty> {
        self.is_pending.resize(program.rows.len().max(self.is_pending.len()), false);
        loop {
            self.queue_rows(program);
            let Some(row) = self.pending.pop_front() else { return Ok(()) };
            self.is_pending[row] = false;
            meter.spend(10 + 4 * program.rows[row].terms.len());
            for sign in [1, -1] {
                let mark = self.mark();
                let result = self.propagate_side(program, row, sign, log);
                if result.is_err() || self.mark() > mark {
                    let effect = if result.is_err() { Effect::Refutes } else { Effect::Drops };
                    program.write_weights(effect, 0, &[(row, sign)], &[], log);
                }
                result?;
            }
        }
    }

    /// Queues the rows that the latest changes have taken slack from.
    fn queue_rows(&mut self, program: &Program) {
        for &(column, before) in &self.trail[std::mem::replace(&mut self.propagated, self.trail.len())..] {
            let now = self.bounds[column];
            let (has_risen, has_fallen) = (now.lower > before.lower, now.upper < before.upper);
            for &(id, entry) in &program.rows_of[column] {
                let row = &program.rows[id];
                let is_hurt = has_fallen && row.side(entry > 0).is_some() || has_risen && row.side(entry < 0).is_some();
                let is_worth_it = id < program.first_cut || row.terms.len() <= LONGEST_CUT;
                if is_hurt && is_worth_it && !std::mem::replace(&mut self.is_pending[id], true) {
                    self.pending.push_back(id);
                }
            }
        }
    }

    /// `sign` is 1 for the row's least value, and -1 for its greatest.
    fn propagate_side(
        &mut self,
        program: &Program,
        row: ConstraintId,
        sign: i128,
        log: &ProofLog,
    ) -> Result<(), Empty> {
        let Some(side) = program.rows[row].side(sign > 0) else { return Ok(()) };
        let terms = program.rows[row].terms.iter().map(|&(column, entry)| (column, sign * i128::from(entry)));
        let mut slack = -sign * side.value;
        for (column, entry) in terms.clone() {
            let best = if entry > 0 { self.bounds[column].upper } else { self.bounds[column].lower };
            if best > FAR {
                return Ok(());
            }
            slack += entry * best;
        }
        if slack < 0 {
            return Err(Empty);
        }
        for (column, entry) in terms {
            let Bounds { lower, upper } = self.bounds[column];
            let range = upper - lower;
            if range <= FAR && range * entry.abs() <= slack || !program.columns[column].is_whole {
                continue;
            }
            let reach = slack / entry.abs();
            if reach >= range - range / WIDE {
                continue;
            }
            let (bounds, count) = match entry > 0 {
                true => (Bounds::at_least(upper - reach), upper - reach),
                false => (Bounds::at_most(lower + reach), lower + reach + 1),
            };
            program.declare(column, count, log);
            self.narrow(program, column, bounds)?;
        }
        Ok(())
    }
}
