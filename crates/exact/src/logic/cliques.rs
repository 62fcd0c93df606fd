//! Choices that exclude each other in pairs: at most one of them holds.
//!
//! Clause learning needs exponential time to count, as in "nine guests, eight chairs". The relaxation counts at
//! once, but only if it has the row "at most one" instead of the pairs. The pairs are found by propagation, so it
//! does not matter through how many agents they run.

use std::cmp::Reverse;
use std::collections::HashSet;

use concessions_model::{AgentId, Rational};

use crate::presolve::Domains;
use crate::problem::{Inequality, LevelId, Problem, RowId};
use crate::proof_log::{Lemmas, ProofLog, Stronger};
use crate::query::Work;
use crate::search::Search;
use crate::technique::Technique;

/// The work for each number of the problem, to find the conflicts and again to cover them.
const WORK_EACH: Work = 500;

/// The problem with a row for each clique, if it has any, in place of the rows that those imply. A clique is three or
/// more levels of different variables, of which no solution worth finding uses two.
pub(crate) fn with_cliques(search: &mut Search, cover: Cover) -> Option<Stronger> {
    let problem = search.problem;
    let mut domains = Domains::new(problem, problem.all_levels(), problem.fixed_target(&search.target()));
    let mut lemmas = Lemmas::new(problem, search.run.log());
    let conflicts = conflicts(search, &mut domains, &mut lemmas.log);
    let mut cliques = Vec::new();
    let mut is_implied = vec![false; problem.rows.len()];
    let mut is_member = vec![false; problem.levels.len()];
    for clique in cover.find(&conflicts, search).into_iter().filter(|clique| !lies_in_one_row(problem, clique)) {
        let strips = clique.iter().flat_map(|&level| &problem.strips_of(problem.variable_of(level))[1..]);
        let short_rows = strips.map(|strip| strip.row).filter(|&row| problem.strips_in(row).len() <= clique.len());
        clique.iter().for_each(|&level| is_member[level] = true);
        let implied: Vec<_> = short_rows.filter(|&row| follows_from(problem, row, &is_member)).collect();
        clique.iter().for_each(|&level| is_member[level] = false);
        // There can be many more cliques than rows, and each slows the simplex method down.
        let pays = cover == Cover::Levels || !implied.is_empty();
        if pays {
            implied.into_iter().for_each(|row| is_implied[row] = true);
            let term = |&member: &LevelId| {
                let variable = problem.variable_of(member);
                (variable, problem.levels_of(variable).map(|level| -i64::from(level == member)).collect())
            };
            let at_most_one = Inequality { constant: 1, terms: clique.iter().map(term).collect() };
            cliques.push(lemmas.state(problem, at_most_one, |lemmas, two| {
                refute_two(&mut domains, &clique, two, &mut lemmas.log);
            }));
        }
    }
    search.run.count(Technique::Cliques, cliques.len());
    (!cliques.is_empty()).then(|| lemmas.with_rows_replaced(problem, |row| is_implied[row], &cliques))
}

/// What the cliques are to hold between them, as far as a modest effort goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cover {
    /// Every level that lies in one. That keeps a tableau small.
    Levels,
    /// Every conflict that lies in one, and has a row of its own.
    Conflicts,
}

impl Cover {
    /// Maximal cliques of three or more levels.
    fn find(self, conflicts: &[Vec<LevelId>], search: &mut Search) -> Vec<Vec<LevelId>> {
        let problem = search.problem;
        let end = search.work + WORK_EACH * problem.size() as Work;
        let in_conflict = |level: LevelId, other: &LevelId| conflicts[level].binary_search(other).is_ok();
        let (mut cliques, mut covered) = (Vec::new(), HashSet::new());
        for seed in problem.level_ids() {
            let is_done = |covered: &HashSet<_>| self == Self::Levels && covered.contains(&(seed, seed));
            if is_done(&covered) || self == Self::Conflicts && search.work > end {
                continue;
            }
            let neighbours = &conflicts[seed];
            search.work += 10 * neighbours.len().pow(2) as Work;
            let shared = |level: LevelId| neighbours.iter().filter(|other| in_conflict(level, other)).count();
            let mut ranked: Vec<_> = neighbours.iter().map(|&level| (shared(level), level)).collect();
            ranked.retain(|&(shared, _)| shared > 0);
            ranked.sort_unstable_by_key(|&rank| Reverse(rank));
            for &(_, second) in &ranked {
                if is_done(&covered) || covered.contains(&(seed, second)) {
                    continue;
                }
                let mut clique = vec![seed, second];
                for &(_, level) in &ranked {
                    if clique[1..].iter().all(|member| in_conflict(level, member)) {
                        clique.push(level);
                    }
                }
                search.work += 10 * (ranked.len() + clique.len().pow(2)) as Work;
                covered.extend(clique.iter().flat_map(|&level| clique.iter().map(move |&other| (level, other))));
                cliques.push(clique);
            }
        }
        cliques
    }
}

/// Writes the subtree that refutes the row `two`, by which two levels of `clique` are taken.
fn refute_two(domains: &mut Domains, clique: &[LevelId], two: AgentId, log: &mut ProofLog) {
    let problem = domains.problem;
    let suppose = |domains: &mut Domains, level: LevelId, log: &mut ProofLog| {
        log.suppose(problem, level);
        let mark = domains.mark();
        domains.retain(problem.variable_of(level), |kept| kept == level);
        let result = domains.propagate();
        domains.record(mark, result, log);
        (mark, result.is_ok())
    };
    for (place, &first) in clique.iter().enumerate() {
        let (mark, is_open) = suppose(domains, first, log);
        if is_open {
            // Propagation may have found a conflict only from its other end.
            for &second in &clique[place + 1..] {
                if domains.allowed[second] {
                    let (mark, _) = suppose(domains, second, log);
                    domains.undo(mark);
                }
            }
            log.contradiction(problem, [], &[(two, Rational::ONE)]);
        }
        domains.undo(mark);
    }
    log.contradiction(problem, [], &[(two, Rational::ONE)]);
}

/// For each level, in order, levels of other variables that cannot go with it once `domains` have been
/// propagated. `log` gets the steps of that.
fn conflicts(search: &mut Search, domains: &mut Domains, log: &mut ProofLog) -> Vec<Vec<LevelId>> {
    /// More than this many for one level are left out, to keep time and memory linear.
    const MOST: usize = 64;
    let (problem, mut meter) = (search.problem, search.run.meter());
    let mut conflicts = vec![Vec::new(); problem.levels.len()];
    if domains.settle(log).is_ok() {
        let is_step = |level: LevelId| problem.neighbours(level).next().is_none();
        for level in problem.level_ids().filter(|&level| is_step(level)) {
            let (variable, mark, before) = (problem.variable_of(level), domains.mark(), domains.work);
            if domains.allowed[level] && domains.retain(variable, |kept| kept == level) && domains.propagate().is_ok() {
                for &other in
                    domains.dropped_since(mark).iter().filter(|&&l| problem.variable_of(l) != variable && is_step(l))
                {
                    if conflicts[level].len().max(conflicts[other].len()) < 2 * MOST {
                        conflicts[level].push(other);
                        conflicts[other].push(level);
                    }
                }
            }
            domains.undo(mark);
            if meter.spend((domains.work - before) as usize) || meter.work > WORK_EACH * problem.size() as Work {
                break;
            }
        }
    }
    search.work += domains.work;
    for others in &mut conflicts {
        others.sort_unstable();
        others.dedup();
    }
    conflicts
}

/// Whether `row` holds wherever at most one level is taken that `is_member` of a clique.
fn follows_from(problem: &Problem, row: RowId, is_member: &[bool]) -> bool {
    if problem.rows[row].rounded {
        return false;
    }
    let mut with_none = problem.rows[row].fixed_constant;
    let mut greatest_loss = 0;
    for strip in problem.strips_in(row) {
        if problem.variables[strip.variable].has_lines {
            return false;
        }
        let entries = || problem.levels_of(strip.variable).zip(problem.entries(strip).iter().copied());
        let worst = entries().map(|(_, entry)| entry).min().unwrap_or(0);
        let worst_outside = entries().filter(|&(level, _)| !is_member[level]).map(|(_, entry)| entry).min();
        with_none += worst_outside.unwrap_or(worst);
        greatest_loss = greatest_loss.max(worst_outside.unwrap_or(worst) - worst);
    }
    with_none >= greatest_loss
}

/// Whether one row holds all the clique's variables, and so is likely to say as much already.
fn lies_in_one_row(problem: &Problem, clique: &[LevelId]) -> bool {
    let strips = &problem.strips_of(problem.variable_of(clique[0]))[1..];
    strips
        .iter()
        .any(|first| clique.iter().all(|&level| problem.strip(problem.variable_of(level), first.row).is_some()))
}
