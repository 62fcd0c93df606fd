//! The Pareto front of the parties: the deals in which none of them can have more unless another has less.

mod corners;
mod merge;
mod sample;
mod staircase;
mod walk;
mod zones;

use std::cmp::Reverse;

use concessions_model::{Deal, Limit, Options, Rational, Setting, Stats, json_in_rows};
use serde::Serialize;

use crate::floors::Floors;
use crate::inquiry::Inquiry;
use crate::{Error, finite, variant};
use walk::{Walk, utilities};

pub(crate) use merge::merged;
pub use walk::FrontKind;

/// The most comparisons that are spent on merging, before the front is searched for instead.
const MOST_WORK: usize = 1 << 28;

/// Pareto-optimal deals, of which no two give the parties the same.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Front {
    /// The deals, from the best for the first party to the worst. If no outcome is feasible, there are none.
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
/// It is complete for finitely many outcomes. For two parties on concave lines, it is given by its corners.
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
    let setting = &*setting.with_implied_ends();
    variant::check(setting, Limit::Min)?;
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
            version: setting.version().max(2),
            status: if self.is_complete() { "complete" } else { "stopped" },
            kind: self.kind.name(),
            exact: self.is_exact,
            deals: self.deals.iter().map(|deal| deal.summary(setting)).collect(),
            stats: self.stats.by_name(),
        })
    }
}
