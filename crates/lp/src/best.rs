//! The best deal, or one that reaches a target: by short numbers first, and exactly if those do not settle it.

use std::time::{Duration, Instant};

use concessions_model::flat::{Flat, Links};
use concessions_model::long::{Length, abandon_when_due};
use concessions_model::{Bound, Deal, Options, Progress, Rational, Setting, Verdict};

use crate::finding::Finding;
use crate::short::Start;
use crate::{Error, welfare};

/// Returns the finding, and how many programs were solved for it.
pub(crate) fn search(flat: &Flat, target: Option<&Rational>, options: &Options) -> Result<(Finding, u64), Error> {
    let (setting, began) = (flat.setting(), Instant::now());
    let length = Length::of(setting);
    if (length == Length::Short || length == Length::Long && options.gap.is_none()) && !flat.is_curved() {
        return welfare::search(flat, target, options);
    }
    let mut start = Start::new(flat, options);
    if let Some(finding) = start.finding(flat, target, options)? {
        return Ok((finding, 1));
    }
    let value = |deal: &Deal| options.objective.value(deal);
    start.deal = start.deal.take().into_iter().chain(Deal::baseline(setting)).max_by_key(value);
    if setting.classify().rational().is_err() {
        return Ok((start.finding(flat, target, options)?.unwrap_or_else(|| start.stopped()), 1));
    }
    let bound = start.bound.as_ref().map(|(bound, _)| bound.clone());
    options.report(|| Progress::new(start.deal.as_ref().map(value), bound.clone(), 1));
    let mut inner = options.clone();
    inner.start = None;
    let exact = match length {
        Length::VeryLong | Length::Huge => apart(setting, target.cloned(), inner, began.elapsed()).transpose()?,
        Length::Short | Length::Long => Some(welfare::search(flat, target, &inner)?),
    };
    Ok(match exact {
        None => (start.stopped(), 1),
        Some(((Verdict::Stopped(deal, theirs), _), rounds)) => {
            let theirs = if let Bound::Value(theirs) = theirs { Some(theirs) } else { None };
            let bound = bound.into_iter().chain(theirs).min().map_or(Bound::Unknown, Bound::Value);
            ((Verdict::Stopped(start.deal.into_iter().chain(deal).max_by_key(value), bound), None), rounds + 1)
        }
        Some(((Verdict::WithinGap(deal, bound), weights), rounds)) => {
            let better = start.deal.filter(|ours| value(ours) > value(&deal));
            ((Verdict::WithinGap(better.unwrap_or(deal), bound), weights), rounds + 1)
        }
        Some((finding, rounds)) => (finding, rounds + 1),
    })
}

/// The exact search, unless the time runs out. To write a deal's figures takes up to half as long as it `took` to work
/// them out, so that much is kept back.
fn apart(
    setting: &Setting,
    target: Option<Rational>,
    mut options: Options,
    took: Duration,
) -> Option<Result<(Finding, u64), Error>> {
    if let Some(remaining) = options.stop.remaining() {
        options.stop = options.stop.after(remaining.saturating_sub(took / 2));
    }
    abandon_when_due(setting, &options, Duration::ZERO, move |setting, options| {
        let flat = Flat::new(setting, Links::Needed).expect("it has been flattened before");
        welfare::search(&flat, target.as_ref(), options)
    })
}
