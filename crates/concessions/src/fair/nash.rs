//! The Nash deal: as many parties as possible gain, and then the product of their gains is greatest.
//!
//! The first part is leximin's first level. For the second, the sum of the logarithms is replaced by
//! [lines above it](super::tangents), which are refined around the best gains so far until no deal beats those.
//! Two deals with equal products cannot both be touched exactly, so the gains are then split into regions.

use concessions_math::lines::Side;
use concessions_math::short::{rounded_down, rounded_up};
use concessions_model::{AgentId, Bound, Deal, Goal, Rational, Ray, Reason, Setting, Verdict};

use super::face::Face;
use super::leximin::Leximin;
use super::nobody::for_nobody;
use super::product::{Counting, Product, Region, gainers, product};
use super::ranks::Ranks;
use super::tangents::{ln, short_exp_above};
use crate::floors::Floors;
use crate::inquiry::Inquiry;
use crate::lp::gap_for_curves;
use crate::{Error, finite};

/// How many halvings the lines take to close in on the anchor: with finitely many outcomes, and otherwise.
const RUNGS: [i64; 2] = [7, 18];
/// An anchor that is not exact has this many bits.
const ANCHOR_BITS: i64 = 40;
/// Gains that differ by more than 2 to this power of themselves are near different optima.
const APART: i64 = -9;
/// Among lines, the deal is made exact for up to this many parties, and with up to this many regions.
const MOST_FOR_EXACTNESS: usize = 32;
/// The rounds that a region takes before its bound is given as it stands, unless outcomes are finitely many.
const MOST_ROUNDS: usize = 200;

struct Nash<'a> {
    setting: &'a Setting,
    product: Product<'a>,
    best: Deal,
    /// The product of the gains in `best`.
    value: Rational,
    /// With finitely many outcomes, a number of which every product is a whole multiple.
    grain: Option<Rational>,
    /// By how much the logarithm of the product may fall short, if no exact answer is found or wanted.
    slack: Rational,
    wants_exactness: bool,
    regions: Vec<Region>,
    splits: usize,
    /// The most that the product can be in the regions that are done.
    ceiling: Rational,
}

pub(super) fn solve(ranks: Ranks, known: impl Iterator<Item = Deal>, inquiry: &mut Inquiry) -> Result<Verdict, Error> {
    let (setting, grains) = (ranks.setting, finite::grains(ranks.setting));
    let mut parties: Vec<_> = ranks.parties.iter().map(|(agent, _)| *agent).collect();
    let mut leximin = Leximin::new(ranks, known);
    if parties.is_empty() {
        return for_nobody(setting, leximin.deal(), inquiry);
    }
    let first = match leximin.most_gainers(grains.is_some(), inquiry)? {
        Ok(deal) => deal,
        Err(Verdict::Stopped(deal, _)) => return Ok(Verdict::Stopped(deal, Bound::Unknown)),
        Err(verdict) => return Ok(verdict),
    };
    let gains = |agent: &AgentId| first.gain(setting, *agent).is_positive();
    let idle: Vec<_> = parties.iter().copied().filter(|agent| !gains(agent)).collect();
    let gainers = parties.len() - idle.len();
    if gainers == 0 {
        return Ok(Verdict::Optimal(first));
    }
    let are_gainers_fixed = idle.is_empty()
        || setting.classify().concave().is_ok()
        || setting.classify().nobody_outvoted().is_ok() && {
            let answer = Floors::new(setting, inquiry)?.best_for(&idle, &[], Some(&first), inquiry)?;
            answer.bound() == Some(answer.objective.value(&first))
        };
    parties.retain(|agent| gains(agent) || !are_gainers_fixed);
    let grains: Option<Vec<_>> =
        grains.map(|grains| parties.iter().map(|agent| grains[agent.index()].clone()).collect());
    let grain = grains.as_ref().map(|grains| match are_gainers_fixed {
        true => product(grains),
        false => product(&vec![finite::common(grains.iter().cloned()); gainers]),
    });
    let is_exact_by_nature = grain.is_some() || setting.classify().piecewise_linear().is_ok();
    let wants_exactness = is_exact_by_nature && inquiry.gap.as_ref().is_none_or(|gap| !gap.is_positive());
    let gap = gap_for_curves(&inquiry.options(Default::default(), None));
    let counting = (!are_gainers_fixed).then(|| Counting::new(grains.clone()));
    let mut nash = Nash {
        setting,
        product: Product::new(setting, parties, gainers, RUNGS[usize::from(grain.is_none())], counting),
        value: Rational::ZERO,
        best: first.clone(),
        grain,
        slack: ln(&(Rational::ONE + gap), Side::Below) * Rational::from(gainers),
        wants_exactness,
        regions: Vec::new(),
        splits: 0,
        ceiling: Rational::ZERO,
    };
    nash.offer(&first);
    let anchor = nash.anchor_near(nash.product.gains(&first));
    nash.regions.push(Region::whole(anchor, first));
    nash.search(inquiry)
}

impl Nash<'_> {
    fn search(mut self, inquiry: &mut Inquiry) -> Result<Verdict, Error> {
        while let Some(mut region) = self.regions.pop() {
            if let Some(ray) = self.close(&mut region, inquiry)? {
                return Ok(Verdict::Unbounded(ray));
            }
            if region.ceiling.is_none() && !inquiry.is_stopped {
                inquiry.give_up(Reason::NoNarrowerGap);
            }
            if inquiry.is_stopped {
                let ceilings = self.regions.iter().chain([&region]).map(|region| region.ceiling.clone());
                let most = ceilings
                    .collect::<Option<Vec<_>>>()
                    .map(|ceilings| ceilings.into_iter().fold(self.ceiling, Ord::max));
                let bound =
                    Bound::Product { gainers: self.product.gainers, most: most.map(|most| most.max(self.value)) };
                return Ok(Verdict::Stopped(Some(self.best), bound));
            }
            self.ceiling = region.ceiling.into_iter().fold(self.ceiling, Ord::max);
        }
        Ok(match self.ceiling > self.value {
            true => Verdict::WithinGap(
                self.best,
                Bound::Product { gainers: self.product.gainers, most: Some(self.ceiling) },
            ),
            false => Verdict::Optimal(self.best),
        })
    }

    fn offer(&mut self, deal: &Deal) {
        let gains = self.product.gains(deal);
        if gainers(&gains) == self.product.gainers && product(&gains) > self.value {
            self.value = product(&gains);
            self.best = deal.clone();
        }
    }

    /// `gains`, or short numbers just below them.
    fn anchor_near(&self, gains: Vec<Rational>) -> Vec<Rational> {
        let is_short =
            |gain: &Rational| gain.to_words().is_some_and(|(_, denominator)| denominator >> ANCHOR_BITS == 0);
        let shortened = |gain: Rational| if is_short(&gain) { gain } else { rounded_down(&gain, ANCHOR_BITS) };
        if self.grain.is_some() { gains } else { gains.into_iter().map(shortened).collect() }
    }

    /// Works on `region` until its ceiling is low enough, it is split, or the time is up. It may find a ray instead.
    fn close(&mut self, region: &mut Region, inquiry: &mut Inquiry) -> Result<Option<Ray>, Error> {
        let mut face = Some(Face::default());
        for round in 0.. {
            if inquiry.is_out_of_time() {
                break;
            }
            let (program, at_anchor) = self.product.program(region);
            // A gap in the program is a share of its value, and must leave room for that of the lines.
            let gap = (!self.wants_exactness).then(|| &self.slack / (&at_anchor * Rational::from(4)));
            let found = program.solve(&Goal::Welfare, gap.or(inquiry.gap.clone()), Some(&region.deal), inquiry)?;
            found.verdict.deal().inspect(|deal| self.offer(deal));
            if let Verdict::Unbounded(ray) = found.verdict {
                return self.real_ray(ray).map(Some);
            }
            let Some(excess) = found.bound.map(|bound| (bound - at_anchor).max(Rational::ZERO)) else { break };
            let at_anchor = product(&region.anchor);
            let ceiling = self.ceiling_above(&at_anchor, &excess);
            region.ceiling = region.ceiling.take().into_iter().chain(ceiling).min();
            let is_near = excess <= ln(&(&self.value / at_anchor), Side::Below) + &self.slack;
            let is_enough = is_near && !self.wants_exactness || round == MOST_ROUNDS && self.grain.is_none();
            let is_closed = region.ceiling.as_ref().is_some_and(|ceiling| *ceiling <= self.value);
            let Some(deal) = found.verdict.deal().filter(|_| !is_closed && !is_enough && !inquiry.is_stopped) else {
                break;
            };

            let gains = region.capped(self.product.gains(deal));
            if self.product.counts_too_little(region, &gains) {
                continue;
            }
            let point = self.anchor_near(gains.clone());
            let is_new = region.touch(&point);
            let is_better = gainers(&point) == self.product.gainers && product(&point) > product(&region.anchor);
            let is_tied =
                if self.grain.is_some() { !is_new && !is_better } else { is_near && is_apart(&point, &region.anchor) };
            if is_tied && gainers(&point) == self.product.gainers {
                self.splits += 1;
                if self.grain.is_none() && self.splits > MOST_FOR_EXACTNESS {
                    break;
                }
                self.regions.push(region.split_off(point, deal.clone()));
                face = Some(Face::default());
            } else if is_near && self.grain.is_none() {
                // If it failed for want of time, the next round says so.
                if !self.sharpen(region, &mut face, &gains, inquiry)? && !inquiry.stop().is_due() {
                    break;
                }
            } else if is_better {
                region.move_to(point, deal.clone());
            }
        }
        Ok(None)
    }

    /// The most that a product can be whose logarithm exceeds that of `product` by no more than `excess`.
    fn ceiling_above(&self, product: &Rational, excess: &Rational) -> Option<Rational> {
        let beyond_best = excess - ln(&(&self.value / product), Side::Below);
        if !beyond_best.is_positive() {
            return Some(self.value.clone());
        }
        let ceiling = &self.value * short_exp_above(&beyond_best)?;
        Some(match &self.grain {
            Some(grain) => (ceiling / grain).floor() * grain,
            None => rounded_up(&ceiling, 2 * ANCHOR_BITS),
        })
    }

    /// Moves the anchor to the best point of the face on which `gains` lie, and says whether it is worth going on. There
    /// is no face once its exact point has been tried.
    fn sharpen(
        &mut self,
        region: &mut Region,
        face: &mut Option<Face>,
        gains: &[Rational],
        inquiry: &mut Inquiry,
    ) -> Result<bool, Error> {
        let counted: Vec<_> = gains.iter().filter(|gain| gain.is_positive()).cloned().collect();
        let Some(known) = face.as_mut().filter(|_| counted.len() == self.product.gainers) else { return Ok(false) };
        let Ok(is_wider) = known.widen(&counted, inquiry.stop()) else { return Ok(false) };
        if known.rank() > MOST_FOR_EXACTNESS {
            return Ok(false);
        }
        let point =
            if is_wider { known.guide(&counted, inquiry.stop()) } else { known.exact(&counted, inquiry.stop()) };
        let Some(mut point) = point.map(Vec::into_iter) else { return Ok(false) };
        let place =
            |gain: &Rational| if gain.is_positive() { point.next().unwrap_or_default() } else { Rational::ZERO };
        let point: Vec<_> = gains.iter().map(place).collect();
        let point = if is_wider { self.anchor_near(point) } else { point };
        face.take_if(|_| !is_wider);
        let floors = self.product.floors(&point);
        let answer = Floors::new(self.setting, inquiry)?.best_for(&[], &floors, None, inquiry)?;
        let Some(deal) = answer.deal().filter(|_| region.holds(&point)) else { return Ok(false) };
        self.offer(deal);
        region.move_to(point, deal.clone());
        Ok(true)
    }

    /// A ray of the setting along which the product grows, given one along which the lines do.
    fn real_ray(&self, Ray { from, direction, .. }: Ray) -> Result<Ray, Error> {
        match self.setting.classify().concave() {
            _ if gainers(&self.product.gains(&from)) == self.product.gainers => Ok(Ray::new(from, direction)),
            Ok(()) => Ok(Ray::new(self.best.clone(), direction)),
            Err(_) => Err(Error::NeedsMax(self.setting.variable_name(direction[0].0).to_owned())),
        }
    }
}

fn is_apart(point: &[Rational], other: &[Rational]) -> bool {
    point.iter().zip(other).any(|(a, b)| (a - b).abs() > a.max(b) * Rational::power_of_two(APART))
}
