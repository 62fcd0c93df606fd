//! How the goals that are about gains rank deals, and how near to the best the manual says that they come.

use concessions::model::{AgentId, Answer, Deal, Goal, Rational, Setting};

use crate::question::{Question, default_gap};

/// Deals are ranked by their figures, of which the first that differs decides. For Nash these are the number of parties
/// who gain, and the product of their gains. For the other goals they are the shares, from the least up.
pub struct Ranking<'a> {
    setting: &'a Setting,
    goal: &'a Goal,
    /// The parties who count, each with what its gain is divided by.
    pub scales: Vec<(AgentId, Rational)>,
    gap: Rational,
    is_curved: bool,
}

/// How much of the least share may be given up on curves, to find the later ones.
pub fn cost_of_later_levels() -> Rational {
    Rational::new(1, 1_000_000)
}

/// How far a later share may fall short, as a part of the greatest. The manual says "about one part in 10,000".
fn doubt_of_later_levels() -> Rational {
    Rational::new(3, 10_000)
}

impl<'a> Ranking<'a> {
    /// `None` if it depends on greatest gains that `answer` lacks.
    pub fn new(question: &Question<'a>, answer: &Answer) -> Option<Self> {
        let Question { setting, goal, is_curved, .. } = *question;
        let scales = match goal {
            Goal::KalaiSmorodinsky => {
                answer.greatest_gains.as_ref()?.iter().filter(|(_, most)| most.is_positive()).cloned().collect()
            }
            _ => setting.parties().into_iter().map(|party| (party, Rational::ONE)).collect(),
        };
        // A Nash deal may be irrational even on lines.
        let gap = if *goal == Goal::Nash { question.gap().max(default_gap()) } else { question.gap() };
        Some(Self { setting, goal, scales, gap, is_curved })
    }

    pub fn figures(&self, deal: &Deal) -> Vec<Rational> {
        let mut shares: Vec<_> =
            self.scales.iter().map(|(party, scale)| deal.gain(self.setting, *party) / scale).collect();
        if *self.goal == Goal::Nash {
            shares.retain(Rational::is_positive);
            return vec![shares.len().into(), shares.iter().fold(Rational::ONE, |product, gain| product * gain)];
        }
        shares.sort();
        shares
    }

    /// The most that each of these figures can be in a rival, if they are best to within the gap.
    pub fn with_gap(&self, figures: &[Rational]) -> Vec<Rational> {
        let widening = Rational::ONE + &self.gap;
        if *self.goal == Goal::Nash {
            let [gainers, product] = figures else { return figures.to_vec() };
            // The gap is on the geometric mean.
            let most = (0..gainers.to_i64().unwrap()).fold(product.clone(), |product, _| product * &widening);
            return vec![gainers.clone(), most];
        }
        let greatest = figures.last().cloned().unwrap_or_default();
        // A gain is known no better than the utility of which it is a part.
        let reserves = self.scales.iter().map(|(party, scale)| self.setting.reserve(*party).abs() / scale);
        let precision = if self.is_curved { Rational::new(1, 10_000) } else { default_gap() };
        let noise = reserves.max().unwrap_or_default() * precision;
        let ceiling = |(level, share): (usize, &Rational)| {
            // After the welfare, even the least share is a later level.
            let is_first = level == 0 && *self.goal != Goal::WelfareThenLeximin;
            let doubt = match (self.is_curved, is_first) {
                (false, true) => Rational::ZERO,
                (true, true) => share * cost_of_later_levels(),
                (_, false) => &greatest * doubt_of_later_levels() + &noise,
            };
            (share + doubt) * &widening
        };
        figures.iter().enumerate().map(ceiling).collect()
    }
}

/// Whether `rival` is above one of the `ceilings`, while it is as good as `figures` in all that come before.
pub fn beats(rival: &[Rational], figures: &[Rational], ceilings: &[Rational]) -> bool {
    let as_good = rival.iter().zip(figures).take_while(|(theirs, ours)| theirs >= ours).count();
    rival.iter().zip(ceilings).take(as_good + 1).any(|(theirs, ceiling)| theirs > ceiling)
}
