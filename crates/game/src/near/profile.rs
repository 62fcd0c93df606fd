//! Where all blocks stand, in floats, and the rounds in which they reply to each other.

use super::block::Block;
use super::climb::{Manner, Stand};
use super::form::Form;
use crate::failure::{Effort, Failure};

/// How many looks at a function in floats cost one unit of effort.
pub(super) const LOOKS_PER_UNIT: usize = 8;
/// Two steps count as parallel if their cosine is beyond this.
const PARALLEL: f64 = 0.999;
/// Steps that shrink by more than this are left to end by themselves.
const SLOW: f64 = 0.3;
/// The most steps that one leap stands for.
const LONGEST_LEAP: f64 = 1e4;

/// A cell and a value for each variable.
pub(super) type Start = Vec<(usize, f64)>;

pub(super) struct Profile<'p> {
    pub form: &'p Form<'p>,
    /// In the order in which they reply.
    pub blocks: Vec<&'p Block<'p>>,
    pub stands: Vec<Stand>,
    /// For each variable. Those of the blocks are copies of what `stands` has.
    pub places: Start,
    rows: Vec<f64>,
}

impl<'p> Profile<'p> {
    pub fn new(form: &'p Form<'p>, blocks: Vec<&'p Block<'p>>, places: Start) -> Self {
        let stand = |block: &&Block| {
            let (cells, values) = block.movers.iter().map(|mover| places[mover.variable.index()]).unzip();
            Stand {
                cells,
                values,
                rows: vec![0.0; block.cares.len()],
                multipliers: vec![Default::default(); block.kinks],
            }
        };
        let mut profile = Self { form, stands: blocks.iter().map(stand).collect(), blocks, places, rows: Vec::new() };
        profile.rows = profile.sums(|part| part);
        profile
    }

    /// For each row, the sum of `measure` over its start and its parts.
    fn sums(&self, measure: impl Fn(f64) -> f64) -> Vec<f64> {
        let mut sums: Vec<_> = self.form.starts.iter().map(|start| measure(start.guess)).collect();
        for (cells, &(cell, x)) in self.form.cells.iter().zip(&self.places) {
            cells[cell].column.iter().for_each(|(row, part)| sums[*row] += measure(part.guess(x)));
        }
        sums
    }

    /// Gives one block the present rows.
    pub fn refresh(&mut self, block: usize) {
        let rows = self.stands[block].rows.iter_mut().zip(&self.blocks[block].cares);
        rows.for_each(|(row, care)| *row = self.rows[care.row]);
    }

    /// Passes on to the rows what one block has changed.
    pub fn publish(&mut self, block: usize) {
        let stand = &self.stands[block];
        for (mover, (&cell, &x)) in self.blocks[block].movers.iter().zip(stand.cells.iter().zip(&stand.values)) {
            let cells = &self.form.cells[mover.variable.index()];
            let (old_cell, old) = std::mem::replace(&mut self.places[mover.variable.index()], (cell, x));
            if old_cell != cell {
                cells[old_cell].column.iter().for_each(|(row, part)| self.rows[*row] -= part.guess(old));
                cells[cell].column.iter().for_each(|(row, part)| self.rows[*row] += part.guess(x));
            } else if old != x {
                for (row, part) in &cells[cell].column {
                    self.rows[*row] += (part.slope.guess + part.bend.guess * (old + x)) * (x - old);
                }
            }
        }
    }

    /// As [`Block::tune`], for all.
    pub fn tune(&mut self, stiffness: f64, inset: f64) {
        if self.has_kinks() {
            let sizes = self.sums(f64::abs);
            for block in 0..self.blocks.len() {
                self.refresh(block);
                self.blocks[block].tune(&mut self.stands[block], &sizes, stiffness, inset);
            }
        }
    }

    pub fn has_kinks(&self) -> bool {
        self.blocks.iter().any(|block| block.kinks > 0)
    }

    /// Lets each block in turn make a pass, until none moves or the `rounds` are over.
    pub fn iterate(&mut self, rounds: usize, damping: f64, effort: &mut Effort) -> Result<(), Failure> {
        let work = self.blocks.iter().map(|block| block.work()).sum::<usize>().div_ceil(LOOKS_PER_UNIT);
        let (may_leap, mut last_step) = (!self.has_kinks(), Vec::new());
        for round in 1..=rounds {
            effort.spend(work)?;
            let mut step: Vec<_> = self.places.iter().map(|(_, x)| -x).collect();
            let mut has_moved = false;
            for block in 0..self.blocks.len() {
                self.refresh(block);
                has_moved |=
                    self.blocks[block].pass(self.form, &mut self.stands[block], Manner { damping, nudge: 0.0 })?;
                self.publish(block);
            }
            step.iter_mut().zip(&self.places).for_each(|(step, (_, x))| *step += x);
            if may_leap && has_moved && self.leap(&last_step, &step) {
                step.clear();
            }
            last_step = step;
            // Early values can be far larger than the last, and leave their rounding in the rows.
            if round.is_power_of_two() {
                self.rows = self.sums(|part| part);
            } else if !has_moved {
                break;
            }
        }
        Ok(())
    }

    /// If two steps are parallel, it goes at once where all later ones would lead (Aitken's extrapolation).
    fn leap(&mut self, before: &[f64], step: &[f64]) -> bool {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let ratio = dot(before, step) / dot(before, before);
        let is_worthwhile = ratio * dot(before, step) > PARALLEL * PARALLEL * dot(step, step) && ratio.abs() > SLOW;
        if !is_worthwhile {
            return false;
        }
        let mut length = if ratio < 1.0 { (ratio / (1.0 - ratio)).min(LONGEST_LEAP) } else { LONGEST_LEAP };
        for ((cells, &(cell, x)), &step) in self.form.cells.iter().zip(&self.places).zip(step) {
            let (from, to) = cells[cell].range();
            if step != 0.0 {
                length = length.min((if step > 0.0 { to - x } else { from - x }) / step);
            }
        }
        for block in 0..self.blocks.len() {
            for (place, mover) in self.blocks[block].movers.iter().enumerate() {
                let (from, to) = self.blocks[block].cell(self.form, &self.stands[block], place).range();
                let x = &mut self.stands[block].values[place];
                *x = (*x + length * step[mover.variable.index()]).max(from).min(to);
            }
            self.publish(block);
        }
        true
    }
}
