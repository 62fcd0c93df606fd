//! Presolves a problem, then picks techniques by its measured structure. Techniques that make smaller problems
//! come back here through [`Run::solve`].

use crate::first_order::FirstOrder;
use crate::logic::{self, Cover, Logic, Promise, with_cliques};
use crate::packing::{Goods, Packing};
use crate::partition::groups::{self, Groups, Turn};
use crate::partition::{cases, components};
use crate::presolve::{self, Domains, copies, divisors, shortening, symmetry};
use crate::problem::{OBJECTIVE, Point, Problem};
use crate::proof_log::{Effect, Lemmas, ProofLog, Restatement, Stronger};
use crate::query::{Query, Solved, Work};
use crate::run::Run;
use crate::search::Search;
use crate::technique::Technique;
use crate::{branch_and_cut, cuts, knapsack, leaf, payments, tree};

/// A problem of links gets a short turn on a tableau if that has no more entries than this.
const TINY_TABLEAU: usize = 1 << 12;
const TURN_OF_TINY_TABLEAU: Work = 300_000;
/// Any other is searched on a tableau up to this many entries, or `SPARSEST` for each of its own numbers.
const QUICK_TABLEAU: usize = 1 << 19;
const SPARSEST: usize = 8;
/// A packing takes its prices from a tableau of up to this many entries.
const LARGEST_TABLEAU: usize = 1 << 23;
/// After this much work on a sparse tableau, branch-and-cut gets a turn with the work so far over the divisor.
const FIRST_CHALLENGE: Work = 100_000_000;
const FIRST_CHALLENGE_OF_PACKING: Work = 50_000_000;
const CHALLENGE_DIVISOR: Work = 10;
/// The first turn of the first-order method, and what it gets for each number of the problem.
const FIRST_TURN: Work = 20_000_000;
const FIRST_TURN_EACH: Work = 100;
/// That of groups is this many times as long, so that a short search ends without a turn of the first-order method.
const FIRST_TURNS_OF_GROUPS: Work = 3;
/// What that of groups gets for each variable, at the least, in a problem of links.
const TURN_OF_LINKS_EACH: Work = 1_000_000;
const FIRST_TURN_OF_LOGIC: Work = 4_000_000;
/// The last turn of a packing's depth-first search, after its widest beam.
const LAST_TURN_OF_PACKING: Work = 2_000_000_000;
/// Where an objective guides them, bounds get this much work before conflict learning or packing has a turn, and this much more for
/// each number of the problem.
const BEFORE_LOGIC: Work = 500_000_000;
const BEFORE_LOGIC_EACH: Work = 50_000;
const BEFORE_CUTS: Work = 2_000_000;

/// Either solves a problem by way of others and returns `true`, or finds that it does not apply.
type Reformulation = fn(&mut Search) -> bool;

const REFORMULATIONS: [(Technique, Reformulation); 4] = [
    (Technique::Components, components::solve_apart),
    (Technique::Shortening, shortening::solve_shortened),
    (Technique::Payments, payments::solve_by_classes),
    (Technique::Cases, cases::split),
];

/// Solves a problem that has every row of its variables. Only there can a proof speak of dominance.
pub(crate) fn solve_whole(problem: &Problem, query: &Query, run: &Run) -> Solved {
    let mut search = Search::new(problem, query, run);
    if problem.rows[OBJECTIVE].rises && !problem.has_ranges {
        // If the objective has no limit, that usually shows before any step is taken.
        leaf::complete(&mut search, &problem.first_levels());
    }
    let (mut allowed, mut log) = (problem.all_levels(), run.log());
    if run.uses(Technique::Dominance) && !run.is_stopped() {
        presolve::drop_dominated(problem, &mut allowed, &mut log);
        run.count(Technique::Dominance, allowed.iter().filter(|&&allowed| !allowed).count());
    }
    let solved = presolve_and_solve(search, allowed);
    log.append(&solved.log);
    Solved { log, ..solved }
}

/// Solves `problem` over the allowed levels, of which each variable must have one.
pub(crate) fn solve(problem: &Problem, allowed: Vec<bool>, query: &Query, run: &Run) -> Solved {
    presolve_and_solve(Search::new(problem, query, run), allowed)
}

fn presolve_and_solve(mut search: Search, allowed: Vec<bool>) -> Solved {
    let (problem, run, floor) = (search.problem, search.run, search.target());
    search.known.take_if(|known| !known.is_within(&floor, |level| allowed[level]));
    if search.is_settled() || run.is_stopped() {
        return search.finish();
    }
    let mut log = run.log();
    let mut domains = Domains::new(problem, allowed, problem.fixed_target(&floor));
    let mut result = domains.settle(&mut log);
    if result.is_ok() && run.uses(Technique::Probing) {
        result = presolve::probe(&mut domains, &mut log, run);
    }
    search.work += domains.work;
    let allowed = std::mem::take(&mut domains.allowed);
    drop(domains);
    if let Some(known) = &search.known {
        known.assert_kept("presolve", &floor, |level| allowed[level]);
    }
    match result {
        Err(_) => search.refute(floor, log),
        Ok(()) if run.is_stopped() => {}
        Ok(()) if is_reducible(&search, &allowed) => solve_reduced(&mut search, &allowed, log),
        Ok(()) => choose(&mut search),
    }
    search.finish()
}

fn is_reducible(search: &Search, allowed: &[bool]) -> bool {
    let problem = search.problem;
    let has_fixed_variable = || problem.variable_ids().any(|variable| problem.levels_of(variable).len() == 1);
    let has_idle_row = || {
        let worst = problem.worst_totals(allowed);
        !problem.constraints().all(|row| problem.can_break(row, worst[row]))
    };
    let has_divisor = || search.run.uses(Technique::Divisors) && divisors::apply_to(problem);
    allowed.contains(&false) || has_fixed_variable() || has_idle_row() || has_divisor()
}

/// `log` holds the steps that led to `allowed`.
fn solve_reduced(search: &mut Search, allowed: &[bool], log: ProofLog) {
    let (problem, run) = (search.problem, search.run);
    let (mut part, firsts) = problem.restrict(allowed);
    let mut lemmas = Lemmas::new(&part.problem, log);
    if run.uses(Technique::Divisors) {
        run.count(Technique::Divisors, divisors::divide(&mut part.problem, &mut lemmas));
    }
    let rounded = |problem: &Problem| problem.rows.iter().filter(|row| row.rounded).count();
    search.on_part(&part, Point::at(firsts), lemmas.log, |query| {
        // Rows that were too coarse to propagate may have become exact.
        if rounded(&part.problem) < rounded(problem) {
            return run.solve(&part.problem, query);
        }
        let mut inner = Search::new(&part.problem, query, run);
        choose(&mut inner);
        inner.finish()
    });
    search.work += 8 * problem.size() as Work;
}

/// Searches a problem that propagation cannot shrink.
fn choose(search: &mut Search) {
    let (problem, run) = (search.problem, search.run);
    // Rounding can hide from presolve that a row is beyond all help.
    let is_hopeless = |&row: &_| problem.strips_in(row).len() == 0 && problem.rows[row].constant.is_negative();
    if let Some(row) = problem.constraints().find(is_hopeless) {
        let mut log = run.log();
        log.row(Effect::Refutes, problem, row);
        return search.refute(search.target(), log);
    }
    search.try_point(Point::at(problem.best_levels()));
    for (technique, solves) in REFORMULATIONS {
        if search.is_over() || run.uses(technique) && keeps_ranges(technique, search) && solves(search) {
            return;
        }
    }
    if problem.has_ranges {
        return branch_and_cut::solve(search);
    }
    if run.uses(Technique::Knapsack) {
        knapsack::solve(search);
    }
    if search.is_over() || run.uses(Technique::Copies) && copies::solve_merged(search) {
        return;
    }
    let promise = run.uses(Technique::Logic).then(|| Promise::of(search)).flatten();
    let search_it = |search: &mut Search| match promise {
        Some(promise) => alternate(search, promise),
        None => by_bounds(search),
    };
    match with_implied_rows(search) {
        Some(stronger) => search.on_stronger(&stronger, search_it),
        None => search_it(search),
    }
}

/// Whether `reformulation` leaves the whole ranges of the problem whole, in the search and in its proof.
fn keeps_ranges(reformulation: Technique, search: &Search) -> bool {
    let is_restated = reformulation == Technique::Shortening && search.run.is_proving();
    !search.problem.has_ranges || matches!(reformulation, Technique::Components | Technique::Shortening) && !is_restated
}

/// The problem with rows that order its twins, and that divide steps beside lines, if it has any.
fn with_implied_rows(search: &mut Search) -> Option<Stronger> {
    let (problem, run) = (search.problem, search.run);
    let symmetries = if run.uses(Technique::Symmetry) { symmetry::find(search) } else { Vec::new() };
    let (mut rows, mut renamed, mut lemmas) = (Vec::new(), None, Lemmas::new(problem, run.log()));
    if !symmetries.is_empty() {
        let mut restatement = Restatement::new(problem, &[], run.log());
        renamed = restatement.renamed(problem);
        let named = renamed.as_ref().unwrap_or(problem);
        rows.extend(symmetries.iter().flat_map(|symmetry| symmetry.orders(named, &mut restatement)));
        lemmas = restatement.finish();
    }
    let named = renamed.as_ref().unwrap_or(problem);
    if run.uses(Technique::Divisors) {
        let divided = divisors::beside_lines(named, &mut lemmas);
        run.count(Technique::Divisors, divided.len());
        rows.extend(divided);
    }
    (!rows.is_empty()).then(|| lemmas.strengthened(named, &rows))
}

/// Conflict learning and bounds in turns of growing length, as neither can tell in advance which will win.
fn alternate(search: &mut Search, promise: Promise) {
    let (problem, run) = (search.problem, search.run);
    if !promise.is_blind {
        search.take_turn(first_turn_of_bounds(search), by_bounds);
    }
    if search.is_over() {
        return;
    }
    let steps = logic::as_steps(problem);
    let (mut logic, mut stronger) = (Logic::new(search, steps.as_ref()), None);
    let mut turn = run.threshold(FIRST_TURN_OF_LOGIC) + 20 * problem.size() as Work;
    while !search.is_over() {
        search.take_turn(turn, |search| logic.advance(search));
        if search.is_over() {
            break;
        }
        let stronger = stronger
            .get_or_insert_with(|| run.uses(Technique::Cliques).then(|| with_cliques(search, Cover::Levels)).flatten());
        let share = match (promise.is_pure, stronger.is_some()) {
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
    let (problem, run) = (search.problem, search.run);
    let is_linked = run.uses(Technique::BranchAndCut) && branch_and_cut::is_linked(problem);
    let is_large = problem.variables.len() >= run.threshold(groups::FEWEST_VARIABLES);
    let mut first_order = None;
    if run.uses(Technique::Groups) && is_large && problem.is_sparse() && !search.query.is_group {
        by_groups(search, is_linked, &mut first_order);
    }
    let fits = |entries: usize| {
        run.uses(Technique::Tableau) && problem.tableau_size() <= entries.max(SPARSEST * problem.size())
    };
    if search.is_over() {
        return;
    }
    if !fits(LARGEST_TABLEAU) && run.uses(Technique::FirstOrder) {
        // The simplex method takes a while to give anything here, so a solution and a bound are found without it first.
        first_order.get_or_insert_with(|| FirstOrder::new(search)).tighten(search, None, first_turn(search));
    }
    let has_packing = run.uses(Technique::Packing) && fits(LARGEST_TABLEAU) && !is_linked;
    if let Some(goods) = has_packing.then(|| Goods::find(problem, run)).flatten() {
        pack(search, &goods);
    }
    if fits(QUICK_TABLEAU) && !is_linked {
        return on_a_tableau(search);
    }
    if run.uses(Technique::Tableau) && problem.tableau_size() <= TINY_TABLEAU {
        search.take_turn(run.threshold(TURN_OF_TINY_TABLEAU), tree::solve);
    }
    by_cuts(search);
}

/// Branch-and-cut, with a row for each set of choices that exclude each other.
fn by_cuts(search: &mut Search) {
    let wants_cliques = search.run.uses(Technique::Cliques) && !search.is_over();
    match wants_cliques.then(|| with_cliques(search, Cover::Conflicts)).flatten() {
        Some(stronger) => search.on_stronger(&stronger, branch_and_cut::solve),
        None => branch_and_cut::solve(search),
    }
}

fn first_turn_of_bounds(search: &Search) -> Work {
    search.run.threshold(BEFORE_LOGIC) + search.run.threshold(BEFORE_LOGIC_EACH) * search.problem.size() as Work
}

fn first_turn(search: &Search) -> Work {
    search.run.threshold(FIRST_TURN) + search.run.threshold(FIRST_TURN_EACH) * search.problem.size() as Work
}

/// Searches groups, until the search is over or one of them is the whole.
fn by_groups(search: &mut Search, is_linked: bool, first_order: &mut Option<FirstOrder>) {
    let mut groups = Groups::new(search);
    let mut turn = FIRST_TURNS_OF_GROUPS * first_turn(search);
    // Links are nearly all needed in the end, and to find that out one round at a time would be slow.
    if is_linked {
        if !groups.take_on_all(search) {
            return;
        }
        turn = turn.max(search.run.threshold(TURN_OF_LINKS_EACH) * search.problem.variables.len() as Work);
    }
    while matches!(groups.advance(search, turn), Turn::Paused) && !search.is_over() {
        // This may take a while, so make sure of a good solution before going on.
        let budget = (turn / 8).max(search.work / 4);
        first_order.get_or_insert_with(|| FirstOrder::new(search)).tighten(search, Some(&groups.point.levels), budget);
        turn = turn.saturating_mul(4);
    }
}

/// Fixed prices are far quicker than a tableau, but a tree wins where the relaxation is nearly whole.
fn pack(search: &mut Search, goods: &Goods) {
    if search.is_over() {
        return;
    }
    let weights = tree::weights(search);
    let mut packing = Packing::new(search, goods, &weights);
    let mut next_challenge = search.work + search.run.threshold(FIRST_CHALLENGE_OF_PACKING);
    while let Some(turn) = packing.widen(search) {
        search.take_turn(turn / 2, |search| packing.exhaust(search, goods));
        challenge(search, &mut next_challenge);
        if turn / 8 >= BEFORE_CUTS {
            search.take_turn(turn / 8, on_a_tableau);
        }
    }
    search.take_turn(LAST_TURN_OF_PACKING, |search| packing.exhaust(search, goods));
}

/// Cuts pay on sparse problems, unless plain branching is over before they could be found.
fn on_a_tableau(search: &mut Search) {
    if !search.problem.is_sparse() {
        return tree::solve(search);
    }
    let mut next_challenge = search.work + search.run.threshold(FIRST_CHALLENGE);
    let mut with_rival =
        |search: &mut Search| tree::solve_beside(search, |search| challenge(search, &mut next_challenge));
    if search.run.uses(Technique::Cuts) {
        search.take_turn(search.run.threshold(BEFORE_CUTS), tree::solve);
        if let Some(stronger) = cuts::strengthen(search) {
            return search.on_stronger(&stronger, with_rival);
        }
    }
    with_rival(search);
}

/// Gives branch-and-cut a short turn if that is `due`. If it lowers the bound even so, it has the rest of the search.
fn challenge(search: &mut Search, due: &mut Work) {
    if search.work < *due || !search.run.uses(Technique::BranchAndCut) {
        return;
    }
    let before = search.refuted.clone();
    search.take_turn(search.work / CHALLENGE_DIVISOR, by_cuts);
    if search.refuted < before {
        by_cuts(search);
    }
    *due = search.work.saturating_mul(4);
}
