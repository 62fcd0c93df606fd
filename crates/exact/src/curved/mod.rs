//! Settings with curves that bend: parabolas, powers and logarithms.
//!
//! A concave setting is the linear program's. One that is mostly curves is searched in a tree over ranges. Whatever
//! is left, or is mostly steps, is enclosed between two settings of straight lines.

mod bending;
mod enclosure;
mod grid;
mod spatial;
mod standing;

use concessions_lp::gap_for_curves;
use concessions_model::flat::Flat;
use concessions_model::{Bound, Deal, Goal, Rational, Verdict};

use crate::error::{Error, SlopeError};
use crate::run::Run;
use bending::{can_be_exact, check_ends, with_implied_ends};
use standing::Standing;

pub(crate) fn solve(flat: &Flat, goal: &Goal, run: &Run) -> Result<Verdict, Error> {
    let (setting, options) = (flat.setting(), run.options);
    let is_exact = options.gap.as_ref().is_some_and(|gap| !gap.is_positive()) && can_be_exact(flat);
    let gap = if is_exact { Rational::ZERO } else { gap_for_curves(options) };
    let flat = &*with_implied_ends(flat);
    let mut standing = Standing { flat, goal, options, gap, best: None, bound: None };
    options.starting_deal(setting).into_iter().chain(Deal::baseline(setting)).for_each(|deal| standing.offer(deal));
    if setting.classify().concave().is_ok() && !is_exact {
        match concessions_lp::solve(setting, goal, options) {
            Err(concessions_lp::Error::Undecided) => {}
            answer => return Ok(answer.map_err(SlopeError::from)?.verdict),
        }
    } else {
        check_ends(flat)?;
        if !is_exact && standing.search_ranges(run) {
            return Ok(Verdict::None);
        }
    }
    match standing.verdict()? {
        // Even with no time left, the first enclosure of a small setting gives a bound.
        None | Some(Verdict::Stopped(Some(_), Bound::Unknown)) => enclosure::search(standing, run),
        Some(verdict) => Ok(verdict),
    }
}
