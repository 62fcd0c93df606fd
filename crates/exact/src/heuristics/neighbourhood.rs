//! Which variables and levels a neighbourhood frees: those that the relaxation is least sure about.

use std::collections::BTreeSet;

use concessions_base::Random;

use crate::problem::{Id, LevelId, OBJECTIVE, Problem, VarId};

/// What a relaxation suggests.
pub(crate) struct Guide {
    /// Each row's weight, for its fixed-point entries.
    pub weights: Vec<f64>,
    /// Each variable's level with the largest share.
    pub levels: Vec<LevelId>,
}

pub(super) struct Neighbourhoods {
    pub guide: Guide,
    /// What each level loses against its variable's best under the guide's weights.
    losses: Vec<f64>,
}

impl Neighbourhoods {
    pub fn new(problem: &Problem, guide: Guide) -> Self {
        let mut losses = vec![0.0; problem.levels.len()];
        for variable in problem.variable_ids() {
            let losses = &mut losses[problem.levels_of(variable)];
            for strip in problem.strips_of(variable) {
                let weight = guide.weights[strip.row] / guide.weights[OBJECTIVE];
                losses.iter_mut().zip(problem.entries(strip)).for_each(|(loss, &entry)| *loss -= weight * entry as f64);
            }
            let least = losses.iter().copied().fold(f64::INFINITY, f64::min);
            losses.iter_mut().for_each(|loss| *loss -= least);
        }
        Self { guide, losses }
    }

    /// Whether a freed variable may move from its level in `current` to `level`.
    pub fn allows(&self, problem: &Problem, current: &[LevelId], level: LevelId) -> bool {
        let variable = problem.variable_of(level);
        let distance = |other: LevelId| level.index().abs_diff(other.index());
        problem.variables[variable].has_lines
            || distance(current[variable]) <= 2
            || distance(self.guide.levels[variable]) <= 1
            || self.losses[level] <= self.losses[current[variable]]
    }

    /// At most `size` variables that share rows, in order.
    pub fn pick(&self, problem: &Problem, current: &[LevelId], size: usize, random: &mut Random) -> Vec<VarId> {
        let near = if problem.is_sparse() {
            let regret = |variable: &VarId| self.losses[current[*variable]];
            let seeds = [(); 3].map(|()| VarId::new(random.below(problem.variables.len())));
            let seed = seeds.into_iter().max_by(|a, b| regret(a).total_cmp(&regret(b)));
            around(problem, seed.unwrap_or_default(), size + size / 4, random)
        } else {
            problem.variable_ids().collect()
        };
        let reluctance = |variable: VarId| {
            let others = problem.levels_of(variable).filter(|&level| level != current[variable]);
            others.map(|level| self.losses[level]).fold(f64::INFINITY, f64::min) - self.losses[current[variable]]
        };
        let mut ranked: Vec<_> = near.into_iter().map(|variable| (reluctance(variable), variable)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Ranks are blurred, so that every variable has a chance.
        for (rank, (key, _)) in ranked.iter_mut().enumerate() {
            *key = (rank + size) as f64 * (rank + size) as f64 * random.below(1 << 20) as f64;
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut picked: Vec<_> = ranked.into_iter().take(size).map(|(_, variable)| variable).collect();
        picked.sort_unstable();
        picked
    }
}

/// About `count` variables, breadth first from `seed` through shared rows.
fn around(problem: &Problem, seed: VarId, count: usize, random: &mut Random) -> Vec<VarId> {
    /// A long row links only this many variables, so that it does not crowd out the short ones.
    const PER_ROW: usize = 8;
    let (mut found, mut seen) = (vec![seed], BTreeSet::from([seed]));
    for next in 0..count {
        let Some(&variable) = found.get(next) else { break };
        for row in problem.strips_of(variable)[1..].iter().map(|strip| strip.row) {
            let linked = problem.some_strips_in(row, PER_ROW, random).map(|strip| strip.variable);
            found.extend(linked.filter(|&variable| seen.insert(variable)));
            if found.len() >= count {
                return found;
            }
        }
    }
    found
}
