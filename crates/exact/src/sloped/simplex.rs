//! A floating-point dual simplex method that guesses the best weights for a node.
//!
//! Under weights, each vertex has a score, and the bound is the sum of each choice's best score. The method
//! lowers that sum. Each choice has a key vertex with the best score, and there are as many extra vertices,
//! tied with their keys, as there are agents with a weight. So the system to solve is only as large as the
//! number of agents who bind. A step goes on past every change of key for as long as the bound still falls.

use std::ops::Range;

use concessions_model::Stop;

use super::lu::Lu;
use super::table::Table;

/// A utility or a share this far below 0 counts as 0.
pub(super) const TOLERANCE: f64 = 1e-9;
/// Added to the numerator of each ratio, so that among ties the largest pivot comes first.
const NUDGE: f64 = 1e-13;

/// Where the method stands. Any basis of a node suits its children as a start.
#[derive(Clone, Debug)]
pub(super) struct Basis {
    /// A vertex of each choice.
    pub keys: Vec<usize>,
    pub extras: Vec<usize>,
    /// The rows that are held at 0, each with its weight.
    pub tight: Vec<(usize, f64)>,
}

impl Basis {
    pub fn cold(table: &Table) -> Self {
        Self { keys: table.choices.iter().map(|choice| choice.vertices.start).collect(), extras: vec![], tight: vec![] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guess {
    /// The mixture suits everybody, so the weights are the best.
    Optimal,
    /// The bound fell below the cutoff, or the steps ran out.
    Unfinished,
    /// The bound falls for ever. The basis holds the direction as its weights, and is of no other use.
    Infeasible,
    /// The basis is singular.
    Lost,
}

/// What is wrong with a mixture, and so leaves the basis.
#[derive(Clone, Copy)]
enum Fault {
    Row(usize),
    /// A position among the extras whose share is negative, or positive though its vertex is not allowed.
    Extra(usize),
    /// Likewise for the key of a choice.
    Key(usize),
}

#[derive(Default)]
pub(super) struct Simplex {
    /// The bound under the current weights.
    pub value: f64,
    /// The share of each extra in its choice. The key has the rest.
    pub shares: Vec<f64>,
    pub steps: u64,
    scores: Vec<f64>,
    /// How each score changes along the direction, and the direction for each tight row.
    rates: Vec<f64>,
    direction: Vec<f64>,
    /// Each row's utility at the keys, and at the mixture.
    at_keys: Vec<f64>,
    at_mixture: Vec<f64>,
    /// For each extra, its rows minus those of its key.
    differences: Vec<f64>,
    /// The step length at which some vertex overtakes its key, and that vertex.
    crossings: Vec<(f64, usize)>,
    lu: Lu,
}

/// What a run of the method is about.
pub(super) struct Task<'a> {
    pub table: &'a Table<'a>,
    pub allowed: &'a [Range<usize>],
    pub cutoff: f64,
    pub steps: usize,
    pub stop: &'a Stop,
}

impl Simplex {
    pub fn run(&mut self, task: &Task, basis: &mut Basis) -> Guess {
        let Task { table, allowed, .. } = *task;
        self.scores.clone_from(&table.costs);
        basis.tight.iter().for_each(|&(row, weight)| table.add_floats(row, weight, &mut self.scores));
        self.at_keys.clear();
        self.at_keys.resize(table.agents.len(), 0.0);
        basis.keys.iter().for_each(|&key| table.column(key).for_each(|(row, float)| self.at_keys[row] += float));
        (0..allowed.len()).for_each(|choice| self.rekey(task, basis, choice));
        for step in 0.. {
            self.value = basis.keys.iter().map(|&key| self.scores[key]).sum();
            if self.value < task.cutoff || step >= task.steps || (step % 16 == 15 && task.stop.is_due()) {
                break;
            }
            if !self.mix(table, basis) {
                return Guess::Lost;
            }
            let Some((size, fault)) = self.worst_fault(task, basis) else { return Guess::Optimal };
            self.steps += 1;
            self.aim(task, basis, fault);
            if !self.advance(task, basis, size) {
                basis.tight.iter_mut().zip(&self.direction).for_each(|(tight, rate)| tight.1 = *rate);
                return Guess::Infeasible;
            }
        }
        Guess::Unfinished
    }

    /// The positions among the extras of those in `choice`.
    pub fn extras_in(table: &Table, basis: &Basis, choice: usize) -> impl Iterator<Item = usize> {
        (0..basis.extras.len()).filter(move |&at| table.owners[basis.extras[at]] == choice)
    }

    fn set_key(&mut self, table: &Table, basis: &mut Basis, vertex: usize) {
        let old = std::mem::replace(&mut basis.keys[table.owners[vertex]], vertex);
        table.column(vertex).zip(table.column(old)).for_each(|((row, new), (_, old))| self.at_keys[row] += new - old);
    }

    /// Gives a choice without extras its best allowed vertex as key.
    fn rekey(&mut self, task: &Task, basis: &mut Basis, choice: usize) {
        let (allowed, key) = (&task.allowed[choice], basis.keys[choice]);
        let is_current = allowed.contains(&key) && !basis.tight.is_empty();
        if !is_current && Self::extras_in(task.table, basis, choice).next().is_none() {
            let best = allowed.clone().max_by(|&a, &b| self.scores[a].total_cmp(&self.scores[b]));
            self.set_key(task.table, basis, best.unwrap_or(key));
        }
    }

    /// Finds the shares that hold the tight rows at 0. Returns whether there are such.
    fn mix(&mut self, table: &Table, basis: &Basis) -> bool {
        let rows = table.agents.len();
        self.differences.clear();
        self.differences.resize(rows * basis.extras.len(), 0.0);
        self.lu.clear(basis.extras.len());
        for (at, &extra) in basis.extras.iter().enumerate() {
            let difference = &mut self.differences[at * rows..][..rows];
            let key = table.column(basis.keys[table.owners[extra]]);
            table.column(extra).zip(key).for_each(|((row, float), (_, at_key))| difference[row] = float - at_key);
            basis.tight.iter().enumerate().for_each(|(slot, tight)| self.lu.set(slot, at, difference[tight.0]));
        }
        if !self.lu.factor() {
            return false;
        }
        self.shares.clear();
        self.shares.extend(basis.tight.iter().map(|tight| -self.at_keys[tight.0]));
        self.lu.solve(&mut self.shares);
        self.at_mixture.clone_from(&self.at_keys);
        for (share, difference) in self.shares.iter().zip(self.differences.chunks_exact(rows.max(1))) {
            self.at_mixture.iter_mut().zip(difference).for_each(|(utility, float)| *utility += share * float);
        }
        basis.tight.iter().for_each(|tight| self.at_mixture[tight.0] = 0.0);
        true
    }

    pub fn key_share(&self, table: &Table, basis: &Basis, choice: usize) -> f64 {
        1.0 - Self::extras_in(table, basis, choice).map(|at| self.shares[at]).sum::<f64>()
    }

    fn worst_fault(&self, task: &Task, basis: &Basis) -> Option<(f64, Fault)> {
        let mut worst = (TOLERANCE, None);
        let mut consider = |size: f64, fault| {
            if size > worst.0 {
                worst = (size, Some(fault));
            }
        };
        self.at_mixture.iter().enumerate().for_each(|(row, utility)| consider(-utility, Fault::Row(row)));
        for (at, extra) in basis.extras.iter().enumerate() {
            let choice = task.table.owners[*extra];
            let excess = |vertex, share: f64| if task.allowed[choice].contains(vertex) { -share } else { share.abs() };
            consider(excess(extra, self.shares[at]), Fault::Extra(at));
            consider(excess(&basis.keys[choice], self.key_share(task.table, basis, choice)), Fault::Key(choice));
        }
        Some(worst.0).zip(worst.1)
    }

    /// Takes `fault` out of the basis, and finds the direction of the weights that keeps the other ties.
    fn aim(&mut self, task: &Task, basis: &mut Basis, fault: Fault) {
        let table = task.table;
        self.direction.clear();
        self.direction.resize(basis.extras.len(), 0.0);
        match fault {
            Fault::Row(row) => {
                let entries = self.differences.iter().skip(row).step_by(table.agents.len());
                self.direction.iter_mut().zip(entries).for_each(|(rate, entry)| *rate = -entry);
                self.lu.solve_transposed(&mut self.direction);
                self.direction.push(1.0);
                basis.tight.push((row, 0.0));
            }
            Fault::Extra(at) => {
                self.direction[at] = self.shares[at].signum();
                self.lu.solve_transposed(&mut self.direction);
                basis.extras.swap_remove(at);
            }
            Fault::Key(choice) => {
                let (rate, mut heir) = (-self.key_share(table, basis, choice).signum(), 0);
                for at in Self::extras_in(table, basis, choice) {
                    (self.direction[at], heir) = (rate, at);
                }
                self.lu.solve_transposed(&mut self.direction);
                let heir = basis.extras.swap_remove(heir);
                self.set_key(table, basis, heir);
            }
        }
        self.rates.clear();
        self.rates.resize(self.scores.len(), 0.0);
        for (tight, &rate) in basis.tight.iter().zip(&self.direction).filter(|(_, rate)| **rate != 0.0) {
            table.add_floats(tight.0, rate, &mut self.rates);
        }
    }

    /// The first allowed vertex of `choice` to overtake its key along the direction.
    fn crossing(&self, task: &Task, basis: &Basis, choice: usize) -> Option<(f64, usize)> {
        let key = basis.keys[choice];
        let (score, rate) = (self.scores[key], self.rates[key]);
        let mut first = (f64::INFINITY, None);
        for vertex in task.allowed[choice].clone() {
            let (lag, speed) = ((score - self.scores[vertex]).max(0.0) + NUDGE, self.rates[vertex] - rate);
            if speed > TOLERANCE && lag < first.0 * speed && !basis.extras.contains(&vertex) {
                first = (lag / speed, Some(vertex));
            }
        }
        Some(first.0).zip(first.1)
    }

    /// Moves the weights for as long as the bound falls, at first at the rate `fall`. Returns whether that ends.
    fn advance(&mut self, task: &Task, basis: &mut Basis, mut fall: f64) -> bool {
        let table = task.table;
        let sinking = self.direction.iter().enumerate().filter(|(_, rate)| **rate < -TOLERANCE);
        let limit = sinking
            .map(|(slot, rate)| ((basis.tight[slot].1 + NUDGE) / -rate, slot))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let is_in_time = |crossing: &(f64, usize)| limit.is_none_or(|limit| crossing.0 < limit.0);
        let mut crossings = std::mem::take(&mut self.crossings);
        crossings.clear();
        crossings
            .extend((0..basis.keys.len()).filter_map(|choice| self.crossing(task, basis, choice)).filter(is_in_time));
        let entering = loop {
            let Some(at) = (0..crossings.len()).min_by(|&a, &b| crossings[a].0.total_cmp(&crossings[b].0)) else {
                break None;
            };
            let (length, vertex) = crossings.swap_remove(at);
            let choice = table.owners[vertex];
            fall -= self.rates[vertex] - self.rates[basis.keys[choice]];
            if fall <= TOLERANCE || Self::extras_in(table, basis, choice).next().is_some() {
                break Some((length, vertex));
            }
            self.set_key(table, basis, vertex);
            crossings.extend(self.crossing(task, basis, choice).filter(is_in_time));
        };
        self.crossings = crossings;
        let Some((length, index)) = entering.or(limit) else { return false };
        self.scores.iter_mut().zip(&self.rates).for_each(|(score, rate)| *score += length * rate);
        for (tight, rate) in basis.tight.iter_mut().zip(&self.direction) {
            tight.1 = (tight.1 + length * rate).max(0.0);
        }
        match entering {
            Some(_) => basis.extras.push(index),
            None => drop(basis.tight.swap_remove(index)),
        }
        (0..basis.keys.len()).for_each(|choice| self.rekey(task, basis, choice));
        true
    }
}
