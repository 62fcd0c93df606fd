//! Disjoint sets of variables, joined by rows.

use crate::problem::{Problem, RowId, VarId};

pub(super) struct Sets {
    parents: Vec<VarId>,
    sizes: Vec<usize>,
}

impl Sets {
    /// Every variable by itself.
    pub fn new(problem: &Problem) -> Self {
        Self { parents: problem.variable_ids().collect(), sizes: vec![1; problem.variables.len()] }
    }

    /// The sets that all rows together make.
    pub fn components(problem: &Problem) -> Self {
        let mut components = Self::new(problem);
        problem.constraints().for_each(|row| components.join(problem, row));
        components
    }

    pub fn root(&self, mut variable: VarId) -> VarId {
        while self.parents[variable] != variable {
            variable = self.parents[variable];
        }
        variable
    }

    /// How many variables the set of `variable` has.
    pub fn size(&self, variable: VarId) -> usize {
        self.sizes[self.root(variable)]
    }

    /// Joins the variables of `row`.
    pub fn join(&mut self, problem: &Problem, row: RowId) {
        let mut variables = problem.strips_in(row).map(|strip| strip.variable);
        let Some(mut root) = variables.next().map(|first| self.root(first)) else { return };
        for variable in variables {
            let mut other = self.root(variable);
            if other != root {
                if self.sizes[other] > self.sizes[root] {
                    std::mem::swap(&mut root, &mut other);
                }
                self.parents[other] = root;
                self.sizes[root] += self.sizes[other];
            }
        }
    }
}
