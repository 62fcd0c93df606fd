//! What a fair goal returns if it is stopped: nothing less fair than the best-welfare deal.

use std::time::Duration;

use concessions_model::{Answer, Bound, Deal, Rational, Setting, Verdict};

use super::merits::merits;
use crate::inquiry::Inquiry;

/// The best welfare is sought for a share of the time that is left, and for no longer than this.
const PATIENCE: Duration = Duration::from_secs(2);

/// It plays no part in the search, so that a finished answer does not depend on the clock.
pub(super) struct Fallback(Option<Deal>);

impl Fallback {
    pub fn new(setting: &Setting, inquiry: &Inquiry) -> Self {
        let mut brief = inquiry.share().within(PATIENCE);
        brief.gap = brief.gap.filter(Rational::is_positive);
        Self(brief.best(setting, None).and_then(|answer| answer.deal().cloned()))
    }

    /// Gives `answer` this deal if it is stopped with a less fair one. Its bound holds for every deal.
    pub fn improve(self, setting: &Setting, answer: &mut Answer) {
        let Verdict::Stopped(deal, bound) = &answer.verdict else { return };
        let parties = setting.parties();
        let fairest = self.0.into_iter().chain(deal.clone()).max_by_key(|deal| merits(setting, &parties, answer, deal));
        let mut bound = bound.clone();
        if let (Bound::Ranked { next: Some(next), .. }, Some(_), Some(deal)) =
            (&mut bound, &answer.greatest_gains, &fairest)
        {
            // A share passes 1 only where a greatest gain is known to within a gap.
            let highest = merits(setting, &parties, answer, deal).pop().unwrap_or_default().max(Rational::ONE);
            *next = next.clone().min(highest);
        }
        answer.verdict = Verdict::Stopped(fairest, bound);
    }
}
