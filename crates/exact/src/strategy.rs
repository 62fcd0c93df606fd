//! Presolves a problem, then picks techniques by its measured structure.

use crate::groups::{self, Groups, Turn};
use crate::logic::{Logic, Structure, with_cliques};
use crate::presolve::{self, Domains};
use crate::problem::{Problem, Solution};
use crate::run::{Run, Work};
use crate::search::{Quest, Search, Solved};
use crate::tape::{Effect, Tape};
use crate::wide::Wide;
use crate::{cuts, dense, giants, knapsack};

/// A sparse problem gets a tableau at once up to this many entries.
const QUICK_TABLEAU: usize = 1 << 19;
/// No sparse problem gets a tableau of more entries.
const LARGEST_TABLEAU: usize = 1 << 23;
const FIRST_TURN: Work = 20_000_000;
const BEFORE_CUTS: Work = 2_000_000;

/// Solves a problem that stands for the whole setting. Only there can a proof speak of dominance.
pub(crate) fn solve_whole(problem: &Problem, quest: &Quest, run: &Run) -> Solved {
    let (mut allowed, mut tape) = (vec![true; problem.levels.len()], run.tape());
    if run.techniques.dominance {
        presolve::drop_dominated(problem, &mut allowed, &mut tape);
    }
    let solved = solve(problem, allowed, quest, run);
    tape.append(&solved.tape);
    Solved { tape, ..solved }
}

/// Solves `problem` over the allowed levels, of which each variable must have one.
pub(crate) fn solve(problem: &Problem, allowed: Vec<bool>, quest: &Quest, run: &Run) -> Solved {
    let mut search = Search::new(problem, quest, run);
    if search.is_settled() {
        return search.finish();
    }
    let (floor, mut tape) = (search.target(), run.tape());
    let mut domains = Domains::new(problem, allowed, problem.fixed_target(&floor));
    let mut result = domains.settle(&mut tape);
    if result.is_ok() && run.techniques.probing {
        result = presolve::probe(&mut domains, &mut tape, &mut run.meter());
    }
    search.work += domains.work;
    let allowed = std::mem::take(&mut domains.allowed);
    drop(domains);
    match result {
        Err(_) => search.prove_below(&floor, tape),
        Ok(()) if is_reducible(problem, &allowed) => solve_reduced(&mut search, &allowed, tape),
        Ok(()) => choose(&mut search),
    }
    search.finish()
}

fn is_reducible(problem: &Problem, allowed: &[bool]) -> bool {
    allowed.contains(&false) || problem.variable_ids().any(|variable| problem.levels_of(variable).len() == 1) || {
        let worst = problem.worst_totals(allowed);
        !problem.constraints().all(|row| problem.can_break(row, worst[row]))
    }
}

/// `tape` holds the steps that led to `allowed`.
fn solve_reduced(search: &mut Search, allowed: &[bool], mut tape: Tape) {
    let (problem, run, quest) = (search.problem, search.run, search.remaining_quest());
    let (part, mut levels) = problem.restrict(allowed);
    // Rows that were too coarse to propagate may have become exact.
    let rounded = |problem: &Problem| problem.rows.iter().filter(|row| row.rounded).count();
    let solved = if rounded(&part.problem) < rounded(problem) {
        solve(&part.problem, vec![true; part.problem.levels.len()], &quest, run)
    } else {
        let mut inner = Search::new(&part.problem, &quest, run);
        choose(&mut inner);
        inner.finish()
    };
    if let Some(best) = solved.best {
        part.lift(&best).for_each(|level| levels[problem.variable_of(level)] = level);
        search.offer(Solution { levels, value: best.value });
    }
    tape.append(&solved.tape);
    // Presolve assumed the floor, so it proves nothing further down.
    search.prove_at_most(&solved.bound.max(search.lattice.below(&quest.floor)), tape);
    search.work += solved.work + 8 * problem.size() as u64;
}

/// Searches a problem that presolve cannot shrink.
fn choose(search: &mut Search) {
    let (problem, techniques) = (search.problem, search.run.techniques);
    let best_levels = problem.variable_ids().map(|variable| problem.best_level(variable)).collect();
    match problem.check(best_levels) {
        Ok(solution) => _ = search.offer(solution),
        // Rounding can hide from presolve that a row is beyond all help.
        Err(row) if problem.strips_in(row).len() == 0 => {
            let mut tape = search.run.tape();
            tape.row(Effect::Refutes, problem, row);
            search.prove_below(&search.target(), tape);
        }
        Err(_) => {}
    }
    if search.is_over() || techniques.giants && giants::split(search) {
        return;
    }
    if techniques.knapsack {
        knapsack::solve(search);
    }
    if search.is_over() {
        return;
    }
    match techniques.logic.then(|| Structure::of(search)) {
        Some(structure) if structure.blind || structure.clauses >= 0.3 || techniques.eager => {
            alternate(search, structure.clauses >= 0.9 && structure.blind);
        }
        _ => by_bounds(search),
    }
}

/// Conflict learning and bounds in turns of growing length, as neither can tell in advance which will win.
fn alternate(search: &mut Search, pure_logic: bool) {
    let (problem, run) = (search.problem, search.run);
    let (mut logic, mut stronger) = (Logic::new(search), None);
    let mut turn = run.techniques.threshold(4_000_000) + 20 * problem.size() as Work;
    while !search.is_over() {
        search.take_turn(turn, |search| logic.advance(search));
        if search.is_over() {
            break;
        }
        let stronger = stronger.get_or_insert_with(|| run.techniques.cliques.then(|| with_cliques(search)).flatten());
        let share = match (pure_logic, stronger.is_some()) {
            (true, false) => turn / 20,
            (true, true) => turn / 2,
            (false, _) => turn.saturating_mul(3),
        };
        search.take_turn(share, |search| match stronger {
            Some(stronger) => search.on_stronger(stronger, by_bounds),
            None => by_bounds(search),
        });
        turn = turn.saturating_mul(4);
    }
}

/// Branch-and-bound: on groups while the problem falls into some, and otherwise on the whole.
fn by_bounds(search: &mut Search) {
    let (problem, techniques) = (search.problem, search.run.techniques);
    let fits = |entries: usize| techniques.tableau && problem.tableau_size() <= entries.max(8 * problem.size());
    let mut wide = None;
    let mut turn = techniques.threshold(FIRST_TURN) + techniques.threshold(100) * problem.size() as Work;
    let is_large = problem.variables.len() >= techniques.threshold(groups::FEWEST_VARIABLES);
    if techniques.groups && is_large && problem.is_sparse() && !search.quest.is_group {
        let mut groups = Groups::new(problem);
        while let Turn::Paused = groups.advance(search, turn) {
            if search.is_over() {
                return;
            }
            // This may take a while, so make sure of a good solution before going on.
            let budget = (turn / 8).max(search.work / 4);
            wide.get_or_insert_with(|| Wide::new(search)).tighten(search, Some(&groups.levels), budget);
            turn = turn.saturating_mul(4);
        }
    }
    // A large tableau takes a while to give anything, so a solution and a bound are found without it first.
    let turns_first = if fits(QUICK_TABLEAU) || search.quest.is_group { 0 } else { 3 };
    for turns in 0.. {
        if search.is_over() || turns >= turns_first && fits(LARGEST_TABLEAU) {
            break;
        }
        let wide = wide.get_or_insert_with(|| Wide::new(search));
        wide.tighten(search, None, turn);
        if turns >= 5 {
            wide.branch(search, turn / 4);
        }
        turn = turn.saturating_mul(2);
    }
    on_a_tableau(search);
}

/// Cuts pay on sparse problems, unless plain branching is over before they could be found.
fn on_a_tableau(search: &mut Search) {
    let techniques = search.run.techniques;
    if techniques.cuts && search.problem.is_sparse() {
        search.take_turn(techniques.threshold(BEFORE_CUTS), dense::solve);
        if let Some(stronger) = cuts::strengthen(search) {
            return search.on_stronger(&stronger, dense::solve);
        }
    }
    dense::solve(search);
}
