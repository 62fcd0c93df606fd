//! Pieces of a proof. Threads write them in any order; they are joined in the order of the search tree.
//!
//! A piece keeps only its tail in memory. The rest goes to one temporary file, so joining copies little.

mod fields;
mod lemmas;
mod restatement;
mod spool;

use std::io::{self, Write};
use std::ops::Range;
use std::sync::Arc;

use concessions_formats::proof::{Fields, Lines, Step, write_proof};
use concessions_model::{AgentId, Rational, VariableId};

use crate::problem::{LevelId, OBJECTIVE, Problem, RowId};
pub(crate) use fields::{place_of, write_weights};
pub(crate) use lemmas::{Lemmas, Stronger};
pub(crate) use restatement::Restatement;
pub(crate) use spool::Spool;

/// Consecutive lines of a proof.
#[derive(Clone, Default)]
pub(crate) struct ProofLog {
    /// `None` if no proof is wanted.
    spool: Option<Arc<Spool>>,
    stored: Vec<Range<u64>>,
    /// The lines after those that are stored, and the version that all of them need.
    tail: Lines,
}

/// What a line of weights does to its node.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effect {
    Drops,
    Refutes,
}

impl ProofLog {
    pub fn new(spool: Option<Arc<Spool>>) -> Self {
        Self { spool, ..Self::default() }
    }

    pub fn is_recording(&self) -> bool {
        self.spool.is_some()
    }

    /// Returns the lines so far, and starts afresh.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::new(self.spool.clone()))
    }

    pub fn append(&mut self, later: &Self) {
        if !later.stored.is_empty() {
            self.store_tail(1);
            self.stored.extend_from_slice(&later.stored);
        }
        self.copy(later.tail.text(), later.tail.version());
    }

    /// Adds whole lines that were written elsewhere, for a proof of this `version`.
    pub fn copy(&mut self, text: &[u8], version: u32) {
        self.tail.copy(text, version);
        self.store_tail(usize::MAX);
    }

    /// Moves the tail to the spool if it has `enough` bytes, or more than a log may hold.
    fn store_tail(&mut self, enough: usize) {
        if let Some(spool) = self.spool.as_ref().filter(|spool| self.tail.text().len() >= enough.min(spool.tail)) {
            self.stored.push(spool.store(self.tail.text()));
            self.tail.clear_text();
        }
    }

    #[inline]
    pub fn step(&mut self, step: Step, fields: impl FnOnce(&mut Fields)) {
        if self.is_recording() {
            self.tail.step(step, fields);
            self.store_tail(usize::MAX);
        }
    }

    /// Weights on rows, with the objective's first if it has one.
    #[inline]
    pub fn weights(&mut self, effect: Effect, problem: &Problem, weights: impl IntoIterator<Item = (RowId, Rational)>) {
        self.weights_and(effect, problem, weights, &[]);
    }

    /// The same, and weights on `stated` rows that are not the problem's.
    #[inline]
    pub fn weights_and(
        &mut self,
        effect: Effect,
        problem: &Problem,
        weights: impl IntoIterator<Item = (RowId, Rational)>,
        stated: &[(AgentId, Rational)],
    ) {
        self.step(if effect == Effect::Drops { Step::Drop } else { Step::Close }, |fields| {
            write_weights(fields, problem, weights);
            fields.weights(stated);
        });
    }

    /// Such weights that refute their node.
    pub fn contradiction(
        &mut self,
        problem: &Problem,
        weights: impl IntoIterator<Item = (RowId, Rational)>,
        stated: &[(AgentId, Rational)],
    ) {
        self.weights_and(Effect::Refutes, problem, weights, stated);
    }

    /// Weight on one row alone.
    pub fn row(&mut self, effect: Effect, problem: &Problem, row: RowId) {
        self.weights(effect, problem, [(row, Rational::ONE)]);
    }

    /// A branch between the levels of a variable below `level`, which starts a stretch, and the rest.
    #[inline]
    pub fn branch(&mut self, problem: &Problem, level: LevelId, upper_first: bool) {
        self.step(if upper_first { Step::BranchFrom } else { Step::BranchBelow }, |fields| {
            let (quantity, x) = place_of(problem, level);
            fields.index(quantity).number(x);
        });
    }

    /// A branch between `level`, which is a step, and all the others of its variable.
    pub fn suppose(&mut self, problem: &Problem, level: LevelId) {
        if self.is_recording() {
            let variable = problem.variable_of(level);
            let levels = problem.levels_of(variable);
            let until = levels.contains(level + 1).then(|| &problem.levels[level + 1].x);
            let from = (level > levels.start() || until.is_none()).then(|| &problem.levels[level].x);
            self.branch_within(problem.quantity(variable), from, until);
        }
    }

    /// A branch between the values of `quantity` from `from` to before `until`, and the rest. One of them must be given.
    pub fn branch_within(&mut self, quantity: VariableId, from: Option<&Rational>, until: Option<&Rational>) {
        let step = match (from, until) {
            (Some(_), Some(_)) => Step::BranchBetween,
            (Some(_), None) => Step::BranchFrom,
            (None, _) => Step::BranchBelow,
        };
        self.step(step, |fields| {
            fields.index(quantity.index());
            from.into_iter().chain(until).for_each(|x| _ = fields.number(x));
        });
    }

    /// Has the opening declare that a cell of the whole variable `quantity` starts at `x`.
    pub fn start_cell(&self, quantity: VariableId, x: Rational) {
        self.spool.iter().for_each(|spool| _ = spool.cells().insert((quantity, x.clone())));
    }

    /// The starts that [`start_cell`](Self::start_cell) has been given for `quantity`, by any log of this proof.
    pub fn cell_starts(&self, quantity: VariableId) -> Vec<Rational> {
        let Some(cells) = self.spool.as_ref().map(|spool| spool.cells()) else { return Vec::new() };
        let own = cells.range((quantity, Rational::ZERO)..).take_while(|(other, _)| *other == quantity);
        own.map(|(_, x)| x.clone()).collect()
    }

    /// Ends a node that the steps before have refuted.
    pub fn ended(&mut self) {
        self.step(Step::Close, |fields| _ = fields.number(&Rational::ZERO));
    }

    pub fn dominated(&mut self, problem: &Problem, level: LevelId, by: LevelId) {
        self.step(Step::Dominated, |fields| {
            let (quantity, x) = place_of(problem, level);
            fields.index(quantity).number(x).number(&problem.levels[by].x);
        });
    }

    /// Raises the target to the next value that the objective can take.
    pub fn round(&mut self) {
        self.step(Step::Round, |_| {});
    }

    /// Opens a group of the variables of `block`, whose objective is at most `bound`.
    pub fn group(&mut self, block: &Problem, bound: &Rational) {
        self.step(Step::Group, |fields| {
            let labels = || block.variables.iter().map(|variable| &variable.label);
            let bases: Rational = labels().map(|label| &label.base).sum();
            fields.number(&(bases + bound - &block.rows[OBJECTIVE].constant));
            labels().flat_map(|label| label.name.quantities()).for_each(|id| _ = fields.index(id.index()));
        });
    }

    /// Adds the bounds of the groups to the best of every other variable.
    pub fn sum(&mut self) {
        self.step(Step::Sum, |_| {});
    }

    /// The direction in which the objective has no limit.
    pub fn direction(&mut self, rates: &[(VariableId, Rational)]) {
        if self.is_recording() {
            self.tail.step_by_variable(Step::Direction, rates);
        }
    }

    /// Writes these lines as a whole proof file, after the declarations of its `opening`.
    pub fn write_file(&self, opening: &Lines, out: &mut dyn Write) -> io::Result<()> {
        write_proof(out, opening.version().max(self.tail.version()), |out| {
            out.write_all(opening.text())?;
            self.spool.iter().try_for_each(|spool| spool.drain(&self.stored, out))?;
            out.write_all(self.tail.text())
        })
    }
}
