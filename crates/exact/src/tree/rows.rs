//! Rows on demand. Most agents are far from refusing, so a tableau holds only the rows that are tight or nearly
//! so. The others are checked when the relaxation is solved, and brought back if they break.

use fearless_simd::Simd;

use super::core::{Core, FLOAT_UNIT, Member, Role};
use super::kernels::{self, Block, Float, LANES};
use super::node::Node;

/// A row leaves when its slack is this large beside its largest entry, which is between 0.5 and 1.
const AMPLE: f64 = 0.3;
/// A total this far below 0 is taken to be 0.
const NOISE: Float = 5e-5;

/// One thread's working memory.
#[derive(Default)]
pub(super) struct LazyRows {
    shares: Vec<(Member, Float)>,
    totals: Vec<Block<Float>>,
    broken: Vec<usize>,
    factors: Vec<Float>,
    row: Vec<Block<Float>>,
}

impl LazyRows {
    /// Adds the rows that the node's values break, and returns how many they are and the work done.
    #[inline(always)]
    pub fn add_broken<S: Simd>(&mut self, simd: S, core: &Core, node: &mut Node) -> (usize, usize) {
        if node.absent.is_empty() {
            return (0, 0);
        }
        self.shares.clear();
        self.shares.extend(node.open.iter().map(|&variable| (node.keys[variable as usize], 1.0)));
        for (&member, &value) in node.basis.iter().zip(&node.values).filter(|(member, _)| core.is_level(**member)) {
            self.shares.extend([(member, value as Float), (node.keys[core.variable(member)], -value as Float)]);
        }
        self.totals.resize(core.width, [0.0; LANES]);
        self.totals.as_flattened_mut().iter_mut().zip(&node.settled).for_each(|(total, &sum)| *total = sum as Float);
        kernels::accumulate(simd, &core.entries, &self.shares, &mut self.totals);

        let totals = self.totals.as_flattened();
        self.broken.clear();
        let is_broken = |row: &mut u32| totals[*row as usize] * (FLOAT_UNIT as Float) < -NOISE;
        self.broken.extend(node.absent.extract_if(.., is_broken).map(|row| row as usize));
        let mut work = self.shares.len() * (core.width + 2);
        for index in 0..self.broken.len() {
            work += self.add(simd, core, node, self.broken[index]);
        }
        (self.broken.len(), work)
    }

    /// Writes `row` in terms of the node's columns, with its slack basic.
    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, core: &Core, node: &mut Node, row: usize) -> usize {
        let entry = |member: Member| i64::from(core.entries_of(member)[row]);
        let loss = |member: Member| match core.is_level(member) {
            true => (entry(node.keys[core.variable(member)]) - entry(member)) as Float * FLOAT_UNIT as Float,
            false => 0.0,
        };
        self.row.clear();
        self.row.resize(node.stride, [0.0; LANES]);
        self.row.as_flattened_mut().iter_mut().zip(&node.columns).for_each(|(cell, &member)| *cell = loss(member));
        self.factors.clear();
        self.factors.extend(node.basis.iter().map(|&member| loss(member)));
        kernels::subtract_rows(simd, &mut self.row[..node.blocks()], &node.tableau, node.stride, &self.factors);

        let keys: i64 = node.open.iter().map(|&variable| entry(node.keys[variable as usize])).sum();
        let basics: f64 = self.factors.iter().zip(&node.values).map(|(&loss, value)| f64::from(loss) * value).sum();
        node.values.push((node.settled[row] + keys) as f64 * FLOAT_UNIT - basics);
        node.basis.push(core.slack(row));
        node.tableau.extend_from_slice(&self.row);
        node.size() + 6 * node.columns.len()
    }
}

impl Node {
    /// Removes the rows whose slack is ample.
    pub fn remove_loose_rows(&mut self, core: &Core) {
        if !core.has_lazy_rows || self.is_packed() {
            return;
        }
        for row in (1..self.basis.len()).rev() {
            if let Role::Slack(loose) = core.role(self.basis[row])
                && self.values[row] > AMPLE
            {
                self.absent.push(loose as u32);
                self.basis.swap_remove(row);
                self.values.swap_remove(row);
                let last = self.basis.len() * self.stride;
                self.tableau.copy_within(last.., row * self.stride);
                self.tableau.truncate(last);
            }
        }
    }
}
