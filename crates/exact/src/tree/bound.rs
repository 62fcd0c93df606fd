//! Where a guess becomes a fact: proposed weights are rounded to integers and evaluated exactly.
//!
//! For any weights at or above 0, a solution whose objective reaches the target makes the weighted sum of all
//! rows at least the objective's weight times the target. That sum is at most the sum of each variable's best
//! level. If even this falls short the node has no such solution, and a level that loses more than the
//! margin is in none, though a value on a line that leads to it may be.

use concessions_model::{Rational, Total};
use fearless_simd::{Level, Simd, dispatch};

use super::core::{COST_ROW, Core, Member, RAY_BIAS};
use super::kernels::{self, Block, LANES};
use super::node::{Node, add};
use crate::problem::{LevelId, Link, OBJECTIVE, Problem, RowId};
use crate::target::Target;

/// The weights add up to just under this.
const WEIGHT_SUM: f64 = 2e9;
/// The total of weights under which some ray rises. It is beyond any target.
const UNBOUNDED: i128 = i128::MAX / 2;

/// One thread's working memory for one core. It holds the last weights and what they gave.
pub(super) struct Weighing {
    weights: Vec<Block<i32>>,
    /// The blocks of `weights` that are not all 0.
    weighted_blocks: Vec<(usize, Block<i32>)>,
    /// The keys of the open variables, then the columns, then the basis, and the weighted sum of each.
    members: Vec<Member>,
    sums: Vec<i64>,
    /// Each open variable's best sum.
    tops: Vec<i64>,
    has_choice: Vec<bool>,
    /// For each member, whether it loses no more than the margin. All false between uses.
    is_good: Vec<bool>,
    total: i128,
    /// Made at first use by `on_problem`.
    factors: Vec<Rational>,
}

impl Weighing {
    pub fn new(core: &Core) -> Self {
        Self {
            weights: vec![[0; LANES]; core.width],
            weighted_blocks: Vec::new(),
            members: Vec::new(),
            sums: Vec::new(),
            tops: vec![0; core.variable_count + 1],
            has_choice: vec![false; core.variable_count + 1],
            is_good: vec![false; core.stretch_starts.len()],
            total: 0,
            factors: Vec::new(),
        }
    }

    /// Bounds the node with weights near `guess`, and returns the work done.
    pub fn weigh(&mut self, core: &Core, node: &Node, guess: &[f64]) -> usize {
        dispatch!(Level::new(), simd => self.weigh_with(simd, core, node, guess))
    }

    #[inline(always)]
    fn weigh_with<S: Simd>(&mut self, simd: S, core: &Core, node: &Node, guess: &[f64]) -> usize {
        let sane = |weight: f64| if weight > 0.0 { weight.min(1e30) } else { 0.0 };
        let scale = WEIGHT_SUM / guess.iter().map(|&weight| sane(weight)).sum::<f64>();
        let weights = self.weights.as_flattened_mut();
        weights.iter_mut().zip(guess).for_each(|(weight, &guess)| *weight = (sane(guess) * scale + 0.5) as i32);
        self.total = weights.iter().zip(&node.settled).map(|(&w, &sum)| i128::from(w) * i128::from(sum)).sum();

        self.members.clear();
        self.members.extend(node.open.iter().map(|&variable| node.keys[variable as usize]));
        self.members.extend(node.columns.iter().map(|&member| member.min(core.banned())));
        self.members.extend(node.basis.iter().filter(|&&member| core.is_level(member)));
        self.sums.resize(self.members.len(), 0);
        self.weighted_blocks.clear();
        self.weighted_blocks.extend(self.weights.iter().copied().enumerate().filter(|(_, block)| *block != [0; LANES]));
        for (&member, sum) in self.members.iter().zip(&mut self.sums) {
            *sum = kernels::weigh(simd, core.blocks_of(member), &self.weighted_blocks);
        }

        let open = node.open.len();
        node.open.iter().zip(&self.sums).for_each(|(&variable, &sum)| self.tops[variable as usize] = sum);
        for (&member, &sum) in self.members[open..].iter().zip(&self.sums[open..]) {
            let top = &mut self.tops[core.variable(member)];
            *top = sum.max(*top);
        }
        self.total += node.open.iter().map(|&variable| i128::from(self.tops[variable as usize])).sum::<i128>();
        if !core.rays.is_empty() && self.has_rising_ray(core) {
            self.total = UNBOUNDED;
        }
        self.members.len() * (3 * self.weighted_blocks.len() / 2 + 4) + 3 * guess.len()
    }

    /// Whether the weighted sum may rise along some allowed ray.
    fn has_rising_ray(&self, core: &Core) -> bool {
        let doubt = if core.rounded { 2 * WEIGHT_SUM as i64 } else { 0 };
        let bias = self.objective_weight() * i64::from(RAY_BIAS);
        self.members.iter().zip(&self.sums).any(|(&member, &sum)| {
            core.rays.binary_search(&member).is_ok() && {
                let before = core.blocks_of(member - 1);
                sum - bias + doubt
                    > dispatch!(Level::new(), simd => kernels::weigh(simd, before, &self.weighted_blocks))
            }
        })
    }

    /// By how much the bound exceeds `target`, in weighted units. Below 0, the node is refuted.
    pub fn margin(&self, target: i64) -> i128 {
        self.total - i128::from(self.weights[0][COST_ROW]) * i128::from(target)
    }

    /// Whether the margin could be due to rounding alone.
    pub fn is_near_tie(&self, core: &Core, target: i64) -> bool {
        (core.rounded || core.lattice.step().is_none())
            && self.margin(target) <= WEIGHT_SUM as i128 * 2 * (core.firsts.len() as i128 + 1)
    }

    /// The bound on the objective, if that has any weight and no ray rises.
    pub fn value(&self, core: &Core) -> Option<Rational> {
        let weight = self.weights[0][COST_ROW];
        (weight > 0 && self.total != UNBOUNDED).then(|| core.value(&Rational::new(self.total, weight)))
    }

    /// Each allowed level of an open variable, with what it loses against that variable's best.
    pub fn losses(&self, core: &Core) -> impl Iterator<Item = (Member, i64)> {
        let levels = self.members.iter().zip(&self.sums).filter(|(member, _)| core.is_level(**member));
        levels.map(|(&member, sum)| (member, self.tops[core.variable(member)] - sum))
    }

    /// The objective's weight, which turns losses into amounts of the objective.
    pub fn objective_weight(&self) -> i64 {
        self.weights[0][COST_ROW].into()
    }

    /// Removes the columns that lose more than `margin`, and closes the variables left without a choice.
    pub fn drop_levels(&mut self, core: &Core, node: &mut Node, margin: i128) {
        let (margin, open) = (i64::try_from(margin).unwrap_or(i64::MAX), node.open.len());
        let loses = |place: usize, member: Member| self.tops[core.variable(member)] - self.sums[place] > margin;
        if core.has_lines {
            // Keys and basic levels stay whatever they lose, and so do their lines.
            let columns = open..open + node.columns.len();
            for (place, &member) in self.members.iter().enumerate() {
                self.is_good[member] = !columns.contains(&place) || !loses(place, member);
            }
            let is_good = &self.is_good;
            node.remove_columns(|_, member| {
                let is_near_good = || {
                    core.is_joined(member) && is_good[member - 1] || core.is_joined(member + 1) && is_good[member + 1]
                };
                core.is_level(member) && !is_good[member] && !is_near_good()
            });
            self.members.iter().for_each(|&member| self.is_good[member] = false);
        } else {
            node.remove_columns(|column, member| loses(open + column, member));
        }
        node.columns.iter().chain(&node.basis).for_each(|&member| self.has_choice[core.variable(member)] = true);
        node.open.retain(|&variable| {
            let has_choice = std::mem::take(&mut self.has_choice[variable as usize]);
            if !has_choice {
                add(&mut node.settled, core.entries_of(node.keys[variable as usize]));
            }
            has_choice
        });
    }

    /// The same weights, for the rows of the problem in their own units.
    pub fn on_problem(&mut self, core: &Core) -> impl Iterator<Item = (RowId, Rational)> {
        if self.factors.is_empty() {
            self.factors = core.weight_factors();
        }
        let weights = core.rows.iter().zip(self.weights.as_flattened()).zip(&self.factors);
        weights
            .filter(|((_, weight), _)| **weight > 0)
            .map(|((&row, &weight), factor)| (row, factor * Rational::from(weight)))
    }
}

/// The same test with no rounding at all: whether `weights` show that the node cannot reach `target`.
pub(super) fn refutes_exactly(core: &Core, node: &Node, weights: &[(RowId, Rational)], target: &Target) -> bool {
    let on_objective = weights.first().filter(|(row, _)| *row == OBJECTIVE).map(|(_, weight)| weight);
    let needed = match (on_objective, target.value()) {
        (Some(weight), Some(target)) => weight * target,
        (Some(_), None) => return *target == Target::Infinite,
        (None, _) => Rational::ZERO,
    };
    let is_strict = on_objective.is_some() && target.is_strict();
    exact_bound(core, node, weights).is_some_and(|bound| bound < needed || is_strict && bound == needed)
}

/// The most that the rows come to in the node under `weights`, unless some ray rises.
pub(super) fn exact_bound(core: &Core, node: &Node, weights: &[(RowId, Rational)]) -> Option<Rational> {
    let problem: &Problem = core.problem;
    let mut total = Total::default();
    weights.iter().for_each(|(row, weight)| total.add_product(weight, &problem.rows[*row].constant));
    let weighed = |level: LevelId| {
        let mut sum = Total::default();
        for (row, weight) in weights {
            if let Some(strip) = problem.strip(problem.variable_of(level), *row) {
                sum.add_product(weight, &problem.exact(strip, level));
            }
        }
        sum.value()
    };
    let rises = |&level: &LevelId| problem.levels[level].link == Link::Ray && weighed(level) > weighed(level - 1);
    if !core.rays.is_empty() && node.levels(core).iter().any(rises) {
        return None;
    }
    let mut tops: Vec<_> = core.lift(node.keys.iter().copied()).into_iter().map(weighed).collect();
    for level in node.alternatives(core).map(|member| core.origins[member]) {
        let top = &mut tops[problem.variable_of(level)];
        *top = weighed(level).max(std::mem::take(top));
    }
    tops.iter().for_each(|top| total.add(top));
    Some(total.value())
}
