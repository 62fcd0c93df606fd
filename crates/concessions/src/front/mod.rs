//! The Pareto front of the agents with a veto: the deals in which none of them can have more unless another has less.

mod corners;
mod merge;
mod sample;
mod staircase;
mod zones;

use std::cmp::Reverse;

use concessions_model::{AgentId, Deal, Objective, Options, Rational, Setting, Stats, Verdict, json_in_rows};
pub(crate) use merge::merged;
use serde::Serialize;

use crate::Error;
use crate::finite;
use crate::floors::{self, Floor, Floors};
use crate::inquiry::{self, Inquiry};

/// The most comparisons that are spent on merging, before the front is searched for instead.
const MOST_WORK: usize = 1 << 28;

/// A weight of 2 to this power breaks ties, and hardly moves the top of a curve.
const TRACE: i64 = -16;

/// What the deals of a [`Front`] stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FrontKind {
    /// The front has finitely many points.
    Points,
    /// The front is the straight lines between each deal and the next.
    Corners,
    /// They are spread evenly over a front that has more.
    Sample,
}

impl FrontKind {
    /// The name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Points => "points",
            Self::Corners => "corners",
            Self::Sample => "sample",
        }
    }
}

/// Pareto-optimal deals, of which no two give the agents with a veto the same.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Front {
    /// The deals, from the best for the first agent with a veto to the worst. If no outcome is feasible, there are none.
    pub deals: Vec<Deal>,
    /// What they stand for.
    pub kind: FrontKind,
    /// Whether the time or the limit on their number left out points, corners or a part of the sample.
    pub is_stopped: bool,
    /// Whether each is Pareto-optimal exactly, and not just to within a gap.
    pub is_exact: bool,
    /// Figures about the run.
    pub stats: Stats,
}

/// Finds the Pareto front, or with a `limit` no more than that many of its deals.
///
/// It is complete for finitely many outcomes. For two agents with a veto on concave lines, it is given by its corners.
/// Elsewhere it is a sample, of `limit` deals or a few dozen. The objective in `options` plays no part.
///
/// ```
/// use concessions::{Options, Setting};
///
/// let mut trip = Setting::builder();
/// trip.issue("where", ["coast", "hills", "home"]);
/// trip.agent("A").options("where", [("coast", 5), ("hills", 2), ("home", 1)]);
/// trip.agent("B").options("where", [("coast", 1), ("hills", 4), ("home", 3)]);
/// let front = concessions::front(&trip.build()?, None, &Options::default())?;
/// assert!(front.is_complete());
/// assert_eq!(front.deals.len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn front(setting: &Setting, limit: Option<usize>, options: &Options) -> Result<Front, Error> {
    let (parties, most) = (setting.parties(), limit.unwrap_or(usize::MAX));
    let mut inquiry = Inquiry::exact(setting, options);
    let class = setting.classify();
    let (mut deals, kind, is_exact) = match merged(setting, &parties, MOST_WORK, &options.stop) {
        Some(deals) => (deals, FrontKind::Points, true),
        None => {
            let floors = Floors::new(setting, &inquiry)?;
            let mut walk =
                Walk { setting, parties: &parties, floors, inquiry: &mut inquiry, deals: Vec::new(), is_exact: true };
            let kind = match finite::grains(setting) {
                Some(grains) => zones::walk(&mut walk, &grains, most)?,
                None if parties.len() == 2 && class.piecewise_linear().and(class.concave()).is_ok() => {
                    corners::walk(&mut walk, most)?
                }
                None => sample::walk(&mut walk, limit)?,
            };
            (walk.deals, kind, walk.is_exact)
        }
    };
    let of_parties = |deal: &Deal| -> Vec<Rational> { utilities(&parties, deal).cloned().collect() };
    deals.sort_by_cached_key(|deal| Reverse(of_parties(deal)));
    let is_stopped = inquiry.is_stopped || deals.len() > most;
    Ok(Front { deals: spread(deals, most), kind, is_stopped, is_exact, stats: inquiry.stats() })
}

fn utilities<'a>(parties: &'a [AgentId], deal: &'a Deal) -> impl Iterator<Item = &'a Rational> + Clone {
    parties.iter().map(|agent| &deal.utilities()[agent.index()])
}

/// Up to `most` of `deals`, at even steps from the first to the last.
fn spread(deals: Vec<Deal>, most: usize) -> Vec<Deal> {
    if deals.len() <= most {
        return deals;
    }
    (0..most).map(|step| deals[step * (deals.len() - 1) / (most - 1).max(1)].clone()).collect()
}

impl Front {
    /// Whether the deals give the whole front.
    pub fn is_complete(&self) -> bool {
        !self.is_stopped && self.kind != FrontKind::Sample
    }

    /// The JSON form, ending in a newline. `setting` must be the one whose front this is.
    pub fn to_json(&self, setting: &Setting) -> String {
        #[derive(Serialize)]
        struct Written<D, S> {
            version: u32,
            status: &'static str,
            kind: &'static str,
            exact: bool,
            deals: Vec<D>,
            stats: S,
        }
        json_in_rows(&Written {
            version: 2,
            status: if self.is_complete() { "complete" } else { "stopped" },
            kind: self.kind.name(),
            exact: self.is_exact,
            deals: self.deals.iter().map(|deal| deal.summary(setting)).collect(),
            stats: self.stats.by_name(),
        })
    }
}

/// A search of the front, one solve at a time.
struct Walk<'a> {
    setting: &'a Setting,
    parties: &'a [AgentId],
    floors: Floors<'a>,
    inquiry: &'a mut Inquiry,
    /// The Pareto-optimal deals so far.
    deals: Vec<Deal>,
    is_exact: bool,
}

impl Walk<'_> {
    /// The best deal for `objective` above `floors`, unless there is none or the time is up.
    fn best(&mut self, objective: Objective, floors: &[Floor], start: Option<&Deal>) -> Result<Option<Deal>, Error> {
        if self.inquiry.is_out_of_time() {
            return Ok(None);
        }
        let verdict = self.floors.best(objective, floors, start, self.inquiry)?.verdict;
        self.accept(verdict)
    }

    fn accept(&mut self, verdict: Verdict) -> Result<Option<Deal>, Error> {
        match verdict {
            Verdict::Optimal(deal) => Ok(Some(deal)),
            Verdict::WithinGap(deal, _) | Verdict::Unattained(deal, _) => {
                self.is_exact = false;
                Ok(Some(deal))
            }
            Verdict::Unbounded(ray) => Err(Error::NeedsMax(self.setting.variable_name(ray.direction[0].0).to_owned())),
            _ => Ok(None),
        }
    }

    /// The objective with these weights for the parties, and 0 for the others.
    fn weights(&self, weight: impl Fn(usize) -> Rational) -> Objective {
        inquiry::objective(self.setting, |agent| self.parties.binary_search(&agent).map_or(Rational::ZERO, &weight))
    }

    /// A Pareto-optimal deal above `floors`.
    fn any_above(&mut self, floors: &[Floor], start: Option<&Deal>) -> Result<Option<Deal>, Error> {
        self.best(self.weights(|_| Rational::ONE), floors, start)
    }

    /// A Pareto-optimal deal that gives no party less than `deal`. On curves that is `deal`, which was found with a
    /// [trace](Self::trace) of every party's utility.
    fn improved(&mut self, deal: Option<Deal>) -> Result<Option<Deal>, Error> {
        match deal {
            Some(deal) if self.trace().is_zero() => self.any_above(&floors::of_deal(self.parties, &deal), Some(&deal)),
            deal => Ok(deal),
        }
    }

    /// The weight of the parties that a solve is not about. On curves, a second solve would have no room to move in.
    fn trace(&self) -> Rational {
        if self.inquiry.is_near(self.setting) { Rational::power_of_two(TRACE) } else { Rational::ZERO }
    }

    /// A Pareto-optimal deal that is best for one party.
    fn extreme(&mut self, party: usize) -> Result<Option<Deal>, Error> {
        let trace = self.trace();
        let best =
            self.best(self.weights(|other| if other == party { Rational::ONE } else { trace.clone() }), &[], None)?;
        self.improved(best)
    }

    /// Keeps a Pareto-optimal deal, unless one that gives the parties the same is kept.
    fn keep(&mut self, deal: Deal) {
        let is_same = |kept: &Deal| utilities(self.parties, kept).eq(utilities(self.parties, &deal));
        if !self.deals.iter().any(is_same) {
            self.deals.push(self.floors.best_for_the_rest(deal, self.inquiry));
        }
    }
}
