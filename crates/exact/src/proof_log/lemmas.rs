//! Rows that a proof states. Each is a branch whose first side, where the row fails, is refuted at once.

use concessions_formats::proof::Step;
use concessions_model::{AgentId, Rational};

use super::ProofLog;
use super::fields::write_term;
use crate::problem::{Derived, Inequality, Problem, RowId, Source, VarId};

/// The steps that have stated rows about one problem so far.
#[derive(Clone)]
pub(crate) struct Lemmas {
    pub log: ProofLog,
    /// How many rows the proof has after them.
    pub(super) rows: usize,
}

impl Lemmas {
    /// `log` leads to `problem`.
    pub fn new(problem: &Problem, log: ProofLog) -> Self {
        Self { log, rows: problem.proof_rows }
    }

    /// States `inequality`. If a proof is wanted, `refute` writes the subtree in which the number that it is given
    /// stands for the opposite.
    pub fn state(
        &mut self,
        problem: &Problem,
        inequality: Inequality,
        refute: impl FnOnce(&mut Self, AgentId),
    ) -> Derived {
        let terms = inequality.terms.iter();
        let terms = terms.map(|(variable, entries)| (*variable, entries.iter().map(|&entry| entry.into()).collect()));
        Derived { number: self.state_exactly(problem, inequality.constant.into(), terms, refute), inequality }
    }

    /// The same for a constant and entries of any size. It returns the row's number.
    pub fn state_exactly(
        &mut self,
        problem: &Problem,
        mut constant: Rational,
        terms: impl Iterator<Item = (VarId, Vec<Rational>)>,
        refute: impl FnOnce(&mut Self, AgentId),
    ) -> AgentId {
        let number = AgentId::new(self.rows);
        if self.log.is_recording() {
            let terms: Vec<_> = terms.collect();
            terms.iter().for_each(|(_, entries)| constant += &entries[0]);
            self.log.step(Step::State, |fields| {
                fields.number(&constant);
                terms.iter().for_each(|(variable, entries)| write_term(fields, problem, *variable, entries));
            });
            self.rows += 1;
            refute(self, number);
            self.rows = number.index() + 1;
        }
        number
    }

    /// States `row` with another `constant`, below which the row cannot be kept either.
    pub fn restate_row(&mut self, problem: &Problem, row: RowId, constant: Rational) -> AgentId {
        let terms = problem.strips_in(row).map(|strip| (strip.variable, problem.exact_entries(strip).collect()));
        self.state_exactly(problem, constant, terms, |lemmas, opposite| {
            lemmas.log.contradiction(problem, [(row, Rational::ONE)], &[(opposite, Rational::ONE)]);
        })
    }

    /// Gives `row` a lower `constant`, between which and its own no solution lies.
    pub fn lower_constant(&mut self, problem: &mut Problem, row: RowId, constant: Rational) {
        if self.log.is_recording() {
            problem.rows[row].source = Source::Derived(self.restate_row(problem, row, constant.clone()));
            problem.proof_rows = self.rows;
        }
        problem.set_constant(row, constant);
    }

    /// Has `problem` know that a proof comes to it by these steps.
    pub fn lead_to(&self, problem: &mut Problem) {
        problem.proof_rows = self.rows;
    }

    /// `problem` with some of the rows that have been stated.
    pub fn strengthened(&self, problem: &Problem, rows: &[Derived]) -> Stronger {
        self.with_rows_replaced(problem, |_| false, rows)
    }

    /// The same without the rows that those imply.
    pub fn with_rows_replaced(
        &self,
        problem: &Problem,
        is_implied: impl Fn(RowId) -> bool,
        rows: &[Derived],
    ) -> Stronger {
        let mut problem = problem.with_rows(|row| !is_implied(row), rows);
        self.lead_to(&mut problem);
        Stronger { problem, log: self.log.clone() }
    }
}

/// A problem with the same levels and the same best value as another, but more rows, and the steps that lead to it.
pub(crate) struct Stronger {
    pub problem: Problem,
    pub log: ProofLog,
}
