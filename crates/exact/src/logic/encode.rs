//! Rows as inequalities over literals, and the measure of how much of a problem is logic.

use std::cmp::Reverse;

use batsat::intmap::AsIndex;
use batsat::{Lit, Var};

use crate::problem::{Id, LevelId, Problem, RowId};
use crate::search::Search;
use crate::target::Target;

/// "The variable is at `level` or above", for any level but its first.
pub(super) fn at_least(problem: &Problem, level: LevelId) -> Lit {
    Lit::new(Var::from_index(level.index() - problem.variable_of(level).index() - 1), true)
}

#[derive(Clone, Copy)]
pub(super) struct Term {
    pub literal: Lit,
    /// What the row loses if the literal is false. It is positive.
    pub loss: i128,
}

/// The losses of the false literals may add up to no more than `slack`.
pub(super) struct Inequality {
    pub row: RowId,
    /// The greatest loss first.
    pub terms: Vec<Term>,
    pub slack: i128,
}

impl Inequality {
    /// `row` in fixed point, with this constant, is at least 0.
    pub fn new(problem: &Problem, row: RowId, constant: i64) -> Self {
        let (mut terms, mut slack) = (Vec::new(), i128::from(constant));
        for strip in problem.strips_in(row) {
            let levels = problem.levels_of(strip.variable).skip(1);
            for (level, pair) in levels.zip(problem.entries(strip).windows(2)).filter(|(_, pair)| pair[0] != pair[1]) {
                let (rise, literal) = (i128::from(pair[1] - pair[0]), at_least(problem, level));
                terms.push(Term { literal: if rise > 0 { literal } else { !literal }, loss: rise.abs() });
                slack += rise.max(0);
            }
        }
        terms.sort_by_key(|term| Reverse(term.loss));
        Self { row, terms, slack }
    }

    fn total(&self) -> i128 {
        self.terms.iter().map(|term| term.loss).sum()
    }

    pub fn is_redundant(&self) -> bool {
        self.total() <= self.slack
    }

    /// Whether it fails if, and only if, every literal is false.
    pub fn is_clause(&self) -> bool {
        !self.is_redundant() && self.terms.last().is_none_or(|least| self.total() - least.loss <= self.slack)
    }
}

/// What a problem offers to conflict learning.
pub(super) struct Structure {
    /// The share of the rows that are clauses.
    pub clauses: f64,
    /// Whether the objective asks for no more than a clause, and so cannot guide a relaxation.
    pub blind: bool,
}

impl Structure {
    pub fn of(search: &Search) -> Self {
        /// An even sample of about this many rows stands for all.
        const SAMPLE: usize = 256;
        let problem = search.problem;
        let sample = problem.constraints().step_by(problem.rows.len().div_ceil(SAMPLE));
        let clause_count = sample.clone().filter(|&row| is_short_clause(problem, row)).count();
        let clauses = clause_count as f64 / sample.len().max(1) as f64;
        let second_worst = || problem.unconstrained_worst().value().cloned().map(Target::above);
        let is_low = || second_worst().is_some_and(|target| search.query.floor <= search.lattice.raise(target));
        Self { clauses, blind: search.query.is_decision() && is_low() }
    }
}

/// Whether `row` is a clause over few stretches, where each stretch gives it the most that it can.
fn is_short_clause(problem: &Problem, row: RowId) -> bool {
    /// A row over more stretches is not worth the test.
    const LONGEST: usize = 64;
    // The row's value where every literal is false, and the least that one literal adds to that.
    let (mut worst, mut least_loss) = (i128::from(problem.rows[row].fixed_constant), None);
    let mut length = 0;
    for strip in problem.strips_in(row) {
        let mut previous = None;
        for stretch in problem.stretches(strip.variable) {
            length += 1;
            if length > LONGEST {
                return false;
            }
            let most = i128::from(stretch.map(|level| problem.entry(strip, level)).max().unwrap_or(0));
            match previous.replace(most) {
                None => worst += most,
                Some(before) if before == most => {}
                Some(before) => {
                    let loss = (most - before).abs();
                    worst += (most - before).min(0);
                    least_loss = Some(least_loss.map_or(loss, |least: i128| least.min(loss)));
                }
            }
        }
    }
    worst < 0 && least_loss.is_none_or(|loss| worst + loss >= 0)
}
