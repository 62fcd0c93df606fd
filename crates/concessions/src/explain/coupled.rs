//! The unconstrained best where totals or whole variables leave no closed form: a solve with no vetoes.

use concessions_model::{Answer, Bound, Deal, Goal, Objective, Options, Outcome, Rational, Ray, Setting, Verdict};

use super::unconstrained::{Ceiling, Unconstrained, welfare_to_beat};
use crate::inquiry::Inquiry;
use crate::{Error, solve};

/// What the two solves found.
pub(super) struct Findings {
    pub(super) best: Answer,
    /// There is none if no outcome that keeps the limits is known.
    pub(super) unconstrained: Option<Unconstrained>,
    /// Whether it is proven that no outcome keeps the limits.
    pub(super) limits_conflict: bool,
}

pub(super) fn search(setting: &Setting, options: &Options, inquiry: &mut Inquiry) -> Result<Findings, Error> {
    let imposed = setting.imposed();
    let (best, free) = if setting.agents().any(|agent| setting.is_party(agent)) {
        solve_both(setting, &imposed, options, inquiry)?
    } else {
        let best = solve(setting, &Goal::Welfare, options)?;
        (best.clone(), Some(best))
    };
    let free = free.map_or(Verdict::Stopped(None, Bound::Unknown), |free| free.verdict);
    let limits_conflict = free == Verdict::None;
    Ok(Findings { unconstrained: unconstrained(setting, &imposed, free, &best, inquiry), best, limits_conflict })
}

/// The answers with vetoes and without. The latter goes first, since it is usually the easier and may settle both.
/// Under a time limit it gets a share of the time, and later whatever the other leaves.
fn solve_both(
    setting: &Setting,
    imposed: &Setting,
    options: &Options,
    inquiry: &mut Inquiry,
) -> Result<(Answer, Option<Answer>), Error> {
    let mut first = inquiry.share();
    let free = first.best(imposed, options.start.as_ref());
    let settles_both = |free: &&Answer| match &free.verdict {
        Verdict::Optimal(deal) => deal.outcome().is_feasible(setting),
        verdict => *verdict == Verdict::None,
    };
    if let Some(best) = free.as_ref().filter(settles_both).cloned() {
        return Ok((best, free));
    }
    let best = solve(setting, &Goal::Welfare, options)?;
    if !first.is_stopped || inquiry.is_out_of_time() {
        return Ok((best, free));
    }
    let start = free.iter().chain([&best]).filter_map(Answer::deal).max_by_key(|deal| deal.welfare());
    let resumed = inquiry.best(imposed, start.map(Deal::outcome));
    Ok((best, resumed.or(free)))
}

/// `free` is the verdict on `imposed`, which has no vetoes.
fn unconstrained(
    setting: &Setting,
    imposed: &Setting,
    free: Verdict,
    best: &Answer,
    inquiry: &mut Inquiry,
) -> Option<Unconstrained> {
    let endless = |ray: &Ray| Ceiling::Unbounded(ray.direction.iter().map(|&(variable, _)| variable).collect());
    // Among equals this takes the deal, which nobody refuses.
    let better =
        |found: Option<Deal>| found.into_iter().chain(best.deal().cloned()).max_by(|a, b| a.welfare().cmp(b.welfare()));
    let at = |ceiling, deal: &Deal| Unconstrained::new(setting, ceiling, deal.outcome().clone());
    let reached = |deal: Deal, bound: Option<Bound>| {
        let unproven = bound.filter(|bound| *bound != Bound::Value(deal.welfare().clone()));
        at(Ceiling::Reached(deal.welfare().clone()), &deal).unless_proven(unproven)
    };
    if let Verdict::Unbounded(ray) = &best.verdict {
        return Some(at(endless(ray), &ray.from));
    }
    Some(match free {
        Verdict::Unbounded(ray) => {
            let ceiling = endless(&ray);
            let outcome = far_along(imposed, &ray, &welfare_to_beat(setting, best, &ceiling).unwrap_or_default());
            Unconstrained::new(setting, ceiling, outcome)
        }
        Verdict::Unattained(near, Bound::Value(top)) => {
            let near = match best.bound().filter(|bound| near.welfare() <= bound && *bound < top) {
                Some(bound) => {
                    let halfway = Goal::AtLeast((bound + &top) / Rational::from(2));
                    let nearer = inquiry.ask(imposed, &halfway, Objective::default(), None);
                    nearer.and_then(|answer| answer.deal().cloned()).unwrap_or(near)
                }
                None => near,
            };
            let is_approached_by_deals =
                matches!(best.verdict, Verdict::Unattained(..)) && best.bound().as_ref() == Some(&top);
            at(Ceiling::Approached(top, Vec::new()), &better(Some(near).filter(|_| !is_approached_by_deals))?)
        }
        Verdict::Optimal(found) => reached(better(Some(found))?, None),
        Verdict::WithinGap(found, bound) => reached(better(Some(found))?, Some(bound)),
        Verdict::Stopped(found, bound) => reached(better(found)?, Some(bound)),
        _ => return None,
    })
}

/// An outcome on `ray` whose welfare is above `to_beat`.
fn far_along(setting: &Setting, ray: &Ray, to_beat: &Rational) -> Outcome {
    let from = ray.from.outcome();
    let at = |distance: Rational| {
        let mut values = from.values().to_vec();
        ray.direction.iter().for_each(|(variable, rate)| values[variable.index()] += rate * &distance);
        Outcome::with_choices(setting, values, from.choices().to_vec()).expect("whole steps along a ray are in range")
    };
    let distances = std::iter::successors(Some(Rational::ONE), |distance| Some(distance * Rational::from(10)));
    let beats = |outcome: &Outcome| outcome.utilities(setting).iter().sum::<Rational>() > *to_beat;
    distances.map(at).find(beats).expect("the search is over an endless sequence")
}
