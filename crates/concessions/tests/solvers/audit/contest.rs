//! Whether any rival beats the deal or the bound of an answer that is about gains.

use concessions::model::{AgentId, Bound, Deal, Goal, Rational};

use super::fault::{Checked, require};
use super::ranking::{Ranking, beats};
use crate::question::{Question, default_gap};
use crate::truth::Coverage;

/// An answer's deal among its rivals.
pub struct Contest<'a> {
    pub question: &'a Question<'a>,
    pub ranking: Ranking<'a>,
    /// Those of the answer's deal, or none if it has no deal.
    pub figures: Vec<Rational>,
    pub rivals: Vec<&'a Deal>,
}

impl Contest<'_> {
    fn check_rivals(&self, figures: &[Rational], ceilings: &[Rational]) -> Checked {
        let better = self.rivals.iter().find(|rival| beats(&self.ranking.figures(rival), figures, ceilings));
        better.map_or(Ok(()), |rival| Err(format!("it is beaten by {rival:?}")))
    }

    /// No deal is above one of the `ceilings`, and as good as the answer's in the figures before.
    pub fn check_ceilings(&self, ceilings: &[Rational]) -> Checked {
        self.check_rivals(&self.figures, ceilings)?;
        let Question { setting, goal, brute_force, .. } = self.question;
        let (Goal::Leximin | Goal::KalaiSmorodinsky, Some(brute_force), [least, ..]) = (goal, brute_force, ceilings)
        else {
            return Ok(());
        };
        let utility = |(party, scale): &(AgentId, Rational)| (*party, setting.reserve(*party) + least * scale);
        let utilities: Vec<_> = self.ranking.scales.iter().map(utility).collect();
        require(!brute_force.can_exceed(&utilities), format!("some deal has every share above {least}"))
    }

    pub fn check_bound(&self, bound: &Bound) -> Checked {
        match (bound, self.question.goal) {
            (Bound::Unknown, _) | (Bound::Value(_), Goal::WelfareThenLeximin) => Ok(()),
            (Bound::Product { gainers, most }, Goal::Nash) => {
                let ceilings: Vec<_> = [Rational::from(*gainers)].into_iter().chain(most.clone()).collect();
                require(!beats(&self.figures, &ceilings, &ceilings), "its own deal is above the bound")?;
                self.check_rivals(&ceilings, &ceilings)
            }
            (Bound::Ranked { settled, next }, goal) if *goal != Goal::Nash => {
                let is_near = self.question.gap().is_positive();
                let mut ceilings = if is_near { self.ranking.with_gap(&self.figures) } else { self.figures.clone() };
                require(*settled <= ceilings.len(), "it has settled more shares than it has")?;
                ceilings.truncate(*settled);
                ceilings.extend(next.clone());
                require(!beats(&self.figures, &self.figures, &ceilings), "its own deal is above the bound")?;
                self.check_ceilings(&ceilings)
            }
            _ => Err("the bound does not fit the goal".into()),
        }
    }

    pub fn check_gap(&self, bound: &Bound) -> Checked {
        let ceilings = self.ranking.with_gap(&self.figures);
        if let Bound::Product { gainers, most } = bound {
            let is_close = Rational::from(*gainers) == ceilings[0] && most.as_ref().is_some_and(|m| *m <= ceilings[1]);
            require(is_close, "the gap is wider than was asked for")?;
        }
        self.check_ceilings(&ceilings)
    }

    /// Some figure must be greater `further` along a ray, and those before it must be best.
    pub fn check_growth(&self, further: &Deal) -> Checked {
        let further = self.ranking.figures(further);
        require(further > self.figures, "nothing grows along the ray")?;
        let steady = self.figures.iter().zip(&further).take_while(|(near, far)| near == far).count();
        self.check_ceilings(&self.ranking.with_gap(&self.figures[..steady]))
    }

    /// Where a rival is said to be best, the deal must not beat it. Otherwise the rivals would prove too little.
    pub fn check_not_above_best(&self) -> Checked {
        let Question { goal, truth, .. } = self.question;
        if truth.coverage == Coverage::Sample || !goal.is_fair() {
            return Ok(());
        }
        let decisive = if **goal == Goal::Nash { 2 } else { 1 };
        let best = truth.rivals.iter().map(|rival| self.ranking.figures(rival)).max().unwrap_or_default();
        let rounded_up = |figure: &Rational| figure * (Rational::ONE + default_gap());
        // Greatest gains that are known only to within the gap favour one party over another.
        let best = if **goal == Goal::KalaiSmorodinsky { self.ranking.with_gap(&best) } else { best };
        let ceilings: Vec<_> = best.iter().take(decisive).map(rounded_up).collect();
        require(!beats(&self.figures, &best, &ceilings), "it beats the deal that is known to be best")
    }
}
