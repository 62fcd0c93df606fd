//! Disjoint sets of variables, joined by rows.

use concessions_base::DisjointSets;

use crate::problem::{Id, Problem, RowId, VarId};

pub(super) struct Sets(DisjointSets);

impl Sets {
    /// Every variable by itself.
    pub fn new(problem: &Problem) -> Self {
        Self(DisjointSets::new(problem.variables.len()))
    }

    /// The sets that all rows together make.
    pub fn components(problem: &Problem) -> Self {
        let mut components = Self::new(problem);
        problem.constraints().for_each(|row| components.join(problem, row));
        components
    }

    pub fn root(&self, variable: VarId) -> VarId {
        VarId::new(self.0.root(variable.index()))
    }

    /// How many variables the set of `variable` has.
    pub fn size(&self, variable: VarId) -> usize {
        self.0.size(variable.index())
    }

    /// Joins the variables of `row`.
    pub fn join(&mut self, problem: &Problem, row: RowId) {
        self.0.join(problem.strips_in(row).map(|strip| strip.variable.index()));
    }
}
