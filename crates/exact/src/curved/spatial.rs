//! Branch-and-bound over the ranges of variables, for settings that are mostly curves.
//!
//! Over a node's ranges every curve is replaced by its concave envelope, and an interior-point method proposes weights.
//! These bound the real curves exactly. A range is divided where its envelope overrates it most, so the tree refines
//! its own relaxations as it goes, and chords close in with the square of their length. Deals come from tangents in
//! place of chords, with every other choice held.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use concessions_lp::smooth::{Aim, Guess, Range, Smooth, float_gap};
use concessions_lp::{decimal, gap_for_curves};
use concessions_math::short::rounded_down;
use concessions_model::flat::{Flat, Values};
use concessions_model::{Deal, Progress, Rational, VariableId};

use super::bending::bends;
use crate::run::Run;
use crate::technique::Technique;

/// The tree takes on this many variables with steps, kinks or whole values, or two for each that bends.
const FEW_CHOICES: usize = 8;
/// It gives up after this many nodes without a deal that is worth anything, since no relative gap closes on 0.
const PATIENCE: u64 = 200;
/// From this many nodes on, it also gives up if twice as many have not lowered the bound by this share of the gap.
const STALLED: (u64, i64) = (1024, 100);
/// A range is divided at least this share of its length from either end, and not once it is this short beside its end.
const MARGIN: f64 = 0.25;
const SHORTEST: f64 = 1e-9;
/// A value this near to a breakpoint or a whole number, as a share of itself, is taken for that.
const NEAR: f64 = 1e-7;
/// The widest gap that a node is solved to.
const COARSEST: f64 = 1e-3;
/// From this many nodes on, the halves of a node are bounded on two threads.
const SHARED: u64 = 16;
/// How often tangents are moved to the point that they led to.
const MOST_TANGENTS: usize = 12;

/// What the tree has shown.
pub(crate) struct Findings {
    pub best: Option<Deal>,
    /// What no deal exceeds, if that is known.
    pub bound: Option<Rational>,
    /// Whether it was shown that there is no deal at all.
    pub is_empty: bool,
}

struct Node {
    ranges: Vec<Range>,
    guess: Guess,
    bound: Rational,
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.cmp(&other.bound)
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.bound == other.bound
    }
}

impl Eq for Node {}

struct Tree<'a> {
    flat: &'a Flat<'a>,
    smooth: Smooth<'a>,
    run: &'a Run<'a>,
    target: Option<&'a Rational>,
    /// The best deal, with a short number at or just below its objective.
    best: Option<(Deal, Rational)>,
    open: BinaryHeap<Node>,
    /// The highest bound of a node that was closed.
    closed: Option<Rational>,
    nodes: u64,
    /// The node at which a deal is next looked for, whatever it promises, and at which one may be.
    next_dives: [u64; 2],
    /// The node at which progress is next checked, and the bound at the last check.
    checkpoint: (u64, Option<Rational>),
}

/// Searches until the best deal is within the gap of the bound, until one reaches `target` or none can, or until the
/// tree can do no more. `best` is the deal to start from.
pub(crate) fn search(flat: &Flat, target: Option<&Rational>, best: Option<Deal>, run: &Run) -> Findings {
    let unsearched = |best| Findings { best, bound: None, is_empty: false };
    let Some(smooth) = run.uses(Technique::Ranges).then(|| Smooth::new(flat, &run.options.objective)).flatten() else {
        return unsearched(best);
    };
    let bending = flat.quantities().filter(|&id| bends(flat, id)).count();
    let is_choice = |&id: &VariableId| !smooth.has_concave_pieces(id) || *flat.values(id) == Values::Whole;
    if flat.quantities().filter(is_choice).count() > (2 * bending).max(FEW_CHOICES) {
        return unsearched(best);
    }
    let mut tree = Tree {
        flat,
        smooth,
        run,
        target,
        best: None,
        open: BinaryHeap::new(),
        closed: None,
        nodes: 0,
        next_dives: [0; 2],
        checkpoint: (STALLED.0 / 2, None),
    };
    best.into_iter().for_each(|deal| _ = tree.offer(deal));
    let has_root = tree.relax(tree.smooth.ranges(), None).map(|root| tree.visit(root)).is_some();
    let mut goes_on = has_root;
    while goes_on && !tree.is_shared() {
        goes_on = tree.branch().is_some();
    }
    if goes_on {
        run.among_threads(|| while tree.branch().is_some() {});
    }
    run.count_nodes(tree.nodes);
    run.count(Technique::Ranges, tree.nodes as usize);
    let bound = tree.bound().filter(|_| has_root);
    Findings { is_empty: has_root && bound.is_none(), bound, best: tree.best.map(|(deal, _)| deal) }
}

impl Tree<'_> {
    fn bound(&self) -> Option<Rational> {
        self.open.peek().map(|node| &node.bound).max(self.closed.as_ref()).cloned()
    }

    fn value(&self) -> Option<&Rational> {
        self.best.as_ref().map(|(_, value)| value)
    }

    /// A node is closed if its bound is below the target, or no more than the gap above the best deal.
    fn threshold(&self) -> Option<Rational> {
        let within_gap = || self.value().map(|value| value + gap_for_curves(self.run.options) * value.abs());
        self.target.cloned().or_else(within_gap)
    }

    fn closes(&self, bound: &Rational) -> bool {
        self.threshold().is_some_and(|threshold| *bound < threshold || *bound == threshold && self.target.is_none())
    }

    /// Keeps `deal` if it is the best so far, and says whether it is.
    fn offer(&mut self, deal: Deal) -> bool {
        let value = self.run.options.objective.value(&deal);
        let value = if value.to_words().is_some() { value } else { rounded_down(&value, 96) };
        let is_better = Some(&value) > self.value();
        if is_better {
            self.best = Some((deal, value));
        }
        is_better
    }

    fn is_shared(&self) -> bool {
        self.nodes >= self.run.threshold(SHARED)
    }

    fn has_stalled(&mut self) -> bool {
        if self.nodes < self.checkpoint.0 {
            return false;
        }
        let (now, threshold) = (self.bound(), self.threshold());
        let (_, before) = std::mem::replace(&mut self.checkpoint, (2 * self.nodes, now.clone()));
        let Some(((before, now), threshold)) = before.zip(now).zip(threshold) else { return false };
        // A bound that stays exactly at the target has stalled too.
        (&before - now) * Rational::from(STALLED.1) <= before - threshold
    }

    /// Divides the node with the highest bound. `None` if the search ends.
    fn branch(&mut self) -> Option<()> {
        let is_reached = self.target.is_some() && self.value() >= self.target;
        let is_hopeless = self.nodes > PATIENCE && self.target.is_none() && self.value().is_none_or(Rational::is_zero);
        if is_reached
            || is_hopeless
            || self.has_stalled()
            || self.closes(&self.open.peek()?.bound)
            || self.run.is_stopped()
        {
            return None;
        }
        let node = self.open.pop()?;
        let Some(children) = self.children(&node) else {
            self.open.push(node);
            return None;
        };
        children.into_iter().for_each(|child| self.visit(child));
        self.run.options.report(|| Progress::new(self.value().cloned(), self.bound(), self.nodes));
        Some(())
    }

    /// The halves of `node`, with their bounds. `None` if it cannot be divided, or if floats fail.
    fn children(&self, node: &Node) -> Option<[Node; 2]> {
        let (id, halves) = self.halves(node)?;
        let mut children = halves.map(|half| (half, None));
        let relax = |(half, child): &mut (Range, Option<Node>)| {
            let mut ranges = node.ranges.clone();
            ranges[id.index()] = half.clone();
            *child = self.relax(ranges, Some(&node.bound));
        };
        if self.is_shared() {
            self.run.each(&mut children, relax);
        } else {
            children.iter_mut().for_each(relax);
        }
        let [(_, lower), (_, upper)] = children;
        Some([lower?, upper?])
    }

    /// Bounds the ranges. `None` if floats fail.
    fn relax(&self, ranges: Vec<Range>, parent: Option<&Rational>) -> Option<Node> {
        let (gap, _) = float_gap(self.run.options);
        let cutoff = self.threshold().map(|threshold| threshold.to_f64() - gap * threshold.to_f64().abs());
        // A node that is far from being closed needs no fine solution.
        let room =
            parent.zip(cutoff).map_or(0.0, |(parent, cutoff)| (parent.to_f64() - cutoff) / parent.to_f64().abs());
        let guess = self.smooth.guess(
            &ranges,
            Aim { gap: gap.max(room.min(COARSEST)), cutoff, tangents_at: None },
            &self.run.options.stop,
        )?;
        let bound =
            self.smooth.bound(&ranges, &guess).map(|(bound, _)| bound).into_iter().chain(parent.cloned()).min()?;
        Some(Node { ranges, guess, bound })
    }

    /// Looks for a deal in `node`, and keeps it unless it is closed.
    fn visit(&mut self, node: Node) {
        self.nodes += 1;
        if !self.closes(&node.bound) {
            if node.guess.has_converged {
                self.look_for_deal(&node.ranges, &node.guess);
            } else if self.smooth.refutation(&node.ranges, &node.guess).is_some() {
                return;
            }
        }
        if self.closes(&node.bound) {
            self.closed = self.closed.take().max(Some(node.bound));
        } else {
            self.open.push(node);
        }
    }

    /// Dives where the relaxation, less what it overrates, promises a better deal, but ever less often while that fails.
    fn look_for_deal(&mut self, ranges: &[Range], guess: &Guess) {
        let excesses = self.flat.quantities().zip(ranges).map(|(id, range)| self.smooth.excess(id, range, guess));
        let excess: f64 = excesses.map(|excess| excess.of_chords + excess.of_pieces).sum();
        let (gap, least) = float_gap(self.run.options);
        let promises = self.value().is_none_or(|value| least(guess.objective - excess) > value.to_f64());
        let is_nearly_real = excess <= gap * guess.objective.abs();
        let [forced, allowed] = self.next_dives;
        if self.nodes >= forced || promises && (is_nearly_real || self.nodes >= allowed) {
            let pause = if self.dive(ranges, guess.values.clone()) { 0 } else { self.nodes / 8 };
            self.next_dives = [4 * self.nodes + 8, self.nodes + pause];
        }
    }

    /// Holds every choice near `values`, and follows tangents from there. Says whether that gave a better deal.
    fn dive(&mut self, ranges: &[Range], mut values: Vec<f64>) -> bool {
        let held = self.flat.quantities().zip(ranges).map(|(id, range)| self.held(id, range, values[id.index()]));
        let (held, (gap, least)): (Vec<_>, _) = (held.collect(), float_gap(self.run.options));
        let has_chords = self.flat.terms().iter().any(|term| term.curve.bend() > 0);
        let mut reached = None::<f64>;
        for _ in 0..if has_chords { MOST_TANGENTS } else { 1 } {
            let aim = Aim { gap, tangents_at: Some(&values), ..Aim::default() };
            let Some(guess) = self.smooth.guess(&held, aim, &self.run.options.stop).filter(|g| g.has_converged) else {
                break;
            };
            values = guess.values;
            if reached.replace(guess.objective).is_some_and(|before| least(guess.objective) <= before) {
                break;
            }
        }
        let reached = reached.filter(|&reached| self.value().is_none_or(|value| reached > value.to_f64()));
        reached.and_then(|reached| self.smooth.deal(&values, least(reached))).is_some_and(|deal| self.offer(deal))
    }

    /// The part of `range` around `x` on which nothing jumps or has a kink upwards.
    fn held(&self, id: VariableId, range: &Range, x: f64) -> Range {
        let only = |x: Rational| Range { min: x.clone(), max: Some(x), is_open: false };
        if *self.flat.values(id) == Values::Whole {
            let whole = Rational::from_f64(x.round()).unwrap_or_default().max(range.min.clone());
            return only(range.max.iter().fold(whole, |whole, max| whole.min(max.clone())));
        }
        if self.smooth.has_concave_pieces(id) {
            return range.clone();
        }
        let inside = self.breakpoints_inside(id, range);
        let passed = inside.partition_point(|start| start.to_f64() <= x * (1.0 + NEAR));
        let min = inside[..passed].last().unwrap_or(&range.min).clone();
        match inside.get(passed) {
            Some(next) => Range { min, max: Some(next.clone()), is_open: true },
            None => Range { min, ..range.clone() },
        }
    }

    /// The breakpoints in `range` above its least value.
    fn breakpoints_inside(&self, id: VariableId, range: &Range) -> &[Rational] {
        let all = self.smooth.breakpoints(id);
        &all[all.partition_point(|x| *x <= range.min)..all.partition_point(|x| range.reaches(x))]
    }

    /// The quantity that is overrated most, and the halves of its range. `None` if none can be divided.
    fn halves(&self, Node { ranges, guess, .. }: &Node) -> Option<(VariableId, [Range; 2])> {
        let candidates = self.flat.quantities().zip(ranges).filter_map(|(id, range)| {
            let (x, excess) = (guess.values[id.index()], self.smooth.excess(id, range, guess));
            let is_whole = *self.flat.values(id) == Values::Whole;
            let (urgency, at) = if is_whole && (x - x.round()).abs() > NEAR * x.max(1.0) {
                (f64::INFINITY, Rational::from_f64(x.ceil())?)
            } else if excess.of_pieces > excess.of_chords {
                let distance = |start: &&Rational| (start.to_f64() - x).abs();
                let nearest =
                    self.breakpoints_inside(id, range).iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
                (excess.of_pieces, nearest?.clone())
            } else {
                (excess.of_chords, inner_point(range, x)?)
            };
            let at = if is_whole { at.ceil() } else { at };
            (urgency > 0.0 && range.min < at && range.reaches(&at)).then_some((urgency, id, at, is_whole))
        });
        let (_, id, at, is_whole) = candidates.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let range = &ranges[id.index()];
        let end = if is_whole { &at - Rational::ONE } else { at.clone() };
        Some((
            id,
            [Range { min: range.min.clone(), max: Some(end), is_open: !is_whole }, Range { min: at, ..range.clone() }],
        ))
    }
}

/// A short number near `x` that is well inside `range`.
fn inner_point(range: &Range, x: f64) -> Option<Rational> {
    let (min, max) = (range.min.to_f64(), range.max.as_ref()?.to_f64());
    let length = Some(max - min).filter(|&length| length > SHORTEST * max)?;
    let x = x.clamp(min + MARGIN * length, max - MARGIN * length);
    decimal(x, 3 + (x / length).log10().max(0.0) as i32)
}
