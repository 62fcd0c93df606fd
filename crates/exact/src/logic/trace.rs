//! The clauses that the SAT solver is given and learns, as steps of a proof.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use batsat::Lit;
use batsat::intmap::AsIndex;
use concessions_formats::proof::Step;
use concessions_model::Rational;

use crate::problem::{LevelId, Problem, RowId};
use crate::proof_log::{ProofLog, place_of, write_weights};

/// The solver's callbacks, the theory and their driver all write to one. It does nothing if no proof is wanted.
#[derive(Clone)]
pub(super) struct Trace<'a>(Option<Rc<RefCell<Steps<'a>>>>);

struct Steps<'a> {
    problem: &'a Problem,
    /// The level that each Boolean asks for.
    levels: Vec<LevelId>,
    log: ProofLog,
    count: usize,
    /// The number of each learned clause that the solver still has, by its literals in order.
    learned: HashMap<Vec<Lit>, usize>,
    /// Those that it has dropped since the latest step.
    forgotten: Vec<usize>,
    /// The clauses that have been shown by weights. The theory explains the same thing over and over.
    shown: HashSet<Vec<Lit>>,
}

impl<'a> Trace<'a> {
    pub fn new(problem: &'a Problem, log: ProofLog) -> Self {
        let steps = || {
            let levels = problem.variable_ids().flat_map(|variable| problem.levels_of(variable).skip(1)).collect();
            let (learned, forgotten, shown) = Default::default();
            Rc::new(RefCell::new(Steps { problem, levels, log: log.clone(), count: 0, learned, forgotten, shown }))
        };
        Self(log.is_recording().then(steps))
    }

    pub fn is_recording(&self) -> bool {
        self.0.is_some()
    }

    /// A clause without which `row` cannot be kept.
    pub fn implied(&self, clause: impl IntoIterator<Item = Lit>, row: RowId) {
        self.weighed(clause, &[(row, Rational::ONE)]);
    }

    /// A clause without which `weights` fall short.
    pub fn weighed(&self, clause: impl IntoIterator<Item = Lit>, weights: &[(RowId, Rational)]) {
        let Some(mut steps) = self.0.as_deref().map(RefCell::borrow_mut) else { return };
        let clause = sorted(clause);
        if !steps.shown.contains(&clause) {
            steps.write(&clause, Some(weights));
            steps.shown.insert(clause);
        }
    }

    pub fn learned(&self, clause: &[Lit]) {
        let Some(mut steps) = self.0.as_deref().map(RefCell::borrow_mut) else { return };
        let number = steps.write(clause, None);
        steps.learned.insert(sorted(clause.iter().copied()), number);
    }

    /// The solver may have shortened the clause since it was learned, and then the proof keeps it.
    pub fn forgotten(&self, clause: &[Lit]) {
        let Some(mut steps) = self.0.as_deref().map(RefCell::borrow_mut) else { return };
        let number = steps.learned.remove(&sorted(clause.iter().copied()));
        steps.forgotten.extend(number);
    }

    /// The whole subtree, once the clauses contradict each other.
    pub fn conclusion(&self) -> ProofLog {
        let mut log = self.0.as_ref().map(|steps| steps.borrow().log.clone()).unwrap_or_default();
        log.sum();
        log
    }
}

fn sorted(clause: impl IntoIterator<Item = Lit>) -> Vec<Lit> {
    let mut clause: Vec<_> = clause.into_iter().collect();
    clause.sort_unstable();
    clause
}

impl Steps<'_> {
    /// Returns the clause's number.
    fn write(&mut self, clause: &[Lit], weights: Option<&[(RowId, Rational)]>) -> usize {
        let Self { problem, levels, log, forgotten, .. } = self;
        if !forgotten.is_empty() {
            log.step(Step::Forget, |fields| forgotten.drain(..).for_each(|number| _ = fields.index(number)));
        }
        log.step(Step::Clause, |fields| {
            for literal in clause {
                let (quantity, x) = place_of(problem, levels[literal.var().as_index()]);
                let field = if literal.sign() { fields.index(quantity) } else { fields.negated_index(quantity) };
                field.and_number(x);
            }
            if let Some(weights) = weights {
                fields.bar();
                write_weights(fields, problem, weights.iter().cloned());
            }
        });
        self.count += 1;
        self.count - 1
    }
}
