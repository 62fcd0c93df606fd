//! The deals of a concave setting with curves that tie for all that has been maximised so far.
//!
//! Near the top of a curve, a floor on what was maximised would leave no room at all. But the best deals all agree wherever a
//! curve that counts bends. Once those quantities are held, the floors are on straight lines, and can be exact.

use concessions_model::{AgentId, Answer, Deal, Options, Rational, Reason, Setting, Verdict};

use crate::Error;
use crate::inquiry::Inquiry;
use crate::lp::{Face, Within};
use crate::variant::{Finding, Variant};

pub(super) struct Ties<'a> {
    setting: &'a Setting,
    /// One of them, or before the first solve any deal that is known.
    pub deal: Option<Deal>,
    /// What they share. Its quantities are those of the setting itself, and its rows those of the latest variant.
    pub face: Face,
    /// Whether each solve so far has been exact.
    pub is_exact: bool,
}

impl<'a> Ties<'a> {
    /// All deals, if `setting` is one of these.
    pub fn new(setting: &'a Setting, inquiry: &Inquiry) -> Option<Self> {
        let applies = inquiry.is_near(setting) && setting.classify().concave().is_ok();
        applies.then(|| Self { setting, deal: None, face: Face::default(), is_exact: true })
    }

    /// Widens them to all deals again.
    pub fn release(&mut self) {
        self.face = Face::default();
    }

    /// Narrows all deals to the best for the objective in `options`.
    pub fn keep_best(&mut self, options: &Options, inquiry: &mut Inquiry) -> Result<Answer, Error> {
        let (answer, face) = inquiry.solve_within(self.setting, options, Within::default())?;
        self.note(&answer.verdict, face);
        Ok(answer)
    }

    /// Narrows them to the best for `variant`, which has the floors that they keep. `gauge` is as [`Within::gauge`].
    pub fn keep_best_of(
        &mut self,
        variant: Variant,
        gap: Option<Rational>,
        gauge: Option<Vec<Rational>>,
        inquiry: &mut Inquiry,
    ) -> Result<Finding, Error> {
        let (finding, face) = variant.solve_within(gap, self.deal.as_ref(), &self.face.is_held, gauge, inquiry)?;
        self.note(&finding.verdict, face);
        Ok(finding)
    }

    fn note(&mut self, verdict: &Verdict, face: Face) {
        self.deal = verdict.deal().cloned().or(self.deal.take());
        self.is_exact &= matches!(verdict, Verdict::Optimal(_));
        self.face = face;
    }

    /// `deal`, which is one of them, or another that gives nobody with a veto less and is best for the others. If that is left
    /// open, `inquiry` counts as stopped.
    pub fn best_for_the_rest(mut self, deal: Deal, inquiry: &mut Inquiry) -> Deal {
        let setting = self.setting;
        let (parties, rest): (Vec<AgentId>, Vec<AgentId>) =
            setting.agents().partition(|&agent| setting.is_party(agent));
        if self.face.is_point || rest.iter().all(|agent| self.face.is_fixed.get(agent.index()) == Some(&true)) {
            return deal;
        }
        let mut variant = Variant::new(setting);
        parties.iter().for_each(|&agent| variant.demand(agent, &deal.gain(setting, agent)));
        rest.iter().for_each(|&agent| variant.count(agent, Rational::ONE));
        self.deal = Some(deal.clone());
        // The deal is still the fair one, which is worth more to the caller than an error.
        if self.keep_best_of(variant, inquiry.gap.clone(), None, inquiry).is_err() {
            inquiry.give_up(Reason::TieBreakRefused);
        }
        self.deal.unwrap_or(deal)
    }
}
