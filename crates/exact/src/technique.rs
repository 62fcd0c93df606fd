//! The techniques of the search. Each can be switched off, and each counts what it did.

macro_rules! techniques {
    ($($(#[$doc:meta])* $technique:ident counts $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Technique {
            $($(#[$doc])* $technique,)*
        }

        impl Technique {
            pub const ALL: &[Self] = &[$(Self::$technique,)*];

            /// The name of its count in an answer's statistics.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$technique => $name,)*
                }
            }
        }
    };
}

techniques! {
    /// Branch-and-bound on a tableau. Without it, branch-and-cut does all the branching.
    Tableau counts "tableaux",
    BranchAndCut counts "sparse_programs",
    Conjunctions counts "conjunction_rows",
    FirstOrder counts "first_order_sweeps",
    ExactPrograms counts "exact_programs",
    Coarsening counts "refinements",
    /// The tree over the ranges of curves that bend.
    Ranges counts "range_nodes",
    Dominance counts "dominated_levels",
    Probing counts "probed_variables",
    Shortening counts "shortened_lines",
    Divisors counts "divided_rows",
    Copies counts "merged_copies",
    Symmetry counts "ordered_copies",
    Cases counts "case_splits",
    Components counts "components",
    Groups counts "groups",
    Ties counts "settled_ties",
    Payments counts "payment_rounds",
    Knapsack counts "knapsack_states",
    Logic counts "learned_clauses",
    Cliques counts "cliques",
    Cuts counts "cuts",
    FallingTarget counts "target_rounds",
    Heuristics counts "heuristic_turns",
    Packing counts "packing_nodes",
}

/// A set of techniques.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Techniques(u32);

impl Techniques {
    pub const ALL: Self = Self(u32::MAX);

    pub fn has(self, technique: Technique) -> bool {
        self.0 >> technique as u32 & 1 == 1
    }

    pub fn with(self, techniques: &[Technique]) -> Self {
        Self(techniques.iter().fold(self.0, |set, &technique| set | 1 << technique as u32))
    }

    pub fn without(self, techniques: &[Technique]) -> Self {
        Self(techniques.iter().fold(self.0, |set, &technique| set & !(1 << technique as u32)))
    }
}
