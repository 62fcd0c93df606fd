//! The dual simplex method on a [`Node`], in floating point. It only ever proposes weights.
//!
//! The ratio test takes long steps: a variable with no basic level can change its key without a pivot, so the
//! step goes on for as long as the row is still short. If the objective passes the cutoff on the way, the
//! weights at that point are returned and the pivot is never made.

use fearless_simd::{Level, Simd, dispatch};

use super::core::{COST_ROW, Core, Member};
use super::kernels::{self, Block, Float, LANES};
use super::node::Node;
use super::rows::LazyRows;
use crate::problem::Id;
use crate::run::Meter;

/// A basic value this far below 0 is taken to be 0.
const FEASIBLE: f64 = 2e-6;
/// The length of a step that nothing limits.
const ENDLESS: f64 = 1e9;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Status {
    Optimal,
    /// The objective can be no more than this, which is below the cutoff.
    CutOff(f64),
    /// Out of pivots, or told to stop.
    Unfinished,
}

/// One thread's working memory for one core.
pub(super) struct Simplex {
    /// After `solve`: the weight of each row of the core, the objective's being 1.
    pub weights: Vec<f64>,
    /// For each variable: the sum of its basic levels' values, and how many they are. 0 between uses.
    shares: Vec<(f64, u32)>,
    /// For each variable: the column that becomes its key in this step. `NO_FLIP` between steps.
    flips: Vec<u32>,
    flipped: Vec<u32>,
    costs: Vec<Block<Float>>,
    rates: Vec<Block<Float>>,
    factors: Vec<Float>,
    /// Each column whose variable flips, with the column that becomes the key.
    followers: Vec<(u32, u32)>,
    /// The columns of one variable.
    found: Vec<usize>,
    rows: LazyRows,
}

const NO_FLIP: u32 = u32::MAX;

/// Where a ratio test ended.
struct Step {
    /// The column that enters, unless the objective has passed the cutoff.
    entering: Option<usize>,
    length: f64,
    objective: f64,
}

impl Simplex {
    pub fn new(core: &Core) -> Self {
        Self {
            weights: vec![0.0; core.rows.len()],
            shares: vec![(0.0, 0); core.variable_count + 1],
            flips: vec![NO_FLIP; core.variable_count + 1],
            flipped: Vec::new(),
            costs: Vec::new(),
            rates: Vec::new(),
            factors: Vec::new(),
            followers: Vec::new(),
            found: Vec::new(),
            rows: LazyRows::default(),
        }
    }

    /// Pivots at most `limit` times.
    pub fn solve(&mut self, core: &Core, node: &mut Node, cutoff: f64, limit: usize, meter: &mut Meter) -> Status {
        dispatch!(Level::new(), simd => self.solve_with(simd, core, node, cutoff, limit, meter))
    }

    #[inline(always)]
    fn solve_with<S: Simd>(
        &mut self,
        simd: S,
        core: &Core,
        node: &mut Node,
        cutoff: f64,
        limit: usize,
        meter: &mut Meter,
    ) -> Status {
        if node.is_packed() {
            node.unpack(core);
            meter.spend(8 * node.size());
        }
        let mut status = Status::Unfinished;
        for _ in 0..limit {
            if node.values[COST_ROW] < cutoff {
                status = Status::CutOff(node.values[COST_ROW]);
                break;
            }
            self.count_shares(core, node);
            let Some(row) = self.leaving_row(simd, core, node) else {
                self.clear_shares(core, node);
                let (added, work) = self.rows.add_broken(simd, core, node);
                meter.spend(work);
                if added > 0 {
                    continue;
                }
                status = Status::Optimal;
                break;
            };
            let mut sign = if node.values[row] > 0.0 { 1.0 } else { -1.0 };
            // A banned level at 0 can leave in either direction, if its row has any entry.
            if node.values[row].abs() < FEASIBLE {
                let can_leave = |sign| {
                    dispatch!(simd.level(), simd => kernels::least_ratio(simd, node.row(COST_ROW), node.row(row), sign))
                        .is_some()
                };
                let Some(way) = [sign, -sign].into_iter().find(|&sign| can_leave(sign)) else {
                    self.clear_shares(core, node);
                    node.basis[row] = core.idle();
                    continue;
                };
                sign = way;
            }
            let step = self.ratio_test(simd, core, node, (row, sign), cutoff, meter);
            self.clear_shares(core, node);
            let Some(column) = step.entering else {
                self.flipped.drain(..).for_each(|variable| self.flips[variable as usize] = NO_FLIP);
                self.read_weights(simd, core, node, row, f64::from(sign) * step.length);
                return if meter.stopped { Status::Unfinished } else { Status::CutOff(step.objective) };
            };
            self.apply_flips(simd, node);
            self.pivot(simd, core, node, row, column);
            if meter.spend(node.size() + 10 * node.basis.len() + 100) {
                break;
            }
        }
        self.read_weights(simd, core, node, COST_ROW, 0.0);
        status
    }

    /// The weights after a step of this signed length along `row`.
    #[inline(always)]
    fn read_weights<S: Simd>(&mut self, simd: S, core: &Core, node: &Node, row: usize, length: f64) {
        let place = |member: Member| member.index().saturating_sub(core.level_count());
        self.weights.fill(0.0);
        let (costs, rates) = (node.row(COST_ROW).as_flattened(), node.row(row).as_flattened());
        let of_slacks = core.variable_count as u32;
        kernels::find_columns(simd, &node.column_variables, node.columns.len(), of_slacks, &mut self.found);
        for &column in &self.found {
            self.weights[place(node.columns[column])] = f64::from(costs[column]) - length * f64::from(rates[column]);
        }
        // A level lands on the objective's weight, which is set last.
        if let Some(weight) = self.weights.get_mut(place(node.basis[row])) {
            *weight = length.abs();
        }
        self.weights[COST_ROW] = 1.0;
    }

    fn count_shares(&mut self, core: &Core, node: &Node) {
        for (&member, value) in node.basis.iter().zip(&node.values) {
            let (share, count) = &mut self.shares[core.variable(member)];
            (*share, *count) = (*share + value, *count + 1);
        }
    }

    fn clear_shares(&mut self, core: &Core, node: &Node) {
        node.basis.iter().for_each(|&member| self.shares[core.variable(member)] = (0.0, 0));
    }

    /// A banned level's row, or else the one that is furthest from feasible. A key below 0 is given a row.
    #[inline(always)]
    fn leaving_row<S: Simd>(&self, simd: S, core: &Core, node: &mut Node) -> Option<usize> {
        if let Some(row) = node.basis.iter().position(|&member| member == core.banned()) {
            return Some(row);
        }
        let (mut best, mut best_score) = (None, 0.0);
        for (row, (&member, &value)) in node.basis.iter().zip(&node.values).enumerate().skip(1) {
            let excess = if core.is_level(member) { self.shares[core.variable(member)].0 - 1.0 } else { 0.0 };
            let shortfall = excess.max(-value);
            if shortfall > FEASIBLE && member != core.idle() {
                let score = shortfall * shortfall / (f64::from(kernels::squared_norm(simd, node.row(row))) + 1e-9);
                if score > best_score {
                    (best, best_score) = (Some((row, excess > -value)), score);
                }
            }
        }
        let (row, is_key) = best?;
        if is_key {
            node.swap_with_key(core, row);
        }
        Some(row)
    }

    /// Columns whose entry in `row` has this sign bring its value towards 0.
    #[inline(always)]
    fn ratio_test<S: Simd>(
        &mut self,
        simd: S,
        core: &Core,
        node: &Node,
        (row, sign): (usize, Float),
        cutoff: f64,
        meter: &mut Meter,
    ) -> Step {
        let (mut shortfall, mut objective) = (node.values[row].abs(), node.values[COST_ROW]);
        loop {
            let (costs, rates) = match self.flipped.is_empty() {
                true => (node.row(COST_ROW), node.row(row)),
                false => (&self.costs[..], &self.rates[..]),
            };
            let least = kernels::least_ratio(simd, costs, rates, sign);
            let length = least.map_or(ENDLESS, |(_, ratio)| f64::from(ratio));
            let reached = objective - length * shortfall;
            let stopped = meter.spend(4 * costs.len() + 30);
            let Some((column, _)) = least.filter(|_| reached >= cutoff && !stopped) else {
                return Step { entering: None, length, objective: reached };
            };
            let (cost, rate) = (costs.as_flattened()[column], rates.as_flattened()[column]);
            let ours = core.variable(node.columns[column]);
            if self.shares[ours].1 > 0 || f64::from(sign * rate) >= shortfall - FEASIBLE {
                return Step { entering: Some(column), length, objective: reached };
            }
            if self.flipped.is_empty() {
                node.row(COST_ROW).clone_into(&mut self.costs);
                node.row(row).clone_into(&mut self.rates);
            }
            if std::mem::replace(&mut self.flips[ours], column as u32) == NO_FLIP {
                self.flipped.push(ours as u32);
            }
            kernels::shift_variable(
                simd,
                &mut self.costs,
                &mut self.rates,
                &node.column_variables,
                ours as u32,
                (cost, rate),
            );
            shortfall -= f64::from(sign * rate);
            objective -= f64::from(cost);
        }
    }

    /// Makes each flipped column its variable's key, and gives the column to the old key.
    #[inline(always)]
    fn apply_flips<S: Simd>(&mut self, simd: S, node: &mut Node) {
        if self.flipped.is_empty() {
            return;
        }
        self.followers.clear();
        for &variable in &self.flipped {
            let key = self.flips[variable as usize];
            kernels::find_columns(simd, &node.column_variables, node.columns.len(), variable, &mut self.found);
            let others = self.found.iter().map(|&column| column as u32).filter(|&column| column != key);
            self.followers.extend(others.map(|column| (column, key)));
        }
        for (row, value) in node.tableau.as_flattened_mut().chunks_exact_mut(node.stride * LANES).zip(&mut node.values)
        {
            self.followers.iter().for_each(|&(column, key)| row[column as usize] -= row[key as usize]);
            for &variable in &self.flipped {
                let cell = &mut row[self.flips[variable as usize] as usize];
                (*value, *cell) = (*value - f64::from(*cell), -*cell);
            }
        }
        for variable in self.flipped.drain(..) {
            let column = std::mem::replace(&mut self.flips[variable as usize], NO_FLIP) as usize;
            std::mem::swap(&mut node.columns[column], &mut node.keys[variable as usize]);
        }
    }

    #[inline(always)]
    fn pivot<S: Simd>(&mut self, simd: S, core: &Core, node: &mut Node, row: usize, column: usize) {
        let (length, blocks) = (node.stride * LANES, node.blocks());
        self.factors.clear();
        let cells = node.tableau.as_flattened_mut().chunks_exact_mut(length);
        self.factors.extend(cells.map(|row| std::mem::take(&mut row[column])));
        let inverse = 1.0 / std::mem::take(&mut self.factors[row]);

        let pivot_row = &mut node.tableau[row * node.stride..][..blocks];
        pivot_row.as_flattened_mut().iter_mut().for_each(|cell| *cell *= inverse);
        pivot_row.as_flattened_mut()[column] = inverse;
        (*pivot_row).clone_into(&mut self.rates);
        kernels::eliminate(simd, &mut node.tableau, node.stride, &self.rates, &self.factors);
        let value = node.values[row] * f64::from(inverse);
        node.values.iter_mut().zip(&self.factors).for_each(|(other, &factor)| *other -= f64::from(factor) * value);
        node.values[row] = value;

        let leaving: Member = std::mem::replace(&mut node.basis[row], node.columns[column]);
        node.columns[column] = leaving;
        node.column_variables.as_flattened_mut()[column] = core.variable(leaving) as u32;
        if leaving == core.banned() {
            node.remove_listed_columns(&[column]);
        }
    }
}
