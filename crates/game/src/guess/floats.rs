//! A market in floating point, to guess on which pieces its equilibrium lies.

use concessions_math::Rational;
use concessions_math::piecewise::{Piece, Piecewise};

use crate::block::Decision;
use crate::failure::{Effort, Failure};
use crate::market::{Market, Profile};

/// Positions that differ by this share count as equal.
const NEAR: f64 = 1e-9;
/// Slopes that cancel to this share count as level.
const LEVEL: f64 = 1e-12;
/// Stands for no limit, and leaves room to add and multiply.
const FAR: f64 = 1e100;
/// The most pieces that one variable crosses in a round.
const MOST_CROSSINGS: usize = 16;
/// The share of its step that a variable takes in a damped round.
const DAMPING: f64 = 0.25;
/// How many looks at a curve in floating point cost one unit of effort.
const LOOKS_PER_UNIT: usize = 4;

pub(super) fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= NEAR * a.abs().max(b.abs())
}

/// The slopes of a [`Piecewise`].
struct Slopes {
    /// Each piece's start, its slope at 0, and whether the function jumps at the start.
    pieces: Vec<(f64, f64, bool)>,
    /// The second derivative.
    curvature: f64,
}

impl Slopes {
    fn new(function: &Piecewise) -> Self {
        let piece = |Piece { start, polynomial }: &Piece| {
            (start.to_f64(), polynomial.slope.to_f64(), function.below(start).at(start) != polynomial.at(start))
        };
        Self { pieces: function.pieces().iter().map(piece).collect(), curvature: 2.0 * function.bend().to_f64() }
    }

    fn index(&self, x: f64) -> usize {
        self.pieces[1..].partition_point(|piece| piece.0 <= x)
    }

    fn end(&self, index: usize) -> f64 {
        self.pieces.get(index + 1).map_or(FAR, |next| next.0)
    }

    /// The rate of gain from `x` in `direction`, which is 1 or -1, and how far that piece goes. A jump bars the way.
    fn look(&self, x: f64, direction: f64) -> (f64, f64) {
        let index = self.index(x + direction * NEAR * x.abs());
        let room = match self.pieces.get(index + 1) {
            _ if direction > 0.0 => self.end(index) - x,
            Some(&(start, _, true)) if is_near(start, x) => 0.0,
            _ if index == 0 => FAR,
            _ => x - self.pieces[index].0,
        };
        (direction * (self.pieces[index].1 + self.curvature * x), room)
    }
}

/// A variable that moves within a range on which all its parts are straight.
pub(super) struct Mover {
    pub(super) block: usize,
    pub(super) position: usize,
    pub(super) x: f64,
    pub(super) from: Rational,
    pub(super) to: Option<Rational>,
    range: (f64, f64),
    own: Slopes,
    /// Its weight in each slot that it feeds.
    feeds: Vec<(usize, f64)>,
    /// For each total that its player cares about and it moves: the slot, the weight and the utility.
    cares: Vec<(usize, f64, Slopes)>,
}

pub(super) struct Sketch {
    /// In the order of their blocks.
    pub(super) movers: Vec<Mover>,
    pub(super) totals: Vec<f64>,
}

impl Sketch {
    /// The market around `profile`. Whole variables move as if they were continuous, or not at all.
    pub(super) fn new(market: &Market, profile: &Profile, moves_whole: bool) -> Self {
        let mut movers = Vec::new();
        for (index, block) in market.blocks.iter().enumerate() {
            for &position in &block.ranged {
                let (decision, x) = (&block.decisions[position], &profile[index][position]);
                let feeds = decision.feeds.iter().filter_map(|(total, part)| Some((market.slot(*total)?, part)));
                if (decision.is_whole && !moves_whole) || feeds.clone().any(|(_, part)| part.is_curved()) {
                    continue;
                }
                let weight = |part: &Piecewise| part.above(x).slope.to_f64();
                let cares = market.slots_of(block).zip(&decision.parts).zip(&block.cares);
                let cares = cares.map(|((slot, part), (_, utility))| (slot, weight(part), Slopes::new(utility)));
                let (from, to) = straight_range(decision, feeds.clone().map(|(_, part)| part), x);
                movers.push(Mover {
                    block: index,
                    position,
                    x: x.to_f64(),
                    range: (from.to_f64(), to.as_ref().map_or(FAR, Rational::to_f64)),
                    from,
                    to,
                    own: Slopes::new(&decision.own),
                    feeds: feeds.map(|(slot, part)| (slot, weight(part))).collect(),
                    cares: cares.filter(|care| care.1 != 0.0).collect(),
                });
            }
        }
        Self { movers, totals: market.totals_at(profile).iter().map(Rational::to_f64).collect() }
    }

    /// Solves a concave market with one total, and says whether this is one.
    ///
    /// The higher the total, the less each variable would add to it at the margin. So bisection finds the total that
    /// the variables would bring about, however strongly they react to each other.
    pub(super) fn balance_one_total(&mut self) -> bool {
        let [total] = self.totals[..] else { return false };
        let outside = total - self.movers.iter().map(|mover| mover.weight() * mover.x).sum::<f64>();
        let supply = |total| outside + self.movers.iter().map(|mover| mover.weight() * mover.wish(total)).sum::<f64>();
        // Halving the count of floats between the ends takes 64 steps at any scale.
        let float = |rank: i64| f64::from_bits(rank.unsigned_abs()).copysign(rank as f64);
        let (mut low, mut high) = (-(FAR.to_bits() as i64), FAR.to_bits() as i64);
        while low + 1 < high {
            let middle = low.midpoint(high);
            if supply(float(middle)) > float(middle) { low = middle } else { high = middle }
        }
        let (low, high) = (float(low), float(high));
        // Those whose wish jumps here make up the rest, in order.
        let mut missing = high - supply(high);
        for mover in &mut self.movers {
            mover.x = mover.wish(high);
            let added = (mover.weight() * (mover.wish(low) - mover.x)).min(missing);
            if added > 0.0 {
                mover.x += added / mover.weight();
                missing -= added;
            }
        }
        self.totals[0] = high;
        true
    }

    /// Lets each variable in turn climb to its nearest peak, until none moves or the `rounds` are over.
    pub(super) fn iterate(&mut self, rounds: usize, is_damped: bool, effort: &mut Effort) -> Result<(), Failure> {
        let looks: usize = self.movers.iter().map(|mover| 1 + mover.feeds.len()).sum();
        for _ in 0..rounds {
            effort.spend(looks.div_ceil(LOOKS_PER_UNIT))?;
            let mut has_moved = false;
            for mover in &mut self.movers {
                let before = mover.x;
                for _ in 0..if is_damped { 1 } else { MOST_CROSSINGS } {
                    let Some(step) = mover.step(&self.totals, 1.0).or_else(|| mover.step(&self.totals, -1.0)) else {
                        break;
                    };
                    let step = if is_damped && step.abs() > NEAR { step * DAMPING } else { step };
                    mover.x += step;
                    mover.feeds.iter().for_each(|&(slot, weight)| self.totals[slot] += weight * step);
                }
                has_moved |= (mover.x - before).abs() > LEVEL * before.abs();
            }
            if !has_moved {
                break;
            }
        }
        Ok(())
    }
}

/// The range around `x` on which all `parts` keep one piece.
fn straight_range<'a>(
    decision: &'a Decision,
    parts: impl Iterator<Item = &'a Piecewise>,
    x: &Rational,
) -> (Rational, Option<Rational>) {
    let (below, above): (Vec<_>, Vec<_>) = parts.flat_map(Piecewise::breakpoints).partition(|cut| *cut <= x);
    (below.into_iter().max().cloned().unwrap_or_default(), above.into_iter().chain(&decision.max).min().cloned())
}

impl Mover {
    /// Its weight in a market's only total.
    fn weight(&self) -> f64 {
        self.feeds.first().map_or(0.0, |feed| feed.1)
    }

    /// Its least best value, if each unit of the only total were worth what the last is at `total`.
    fn wish(&self, total: f64) -> f64 {
        let earning =
            |(_, weight, f): &(usize, f64, Slopes)| weight * (f.pieces[f.index(total)].1 + f.curvature * total);
        let earning = self.cares.first().map_or(0.0, earning);
        let mut x = self.range.0;
        for index in self.own.index(x)..self.own.pieces.len() {
            let rate = self.own.pieces[index].1 + self.own.curvature * x + earning;
            if rate <= LEVEL * earning.abs() {
                break;
            }
            let end = self.own.end(index).min(self.range.1);
            x = if self.own.curvature < 0.0 { end.min(x - rate / self.own.curvature) } else { end };
            if x < self.own.end(index) {
                break;
            }
        }
        x
    }

    /// The change in `direction` that is best within the present pieces, if there is one. On the level it goes down.
    fn step(&self, totals: &[f64], direction: f64) -> Option<f64> {
        let (mut rate, room) = self.own.look(self.x, direction);
        let mut room = room.min(if direction > 0.0 { self.range.1 - self.x } else { self.x - self.range.0 });
        let mut curvature = self.own.curvature;
        let mut noise = LEVEL * rate.abs();
        for (slot, weight, utility) in &self.cares {
            let (gain, distance) = utility.look(totals[*slot], direction * weight.signum());
            rate += gain * weight.abs();
            noise += LEVEL * (gain * weight).abs();
            curvature += utility.curvature * weight * weight;
            room = room.min(distance / weight.abs());
        }
        let is_wanted = rate > noise || (direction < 0.0 && curvature == 0.0 && rate >= -noise);
        let length = if curvature < 0.0 { room.min(-rate / curvature) } else { room };
        (is_wanted && length > 0.0 && length < FAR.sqrt()).then_some(direction * length)
    }
}
