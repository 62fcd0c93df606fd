//! Some variables, solved by themselves with every row that depends on them alone.

use concessions_model::Rational;

use crate::problem::{Lattice, OBJECTIVE, Part, Problem, VarId};
use crate::query::{Query, Solved};
use crate::run::Run;
use crate::target::Target;

/// A floor that cannot be rounded down to a lattice is lowered by 2 to this power of its size.
const HAIR_BITS: i64 = -20;

pub(crate) type BlockSolver = fn(&Problem, &Query, &Run) -> Solved;

/// The solver for a block of a problem that has been presolved already.
pub(super) const WITHIN: BlockSolver = |block, query, run| run.solve(block, query);

/// The block of `variables`, which are in order. `constant` is added to their objective.
pub(super) fn extract(problem: &Problem, variables: &[VarId], constant: Rational) -> Part {
    let mut rows: Vec<_> = variables.iter().flat_map(|&v| &problem.strips_of(v)[1..]).map(|strip| strip.row).collect();
    rows.sort_unstable();
    let inside = rows.chunk_by(|a, b| a == b).filter(|run| run.len() == problem.strips_in(run[0]).len());
    let rows = inside.map(|run| (run[0], problem.rows[run[0]].constant.clone()));
    let rows: Vec<_> = std::iter::once((OBJECTIVE, constant)).chain(rows).collect();
    problem.extract(variables, |_| true, &rows)
}

/// Answers `query` on a block with `solver`. The proof is that of a group, which goes on with the node around it.
pub(super) fn solve(block: &Problem, mut query: Query, run: &Run, solver: BlockSolver) -> Solved {
    // Bounds are added up, and "at most the floor" would not show that the sum misses it.
    if let Target::Finite { value, strict: false } = &query.floor
        && (block.has_lines || block.hides_pieces || block.rows[OBJECTIVE].rounded)
        && Lattice::new(block, |_| true).step().is_none()
    {
        query.floor = Target::above(value - Rational::power_of_two(value.magnitude() + HAIR_BITS));
    }
    let mut solved = solver(block, &query, run);
    let mut log = run.log();
    if let Some(bound) = solved.refuted.value() {
        log.group(block, bound);
        log.append(&solved.log);
    }
    solved.log = log;
    solved
}
