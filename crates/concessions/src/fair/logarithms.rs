//! The Nash deal of a concave setting with curves, by one solve with the logarithms themselves.

use std::time::Duration;

use concessions_math::lines::Side;
use concessions_math::short::{rounded_down, rounded_up};
use concessions_model::{AgentId, Bound, Curve, Deal, Goal, Method, Rational, Setting, Verdict};

use super::product::product;
use super::tangents::{exp_above, ln};
use crate::inquiry::Inquiry;
use crate::variant::Variant;

/// The sum of the logarithms is seldom over this many times the number of parties, so its gap is narrower by as much.
const NARROWING: i64 = 16;
const BITS: i64 = 80;

/// The verdict, if floats bring the geometric mean of the gains within `gap`. All `parties` gain in `first`.
pub(super) fn solve(
    setting: &Setting,
    parties: &[AgentId],
    first: &Deal,
    gap: &Rational,
    inquiry: &Inquiry,
) -> Option<Verdict> {
    let (mut variant, gainers) = (Variant::new(setting), parties.len());
    // Where deals can be blended, the Nash deal gives each party at least an equal share of what any deal gives it.
    let least = |&agent: &AgentId| rounded_down(&(first.gain(setting, agent) / Rational::from(2 * gainers)), 8);
    let leasts: Vec<_> = parties.iter().map(least).collect();
    for (&agent, least) in parties.iter().zip(&leasts) {
        let claim = variant.variable(None, first.gain(setting, agent) - least);
        variant.demand(agent, least);
        variant.add_line(agent, claim, -1);
        variant.add_curve(variant.judge(), claim, Curve::log(1, least).ok()?);
    }
    let mut aside = inquiry.within(Duration::MAX);
    aside.method = Some(Method::Lp);
    let found = variant.solve(&Goal::Welfare, Some(gap / Rational::from(NARROWING)), Some(first), &mut aside).ok()?;
    let (deal, bound) = found.verdict.deal().zip(found.bound)?;
    let reached = product(&parties.iter().map(|&agent| deal.gain(setting, agent)).collect::<Vec<_>>());
    let excess = bound - ln(&(&reached / product(&leasts)), Side::Below);
    let most = (excess <= gap * Rational::from(gainers) / (Rational::ONE + gap))
        .then(|| rounded_up(&(reached * exp_above(&excess.max(Rational::ZERO))), BITS))?;
    Some(Verdict::WithinGap(deal.clone(), Bound::Product { gainers, most: Some(most) }))
}
