//! The exact best reply of one block. Among equally good replies, the earlier variable is least first.
//!
//! Every entry of the menu is tried. Beside it, one variable with a range is swept, and several go cell by cell.

mod best;
mod cells;
mod line;
mod program;

use concessions_math::Rational;

use crate::block::Block;
use crate::failure::{Effort, Failure};
use best::Best;

impl Block {
    /// The least best reply, unless that is `values`, with which the totals that it cares about are `totals`.
    pub(super) fn better_reply(
        &self,
        values: &[Rational],
        totals: &[Rational],
        effort: &mut Effort,
    ) -> Result<Option<Vec<Rational>>, Failure> {
        effort.spend_on(self.decisions.len() * self.cares.len(), totals)?;
        if self.is_concave && self.is_best_at_the_margin(values, totals) {
            return Ok(None);
        }
        let mut others = totals.to_vec();
        for (decision, x) in self.decisions.iter().zip(values) {
            others.iter_mut().zip(&decision.parts).for_each(|(total, part)| *total -= part.at(x));
        }
        Ok(Some(self.reply(&others, effort)?).filter(|reply| reply != values))
    }

    /// The least best reply when all other variables bring the totals to `others`.
    fn reply(&self, others: &[Rational], effort: &mut Effort) -> Result<Vec<Rational>, Failure> {
        effort.spend_on(self.menu.len() * self.cares.len(), others)?;
        let mut best = Best::default();
        for entry in &self.menu {
            let totals: Vec<_> = others.iter().zip(&entry.adds).map(|(others, ours)| others + ours).collect();
            match self.ranged[..] {
                [] => best.reach(&entry.worth + self.worth_of(&totals), &entry.values),
                [position] => line::offer(self, position, entry, &totals, &mut best, effort)?,
                _ => cells::offer(self, entry, &totals, &mut best, effort)?,
            }
        }
        best.finish()
    }

    /// A quick sufficient test for a concave block. Its curves on totals lie below their tangents. So a reply is best
    /// if each variable is best with the tangents in their place, and least if each would then lose by being lower.
    fn is_best_at_the_margin(&self, values: &[Rational], totals: &[Rational]) -> bool {
        let prices: Vec<_> =
            self.cares.iter().zip(totals).map(|((_, f), total)| f.above(total).slope_at(total)).collect();
        self.decisions.iter().zip(values).all(|(decision, x)| {
            let earnings = decision.parts.iter().zip(&prices).map(|(part, price)| &part.above(x).slope * price);
            let break_even = -earnings.reduce(|sum, next| sum + next).unwrap_or_default();
            let (above, below) = (decision.own.above(x).slope_at(x), decision.own.below(x).slope_at(x));
            let more_is_no_better = decision.max.as_ref() == Some(x) || above <= break_even;
            let less_is_worse = x.is_zero() || (below == break_even && decision.own.is_curved()) || below > break_even;
            more_is_no_better && less_is_worse
        })
    }

    fn worth_of(&self, totals: &[Rational]) -> Rational {
        self.cares.iter().zip(totals).map(|((_, utility), total)| utility.at(total)).sum()
    }

    /// The utility from the variables with a range, at `values`, and from totals that are `base` without them.
    fn ranged_worth<'a>(&self, values: impl Iterator<Item = &'a Rational>, base: &[Rational]) -> Rational {
        let mut totals = base.to_vec();
        let mut own = Rational::ZERO;
        for (&position, x) in self.ranged.iter().zip(values) {
            let decision = &self.decisions[position];
            own += decision.own.at(x);
            totals.iter_mut().zip(&decision.parts).for_each(|(total, part)| *total += part.at(x));
        }
        own + self.worth_of(&totals)
    }
}
