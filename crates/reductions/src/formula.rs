//! A formula in the shape that Theorems 1 and 2 take for granted.
//!
//! Their proofs count a clause's literals, so none may be repeated or come in both signs, and they need at
//! least one variable and one clause.

use std::iter::repeat;

use concessions_model::{Outcome, Rational, Setting};

use crate::reduction::{switched, switches};
use crate::{Assignment, Cnf, Error};

/// A proposition's place in [`Formula::propositions`], and the value that satisfies the clause.
pub(crate) type Literal = (usize, bool);

#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub(crate) name: String,
    pub(crate) literals: Vec<Literal>,
}

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    source: Cnf,
    /// The variables that occur in the source, in increasing order.
    occurring: Vec<u32>,
    /// Their names, and after them that of the spare, if there is one.
    pub(crate) propositions: Vec<String>,
    pub(crate) clauses: Vec<Clause>,
}

impl Formula {
    pub(crate) fn new(source: &Cnf) -> Self {
        let mut occurring: Vec<_> = source.clauses().iter().flatten().map(|literal| literal.unsigned_abs()).collect();
        occurring.sort_unstable();
        occurring.dedup();
        let mut propositions: Vec<_> = occurring.iter().map(|variable| format!("x{variable}")).collect();

        let place = |literal: &i32| (occurring.partition_point(|&v| v < literal.unsigned_abs()), *literal > 0);
        let mut clauses = Vec::new();
        for (index, clause) in source.clauses().iter().enumerate() {
            let mut literals: Vec<_> = clause.iter().map(place).collect();
            literals.sort_unstable();
            literals.dedup();
            let always_true = literals.windows(2).any(|two| two[0].0 == two[1].0);
            if !always_true {
                clauses.push(Clause { name: format!("c{}", index + 1), literals });
            }
        }
        if clauses.iter().all(|clause| clause.literals.is_empty()) {
            clauses.push(Clause { name: "c0".into(), literals: vec![(propositions.len(), true)] });
            propositions.push("spare".into());
        }
        Self { source: source.clone(), occurring, propositions, clauses }
    }

    /// The paper's |C|.
    pub(crate) fn clause_count(&self) -> Rational {
        self.clauses.len().into()
    }

    /// The outcome for a satisfying assignment. In `setting`, each proposition in turn has a variable for each of
    /// `signs`, which is on if the proposition has that value. All later variables are on.
    pub(crate) fn encode(&self, setting: &Setting, signs: &[bool], assignment: &Assignment) -> Result<Outcome, Error> {
        self.source.check(assignment)?;
        let given = self.occurring.iter().map(|variable| assignment.get(variable) == Some(&true));
        let values = given.chain([true]).take(self.propositions.len());
        let literals = values.flat_map(|value| signs.iter().map(move |&sign| sign == value));
        switched(setting, literals.chain(repeat(true)).take(setting.variables().len()))
    }

    /// The reverse of [`encode`](Self::encode), for a nontrivial deal. The first of `signs` must be `true`.
    pub(crate) fn decode(&self, setting: &Setting, signs: &[bool], outcome: &Outcome) -> Result<Assignment, Error> {
        setting.certify_nontrivial(outcome.clone())?;
        Ok(self.occurring.iter().copied().zip(switches(outcome).step_by(signs.len())).collect())
    }
}
