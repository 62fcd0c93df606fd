//! A formula in the shape that Theorems 1 and 2 take for granted.
//!
//! Their proofs count a clause's literals, so none may be repeated or come in both signs, and they need at
//! least one variable and one clause.

use concessions_model::Rational;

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

    /// The value of each proposition under a satisfying assignment.
    pub(crate) fn values(&self, assignment: &Assignment) -> Result<impl Iterator<Item = bool>, Error> {
        self.source.check(assignment)?;
        let given = self.occurring.iter().map(|variable| assignment.get(variable) == Some(&true));
        Ok(given.chain([true]).take(self.propositions.len()))
    }

    /// The assignment that gives the propositions these values. Any further values are ignored.
    pub(crate) fn assignment(&self, values: impl Iterator<Item = bool>) -> Assignment {
        self.occurring.iter().copied().zip(values).collect()
    }
}
