//! Branch and bound on the pieces of each variable.
//!
//! Floating point guesses each node's weights and where to cut. A node is closed only by integer or rational
//! arithmetic, and a deal comes only from an exact relaxation. The node with the highest bound is taken next,
//! and followed down while it stays promising. Once too many nodes wait, each is searched to the end in turn,
//! so memory stays flat.

use std::collections::BTreeMap;

use concessions_lp::program::Stopped;
use concessions_model::{Options, Progress, Rational};

use super::bound::{EMPTY, Height, UNLIMITED, Weighing};
use super::branching::{Candidate, Experience, candidates};
use super::ladder::Span;
use super::ledger::{Ledger, Quest};
use super::proof::{Page, Transcript};
use super::settle::{Cut, Hearing, Ruling};
use super::simplex::{Basis, Guess, Simplex, Task};
use super::table::{ONE, Table};
use super::{Plan, Searched};

/// A bound this close to the cutoff may be a tie, which only exact arithmetic can tell.
const CLOSE: Height = 1 << 16;
/// Heights are kept within this, so that multiplying one by a weight cannot overflow.
const HIGHEST: Height = 1 << 80;
/// A dive goes on while it has lost less than this part of the distance from the highest bound to the cutoff.
const DIVE: f64 = 0.3;
/// The nodes between progress reports.
const REPORT_EVERY: u64 = 1 << 11;

struct Node {
    /// The allowed pieces of each ladder.
    domain: Vec<Span>,
    basis: Basis,
    bound: Height,
    page: Page,
    /// The cut that made the node, whether it is the upper side, and the guessed bound before.
    origin: Option<(Candidate, bool, f64)>,
}

struct Tree<'a> {
    table: &'a Table<'a>,
    options: &'a Options,
    plan: Plan,
    ledger: Ledger,
    /// A node whose bound is at most this holds nothing new.
    cutoff: Height,
    /// The highest bound of what integer arithmetic has ruled out.
    dismissed: Height,
    /// The nodes that wait, by bound and then in order of arrival, and those that come before any of them.
    waiting: BTreeMap<(Height, u64), Node>,
    diving: Vec<Node>,
    queued: u64,
    nodes: u64,
    /// The count of nodes after which the next dive goes to the bottom, and whether this one does.
    next_plunge: u64,
    plunging: bool,
    simplex: Simplex,
    weighing: Weighing,
    experience: Experience,
    transcript: Transcript,
}

/// Searches the whole table for what `ledger` still wants.
pub(super) fn search(table: &Table, ledger: Ledger, options: &Options, plan: Plan) -> Searched {
    let mut tree = Tree {
        table,
        options,
        plan,
        ledger,
        cutoff: 0,
        dismissed: EMPTY,
        waiting: BTreeMap::new(),
        diving: Vec::new(),
        queued: 0,
        nodes: 0,
        next_plunge: 0,
        plunging: true,
        simplex: Simplex::default(),
        weighing: Weighing::default(),
        experience: Experience::new(table),
        transcript: Transcript::new(plan.proving),
    };
    tree.run();
    Searched { ledger: tree.ledger, nodes: tree.nodes, proof: tree.transcript.into_lines() }
}

impl Tree<'_> {
    fn run(&mut self) {
        let domain: Vec<_> = self.table.ladders.iter().map(|ladder| ladder.all_pieces()).collect();
        let bound = self.weighing.bound(self.table, &self.table.allowed(&domain), 1.0, &[]);
        self.diving.push(Node { domain, basis: Basis::cold(self.table), bound, page: Page::default(), origin: None });
        self.update_cutoff();
        while let Some(mut node) = self.next_node() {
            self.nodes += 1;
            if self.visit(&mut node).is_err() {
                self.diving.push(node);
                self.ledger.stopped = true;
                break;
            }
            if self.nodes.is_multiple_of(REPORT_EVERY) {
                self.report();
            }
        }
        self.ledger.bound = self.bound();
    }

    fn next_node(&mut self) -> Option<Node> {
        if self.ledger.is_fulfilled() {
            return None;
        }
        self.diving.pop().or_else(|| {
            self.plunging = self.nodes >= self.next_plunge;
            if self.plunging {
                self.next_plunge = self.nodes + self.nodes / 8;
            }
            Some(self.waiting.pop_last()?.1)
        })
    }

    /// What no deal exceeds.
    fn bound(&self) -> Option<Rational> {
        let open = self.diving.iter().chain(self.waiting.values().next_back()).map(|node| node.bound);
        let height = Some(open.fold(self.dismissed.max(0), Height::max)).filter(|&height| height != UNLIMITED)?;
        Some((Rational::from(height) * Rational::power_of_two(-self.table.worth_shift)).max(self.ledger.bound.clone()?))
    }

    fn report(&self) {
        if self.plan.reporting {
            self.options.report(|| match self.ledger.quest {
                Quest::Positive => Progress::new(None, None, self.nodes),
                _ => Progress::new(Some(self.ledger.worth.clone()), self.bound(), self.nodes),
            });
        }
    }

    /// The least height at or above `value`, unless that is above `HIGHEST`.
    fn height(&self, value: &Rational) -> Option<Height> {
        let height = (value * Rational::power_of_two(self.table.worth_shift)).ceil();
        Height::try_from(height.numerator()).ok().filter(|height| height.abs() <= HIGHEST)
    }

    fn update_cutoff(&mut self) {
        let target = self.ledger.target();
        let highest_miss = if target.strict {
            self.height(&-target.value).map(|h| -h)
        } else {
            self.height(&target.value).map(|h| h - 1)
        };
        self.cutoff = highest_miss.unwrap_or(HIGHEST);
    }

    fn visit(&mut self, node: &mut Node) -> Result<(), Stopped> {
        let (table, stop) = (self.table, &self.options.stop);
        loop {
            if stop.is_due() {
                return Err(Stopped);
            }
            let allowed = table.allowed(&node.domain);
            let steps = if self.plan.guessing { 100 + 20 * (table.agents.len() + allowed.len()) } else { 0 };
            let task = Task { table, allowed: &allowed, cutoff: (self.cutoff - CLOSE) as f64 / ONE, steps, stop };
            let guess = self.simplex.run(&task, &mut node.basis);
            let on_objective = if guess == Guess::Infeasible { 0.0 } else { 1.0 };
            let bound = self.weighing.bound(table, &allowed, on_objective, &node.basis.tight);
            if let Some((candidate, upper, before)) = node.origin.take() {
                let after = if guess == Guess::Infeasible { task.cutoff } else { self.simplex.value };
                self.experience.learn(&candidate, upper, before - after.max(task.cutoff));
            }
            if bound <= self.cutoff {
                self.dismissed = self.dismissed.max(bound);
                self.transcript.close(node.page, || self.weighing.weights(table));
                return Ok(());
            }
            node.bound = node.bound.min(bound);
            let is_clear = self.simplex.value * ONE > (self.cutoff + CLOSE) as f64 && bound != UNLIMITED;
            if guess != Guess::Optimal || !is_clear {
                return self.settle(node, guess);
            }
            if let Some(dismissed) = self.weighing.trim(table, &mut node.domain, self.cutoff) {
                self.dismissed = self.dismissed.max(dismissed);
                self.transcript.trim(node.page, || self.weighing.weights(table));
                let left = table.allowed(&node.domain);
                let is_lost = |v: &usize| allowed[table.owners[*v]].contains(v) && !left[table.owners[*v]].contains(v);
                if node.basis.keys.iter().chain(&node.basis.extras).any(is_lost) {
                    continue;
                }
            }
            let (value, candidates) = (self.simplex.value, candidates(table, &node.domain, &node.basis, &self.simplex));
            let Some((candidate, falls)) =
                self.experience.choose(candidates, (&task, &node.domain, &node.basis), &mut self.simplex)
            else {
                return self.settle(node, guess);
            };
            self.branch(node, candidate.cut, falls[1] <= falls[0], Some((candidate, value)));
            return Ok(());
        }
    }

    fn settle(&mut self, node: &mut Node, guess: Guess) -> Result<(), Stopped> {
        if matches!(guess, Guess::Infeasible | Guess::Lost) {
            node.basis = Basis::cold(self.table);
        }
        let (table, stop, worth) = (self.table, &self.options.stop, self.ledger.worth.clone());
        let hearing = Hearing { table, domain: &node.domain, basis: &node.basis, ledger: &mut self.ledger, stop };
        match hearing.rule(guess == Guess::Optimal)? {
            Ruling::Close(weights) => self.transcript.close(node.page, || weights),
            Ruling::Branch(cut, bound) => {
                node.bound = node.bound.min(bound.and_then(|bound| self.height(&bound)).unwrap_or(UNLIMITED));
                self.branch(node, cut, true, None);
            }
            Ruling::Finish => return Ok(()),
        }
        self.update_cutoff();
        if self.ledger.worth > worth {
            self.report();
        }
        Ok(())
    }

    fn branch(&mut self, node: &Node, cut: Cut, upper_first: bool, origin: Option<(Candidate, f64)>) {
        let pages = self.transcript.branch(node.page, self.table.ladders[cut.ladder], cut.piece);
        let top = self.waiting.last_key_value().map_or(node.bound, |(key, _)| key.0) as f64;
        let dives = self.plunging || top - node.bound as f64 <= DIVE * (top - self.cutoff as f64);
        for upper in [!upper_first, upper_first] {
            let child = Node {
                domain: cut.side(&node.domain, upper),
                basis: node.basis.clone(),
                bound: node.bound,
                page: pages[usize::from(upper)],
                origin: origin.map(|(candidate, value)| (candidate, upper, value)),
            };
            let is_full = self.waiting.len() * self.table.choices.len() >= self.plan.room;
            if is_full || (dives && upper == upper_first) {
                self.diving.push(child);
            } else {
                self.queued += 1;
                self.waiting.insert((child.bound, self.queued), child);
            }
        }
    }
}
