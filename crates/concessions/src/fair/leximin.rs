//! Leximin: the least share is settled, then the second least, and so on.
//!
//! Where several parties stand at the level that was settled last, one program asks whether fewer can. With finitely
//! many outcomes, each program looks only at rivals of the best deal so far, and the search ends once there are none.

use concessions_model::{Bound, Deal, Goal, Rational, Reason, Verdict};

use super::nobody::for_nobody;
use super::ranks::{Ranks, Stage};
use crate::Error;
use crate::finite::{self, Menu};
use crate::inquiry::Inquiry;
use crate::variant::{Finding, PATIENCE, PLAY};

/// A share below the highest times 2 to this power is known only as finely as one of that size.
const SMALL: i64 = -6;
/// On curves, a deal may give up 2 to this power of what is settled.
const TRACE: i64 = -20;
/// Where sums are multiples of a step, a gap is a share of 2 to this power of steps, and so nearly a fixed amount.
const STEPS: i64 = 40;
/// So many deals that tie at the first level are found one by one.
const FEW_TIES: usize = 3;

pub(super) struct Leximin<'a> {
    ranks: Ranks<'a>,
    menu: Option<Menu<'a>>,
    /// A number of which every share is a whole multiple, if there is one and it is of use.
    step: Option<Rational>,
    /// The best deal so far, with its shares in increasing order.
    best: Option<(Deal, Vec<Rational>)>,
    /// How many of the least shares no deal improves on.
    settled: usize,
    pub is_exact: bool,
}

/// A verdict that ends the search.
type Ending = Option<Verdict>;

impl<'a> Leximin<'a> {
    pub fn new(ranks: Ranks<'a>, known: impl IntoIterator<Item = Deal>) -> Self {
        let menu = Menu::new(ranks.setting).ok();
        let grains = finite::grains(ranks.setting).filter(|_| ranks.setting.classify().piecewise_linear().is_ok());
        let step = |grains: Vec<Rational>| {
            finite::common(ranks.parties.iter().map(|(agent, scale)| &grains[agent.index()] / scale))
        };
        let mut leximin = Self { step: grains.map(step), ranks, menu, best: None, settled: 0, is_exact: true };
        known.into_iter().for_each(|deal| leximin.offer(&deal));
        leximin
    }

    pub fn solve(mut self, inquiry: &mut Inquiry) -> Result<Verdict, Error> {
        let count = self.ranks.parties.len();
        if count == 0 && !self.ranks.is_holding() {
            return for_nobody(self.ranks.setting, self.deal(), inquiry);
        }
        while self.settled < count {
            if self.settled == 1 && self.has_seen_all_ties(inquiry)? {
                break;
            }
            let mut ending = if self.settled > 0 { self.settle_equals(inquiry)? } else { None };
            if ending.is_none() && self.settled < count {
                ending = self.settle_next(inquiry.gap.clone(), inquiry)?;
            }
            if let Some(verdict) = ending {
                return Ok(verdict);
            }
        }
        let (deal, _) = self.best.expect("a level is settled by a deal");
        let bound = Bound::Ranked { settled: count, next: None };
        Ok(if self.is_exact { Verdict::Optimal(deal) } else { Verdict::WithinGap(deal, bound) })
    }

    /// A deal in which as many parties as possible gain, or the verdict if there is none to go on from. With finitely
    /// many outcomes, its least gain may be as little as half the best.
    pub fn most_gainers(&mut self, is_finite: bool, inquiry: &mut Inquiry) -> Result<Result<Deal, Verdict>, Error> {
        let gap = if is_finite { Some(Rational::ONE) } else { inquiry.gap.clone() };
        let mut ending = self.settle_next(gap, inquiry)?;
        if let Some(Verdict::Unattained(_, Bound::Ranked { next: Some(most), .. })) = &ending {
            let stage = Stage { count: 1, incumbent: None, levels: &[], cap: None, size: None };
            let found = self.ask(&stage, &Goal::AtLeast(most / Rational::from(2)), None, inquiry)?.verdict;
            found.deal().inspect(|deal| self.offer(deal));
            ending = found.deal().is_none().then_some(found);
        }
        if ending.is_none() && self.shares()[0].is_zero() {
            ending = self.settle_equals(inquiry)?;
        }
        Ok(match ending {
            Some(verdict) => Err(verdict),
            None => Ok(self.deal().expect("a level is settled by a deal").clone()),
        })
    }

    pub fn deal(&self) -> Option<&Deal> {
        self.best.as_ref().map(|(deal, _)| deal)
    }

    fn shares(&self) -> &[Rational] {
        self.best.as_ref().map_or(&[], |(_, shares)| shares)
    }

    /// Whether `higher`, which is not below `share`, counts as the same level.
    fn is_level(&self, share: &Rational, higher: &Rational) -> bool {
        let play = || self.size_of(share).unwrap_or_default() * Rational::power_of_two(PLAY);
        share == higher || !self.is_exact && higher - share <= play()
    }

    fn offer(&mut self, deal: &Deal) {
        let (shares, trace) = (self.ranks.sorted(deal), Rational::power_of_two(TRACE));
        let keeps_least = || self.settled == 0 || shares[0] >= &self.shares()[0] * (Rational::ONE - &trace);
        if !keeps_least() || !self.ranks.keeps(deal, &trace) {
            return;
        }
        let mut pairs = shares.iter().zip(self.shares());
        let decisive = pairs.find(|(new, old)| !self.is_level(new.min(old), new.max(old)));
        let is_first_level = self.settled == 0 && !self.ranks.is_holding();
        if decisive.map_or(self.best.is_none() || is_first_level && shares[..] > *self.shares(), |(new, old)| new > old)
        {
            self.best = Some((deal.clone(), shares));
        }
    }

    /// The size of the next share, if the levels before it are known only nearly.
    fn size(&self) -> Option<Rational> {
        (!self.is_exact && self.menu.is_none() && self.ranks.setting.classify().piecewise_linear().is_err())
            .then(|| self.size_of(self.shares().get(self.settled)?))
            .flatten()
    }

    fn size_of(&self, share: &Rational) -> Option<Rational> {
        Some((self.shares().last()? * Rational::power_of_two(SMALL)).max(share.clone())).filter(Rational::is_positive)
    }

    /// The distinct levels that are settled.
    fn levels(&self) -> Vec<Rational> {
        let mut levels = self.shares()[..self.settled].to_vec();
        levels.dedup_by(|higher, share| self.is_level(share, higher));
        levels
    }

    /// Settles one more share, to within `gap`.
    fn settle_next(&mut self, gap: Option<Rational>, inquiry: &mut Inquiry) -> Result<Ending, Error> {
        let (incumbent, levels) = (self.deal().cloned(), self.levels());
        let stage = Stage {
            count: self.settled + 1,
            incumbent: incumbent.as_ref(),
            levels: &levels,
            cap: None,
            size: self.size(),
        };
        let Finding { verdict, bound } = self.ask(&stage, &Goal::Welfare, gap, inquiry)?;
        // What the bound on the sum leaves for its last share.
        let lesser: Rational = self.shares()[..self.settled].iter().map(|share| share - stage.origin()).sum();
        let next = bound.map(|bound| bound - lesser + stage.origin());
        verdict.deal().inspect(|deal| self.offer(deal));
        let next = next.map(|next| self.shares().get(self.settled).into_iter().fold(next, |a, b| a.max(b.clone())));
        let bound = Bound::Ranked { settled: self.settled, next };
        Ok(match (verdict, self.deal().cloned()) {
            (Verdict::Optimal(_) | Verdict::WithinGap(..), _) => {
                self.settled += 1;
                None
            }
            (Verdict::None, Some(_)) => {
                self.settled = self.ranks.parties.len();
                None
            }
            (Verdict::Unattained(..), Some(near)) => Some(Verdict::Unattained(near, bound)),
            (endless @ (Verdict::None | Verdict::Unbounded(_)), _) => Some(endless),
            (_, best) => Some(Verdict::Stopped(best, bound)),
        })
    }

    /// Whether so few outcomes reach the first level that all were compared. Looking for another takes only the program
    /// of that level, which is far easier than those of the later ones.
    fn has_seen_all_ties(&mut self, inquiry: &mut Inquiry) -> Result<bool, Error> {
        let levels = self.levels();
        let stage = Stage { count: 1, incumbent: None, levels: &levels, cap: None, size: None };
        let mut seen: Vec<_> = self.deal().cloned().into_iter().collect();
        while seen.len() <= FEW_TIES && self.is_exact && !self.ranks.is_holding() && !inquiry.is_out_of_time() {
            let Some(menu) = &self.menu else { break };
            let mut program = self.ranks.program(&stage);
            seen.iter().for_each(|deal| program.exclude(menu, deal.outcome()));
            match program.solve(&Goal::AtLeast(Rational::ZERO), None, None, inquiry)?.verdict {
                Verdict::None => return Ok(true),
                Verdict::Optimal(tied) => {
                    self.offer(&tied);
                    seen.push(tied);
                }
                _ => break,
            }
        }
        Ok(false)
    }

    /// Leaves as few parties as can be at the level that was settled last, and settles them.
    fn settle_equals(&mut self, inquiry: &mut Inquiry) -> Result<Ending, Error> {
        loop {
            let (incumbent, levels, shares) = (self.deal().cloned(), self.levels(), self.shares().to_vec());
            let level = &shares[self.settled - 1];
            let count = shares.partition_point(|share| share <= level || self.is_level(level, share));
            if count <= self.settled {
                return Ok(None);
            }
            // Any rise will do, and with a cap there is a best one.
            let highest = &shares[shares.len() - 1];
            let cap =
                Some(if highest.is_zero() { self.step.clone().unwrap_or(Rational::ONE) } else { highest + highest });
            let stage = Stage { count, incumbent: incumbent.as_ref(), levels: &levels, cap, size: self.size() };
            let mut finding = self.ask(&stage, &Goal::Welfare, inquiry.gap.clone(), inquiry)?;
            if let (Verdict::Unattained(..), Some(bound)) = (&finding.verdict, &finding.bound) {
                let halfway = Goal::AtLeast((stage.value(&shares) + bound) / Rational::from(2));
                finding = self.ask(&stage, &halfway, None, inquiry)?;
            }
            finding.verdict.deal().inspect(|deal| self.offer(deal));
            match finding.verdict {
                Verdict::Stopped(..) => {
                    let bound = Bound::Ranked { settled: self.settled, next: None };
                    return Ok(Some(Verdict::Stopped(self.deal().cloned(), bound)));
                }
                Verdict::None => self.settled = shares.len(),
                _ if self.is_level(&self.shares()[self.settled - 1], &self.shares()[count - 1]) => self.settled = count,
                _ if self.shares() == shares => self.settled = count,
                _ => {}
            }
        }
    }

    /// Solves the program of `stage`. With an incumbent, the verdict `None` says that it has no rival.
    fn ask(
        &mut self,
        stage: &Stage,
        goal: &Goal,
        gap: Option<Rational>,
        inquiry: &mut Inquiry,
    ) -> Result<Finding, Error> {
        if inquiry.is_out_of_time() {
            return Ok(Finding { verdict: Verdict::Stopped(None, Bound::Unknown), bound: None });
        }
        let count = Rational::from(stage.count);
        let reach = self.shares().last().map_or(Rational::ZERO, |highest| highest * &count);
        self.step.take_if(|step| reach > &*step * Rational::power_of_two(STEPS / 2));
        let step = self.step.clone().filter(|_| gap.as_ref().is_none_or(Rational::is_zero));
        // A gap is for the last share, not for the sum.
        let (offset, relative) = match (&step, &stage.size) {
            (Some(step), _) => (step * Rational::power_of_two(STEPS), Some(Rational::power_of_two(-STEPS - 1))),
            (_, Some(size)) => {
                // The offset can double the sum.
                let half = gap.as_ref().map(|gap| gap / Rational::from(2));
                (size * &count, half.max(Some(Rational::power_of_two(PLAY - 1))).map(|gap| gap / count))
            }
            (None, None) => (Rational::ZERO, gap.clone().map(|gap| gap / count)),
        };
        let mut program = self.ranks.program(stage);
        program.measure_gap_with(offset);
        let mut start = stage.incumbent;
        if let Some((menu, incumbent)) = self.menu.as_ref().zip(stage.incumbent)
            && (self.settled > 0 || self.ranks.is_holding())
        {
            program.exclude(menu, incumbent.outcome());
            program.set_floor(program.judge(), stage.value(self.shares()));
            start = None;
        }
        let solve = |inquiry: &mut Inquiry| program.solve(goal, relative, start, inquiry);
        let finding =
            if stage.size.is_some() { inquiry.patiently(PATIENCE, Reason::NoRoom, solve) } else { solve(inquiry) }?;
        let (Verdict::WithinGap(deal, _), Some(bound)) = (&finding.verdict, &finding.bound) else { return Ok(finding) };
        let value = stage.value(&self.ranks.sorted(deal));
        match step {
            Some(step) if *bound < &value + &step => {
                Ok(Finding { verdict: Verdict::Optimal(deal.clone()), bound: Some(value) })
            }
            Some(_) => {
                self.step = None;
                self.ask(stage, goal, gap, inquiry)
            }
            None => {
                self.is_exact = false;
                Ok(finding)
            }
        }
    }
}
