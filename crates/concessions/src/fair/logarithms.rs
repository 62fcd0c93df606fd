//! The Nash deal of a concave setting with curves, by one solve with the logarithms themselves.

use concessions_math::lines::Side;
use concessions_math::short::{rounded_down, rounded_up};
use concessions_model::{AgentId, Bound, Curve, Deal, Rational, Reason, Setting, Verdict};

use super::levels::Levels;
use super::nobody::for_nobody;
use super::product::product;
use super::ranks::Ranks;
use super::tangents::{ln, short_exp_above};
use super::ties::Ties;
use crate::Error;
use crate::inquiry::Inquiry;
use crate::lp::gap_for_curves;
use crate::variant::{Finding, Variant};

/// Each logarithm is seldom more than this above its value at the first deal.
const LIKELY_RISE: usize = 3;
/// Where they are, they are measured again from the deal that was found.
const MOST_SOLVES: usize = 3;
const BITS: i64 = 80;

/// Brings the geometric mean of the gains within the gap.
pub(super) fn solve<'a>(
    ranks: Ranks<'a>,
    ties: &mut Ties<'a>,
    mut known: impl Iterator<Item = Deal>,
    inquiry: &mut Inquiry,
) -> Result<Verdict, Error> {
    let (setting, mut parties) = (ranks.setting, ranks.setting.parties());
    if parties.is_empty() {
        return for_nobody(setting, known.next().as_ref(), inquiry);
    }
    let mut deal = match Levels::new(ranks, ties, known).most_gainers(inquiry)? {
        Ok(deal) => deal,
        Err(Verdict::Stopped(deal, _)) => return Ok(Verdict::Stopped(deal, Bound::Unknown)),
        Err(verdict) => return Ok(verdict),
    };
    parties.retain(|&agent| deal.gain(setting, agent).is_positive());
    let gainers = parties.len();
    let mut bound = Bound::Product { gainers, most: Some(Rational::ONE) };
    if gainers == 0 {
        return Ok(if ties.is_exact { Verdict::Optimal(deal) } else { Verdict::WithinGap(deal, bound) });
    }

    let gap = gap_for_curves(&inquiry.options(Default::default(), None));
    let allowed = &gap * Rational::from(gainers) / (Rational::ONE + &gap);
    // The solver's gap is a share of the sum, in which each logarithm starts at ln(2·gainers).
    let narrower = &gap / Rational::from((2 * gainers).ilog2() as usize + LIKELY_RISE);
    for _ in 0..MOST_SOLVES {
        let (program, leasts) = program(setting, &parties, &deal);
        ties.release();
        let Finding { verdict, bound: sum } = ties.keep_best_of(program, Some(narrower.clone()), None, inquiry)?;
        if let Verdict::Unbounded(_) = verdict {
            return Ok(verdict);
        }
        deal = verdict.deal().cloned().unwrap_or(deal);
        let reached = product(&parties.iter().map(|&agent| deal.gain(setting, agent)).collect::<Vec<_>>());
        let excess = sum.map(|sum| (sum - ln(&(&reached / product(&leasts)), Side::Below)).max(Rational::ZERO));
        let most = excess.as_ref().and_then(short_exp_above).map(|factor| rounded_up(&(reached * factor), BITS));
        bound = Bound::Product { gainers, most };
        if inquiry.is_stopped {
            return Ok(Verdict::Stopped(Some(deal), bound));
        }
        if excess.is_some_and(|excess| excess <= allowed) {
            return Ok(Verdict::WithinGap(deal, bound));
        }
    }
    inquiry.give_up(Reason::FiguresTooShort);
    Ok(Verdict::Stopped(Some(deal), bound))
}

/// The program that maximises the sum of `ln(gain / least)`, with each party's least. All `parties` gain in `deal`.
fn program<'a>(setting: &'a Setting, parties: &[AgentId], deal: &Deal) -> (Variant<'a>, Vec<Rational>) {
    let mut variant = Variant::new(setting);
    // Where deals can be blended, the Nash deal gives each party at least an equal share of what any deal gives it.
    let least = |&agent: &AgentId| rounded_down(&(deal.gain(setting, agent) / Rational::from(2 * parties.len())), 8);
    let leasts: Vec<_> = parties.iter().map(least).collect();
    for (&agent, least) in parties.iter().zip(&leasts) {
        let claim = variant.variable(None, deal.gain(setting, agent) - least);
        variant.demand(agent, least);
        variant.add_line(agent, claim, -1);
        variant.add_curve(variant.judge(), claim, Curve::log(1, least).expect("the least is positive"));
    }
    (variant, leasts)
}
