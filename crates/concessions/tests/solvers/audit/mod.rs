//! Whether an answer is true, judged from the setting, [what is known](crate::truth) and arithmetic alone.

mod contest;
mod duals;
mod fair;
mod false_claims;
mod fault;
mod measured;
mod ranking;

use concessions::{Answer, Deal};
pub use fault::{Checked, require};

use crate::elimination::Supremum;
use crate::question::Question;

impl Question<'_> {
    /// Checks everything that `answer` claims. A stopped search claims only its deal and its bound.
    pub fn audit(&self, answer: &Answer) -> Checked {
        self.audit_beside(answer, answer)
    }

    /// As [`audit`](Self::audit), and the claims must also allow what `witness`, an answer to the same question, shows.
    pub fn audit_beside(&self, answer: &Answer, witness: &Answer) -> Checked {
        require(answer.goal == *self.goal, "it answers another goal")?;
        if let Some(deal) = answer.deal() {
            self.check_deal(deal)?;
            self.check_at_least(Supremum::reached(self.measure(deal)))?;
        }
        if self.goal.is_about_gains() {
            return self.audit_gains(answer, witness.deal());
        }
        self.audit_measure(answer)?;
        require(self.allows(answer, witness), format!("another run gives {:?}", witness.verdict))
    }

    fn check_deal(&self, deal: &Deal) -> Checked {
        let again = Deal::new(self.setting, deal.outcome().clone()).map_err(|rejection| rejection.to_string())?;
        require(again == *deal, "the utilities are wrong")?;
        let least = |variable| self.setting.least_equivalent(variable, &deal.outcome()[variable]);
        let lowered: Vec<_> = self.setting.variables().map(least).collect();
        require(
            self.setting.version() > 1 || lowered == deal.outcome().values(),
            "a step variable is not at its least equivalent value",
        )
    }
}
