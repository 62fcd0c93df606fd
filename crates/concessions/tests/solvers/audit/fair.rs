//! The audit of the goals that are about gains.
//!
//! No rival may beat a claim. With finitely many outcomes the rivals are all deals, so that settles it. On lines,
//! elimination also settles the least share, the greatest gains, and a concave setting's Nash deal.

use concessions::model::{AgentId, Answer, Bound, Deal, Goal, Rational, Verdict};

use super::contest::Contest;
use super::fault::{Checked, require};
use super::ranking::{Ranking, cost_of_later_levels};
use crate::elimination::Supremum;
use crate::question::Question;
use crate::truth::Coverage;

/// On curves, a greatest gain below 2 to this power of the party's reserve may count as none.
const UNSEEN_GAIN: i64 = -26;

impl Question<'_> {
    pub(super) fn audit_gains(&self, answer: &Answer, witness: Option<&Deal>) -> Checked {
        let mut rivals: Vec<_> = self.truth.rivals.iter().chain(witness).collect();
        if answer.verdict == Verdict::None {
            require(rivals.is_empty(), "there is a deal")?;
            return self.check_at_most(Supremum::Empty);
        }
        self.check_status(&answer.verdict)?;
        for (party, most) in answer.greatest_gains.iter().flatten() {
            self.check_greatest_gain(*party, most, &rivals)?;
        }
        let Some(ranking) = Ranking::new(self, answer) else {
            return require(matches!(answer.verdict, Verdict::Stopped(_, Bound::Unknown)), "it has no greatest gains");
        };
        // A ray stands for its far end.
        let far = match &answer.verdict {
            Verdict::Unbounded(ray) => Some(self.far_along(ray)?),
            _ => None,
        };
        let deal = far.as_ref().map(|[far, _]| far).or(answer.deal());
        if *self.goal == Goal::WelfareThenLeximin {
            if let Some([far, further]) = &far
                && self.measure(further) > self.measure(far)
            {
                return self.check_at_least(Supremum::Infinite);
            }
            self.check_best_objective(&answer.verdict, deal, &rivals)?;
            rivals.retain(|rival| deal.is_none_or(|deal| self.measure(rival) >= self.measure(deal)));
        }
        let figures = deal.map(|deal| ranking.figures(deal)).unwrap_or_default();
        let contest = Contest { question: self, ranking, figures, rivals };
        contest.check_not_above_best()?;
        answer.verdict.bound().map_or(Ok(()), |bound| contest.check_bound(bound))?;
        match &answer.verdict {
            Verdict::Optimal(deal) => {
                contest.check_ceilings(&contest.figures)?;
                self.check_tangent(deal)?;
                self.check_tie_break(deal, &contest.rivals)
            }
            Verdict::WithinGap(_, bound) => contest.check_gap(bound),
            _ => far.as_ref().map_or(Ok(()), |[_, further]| contest.check_growth(further)),
        }
    }

    /// Whether the manual allows this status on this kind of setting.
    fn check_status(&self, verdict: &Verdict) -> Checked {
        let is_finite = self.truth.coverage == Coverage::Complete;
        let is_rational = self.setting.classify().rational().is_ok();
        // A Nash deal among three may be irrational, and beside a step the best product may only be approached.
        let is_awkward = self.setting.parties().len() >= 3 || self.setting.classify().concave().is_err();
        let may_be_near = self.is_curved || *self.goal == Goal::Nash && is_awkward;
        let fits = match verdict {
            Verdict::Optimal(_) | Verdict::Stopped(..) => true,
            Verdict::WithinGap(..) => self.options.gap.is_some() || may_be_near && !(is_finite && is_rational),
            Verdict::Unbounded(_) | Verdict::Unattained(..) => self.truth.coverage == Coverage::Sample,
            _ => false,
        };
        require(fits, "the status does not fit the goal and the setting")
    }

    fn check_greatest_gain(&self, party: AgentId, stated: &Rational, rivals: &[&Deal]) -> Checked {
        let reserve = self.setting.reserve(party);
        let is_near = self.gap().is_positive();
        let unseen = if is_near { reserve.abs() * Rational::power_of_two(UNSEEN_GAIN) } else { Rational::ZERO };
        let ceiling = reserve + stated * (Rational::ONE + self.gap()) + unseen;
        let truth = self.most_for(party);
        let name = self.setting.agent_name(party);

        let is_exceeded = rivals.iter().any(|rival| rival.utilities()[party.index()] > ceiling);
        require(
            !is_exceeded && truth.at_least <= Supremum::reached(ceiling),
            format!("{name} can gain over {stated}"),
        )?;
        let approached = Supremum::Finite { value: reserve + stated, reached: false };
        require(approached <= truth.at_most, format!("{name} cannot gain {stated}"))
    }

    /// Checks what a verdict to `--then` claims about the objective. It claims the best once it turns to the gains.
    fn check_best_objective(&self, verdict: &Verdict, deal: Option<&Deal>, rivals: &[&Deal]) -> Checked {
        let gap = if self.is_curved { self.gap() + cost_of_later_levels() } else { self.gap() };
        let ceiling = match (verdict, deal) {
            (Verdict::Optimal(deal), _) => self.measure(deal),
            (Verdict::WithinGap(deal, bound @ Bound::Value(ceiling)), _) => {
                self.check_gap(deal, bound, &gap)?;
                ceiling.clone()
            }
            (Verdict::Unattained(deal, Bound::Value(ceiling)), _) => {
                self.check_unattained(deal, ceiling)?;
                ceiling.clone()
            }
            (Verdict::Stopped(_, Bound::Value(ceiling)), _) => ceiling.clone(),
            (Verdict::Stopped(_, Bound::Unknown), _) | (_, None) => return Ok(()),
            (_, Some(deal)) => self.measure(deal) + gap * self.measure(deal).abs(),
        };
        require(rivals.iter().all(|rival| self.measure(rival) <= ceiling), "a rival has a better objective")?;
        self.check_bound(deal, &Bound::Value(ceiling))
    }

    /// In a concave setting, the Nash deal is also best for the sum of the gains, each divided by that in the deal.
    fn check_tangent(&self, deal: &Deal) -> Checked {
        let applies = *self.goal == Goal::Nash && self.setting.classify().concave().is_ok();
        let Some(brute_force) = self.brute_force.as_ref().filter(|_| applies) else { return Ok(()) };
        let weight = |agent| {
            let gain = deal.gain(self.setting, agent);
            if self.setting.has_veto(agent) && gain.is_positive() { Rational::ONE / gain } else { Rational::ZERO }
        };
        let at_deal = self.setting.agents().map(|agent| weight(agent) * &deal.utilities()[agent.index()]).sum();
        let most = brute_force.supremum(|agent, _| weight(agent));
        require(most <= Supremum::reached(at_deal), "the product rises on the way to another deal")
    }

    /// Between deals that give the parties the same, a fair goal takes the one that is best for the other agents.
    fn check_tie_break(&self, deal: &Deal, rivals: &[&Deal]) -> Checked {
        // Only then is there sure to be a best one, and is it sought exactly.
        if !self.goal.is_fair() || self.truth.coverage != Coverage::Complete || self.gap().is_positive() {
            return Ok(());
        }
        let parties = self.setting.parties();
        let ties = |rival: &Deal| parties.iter().all(|p| rival.utilities()[p.index()] == deal.utilities()[p.index()]);
        let better = rivals.iter().find(|rival| ties(rival) && rival.welfare() > deal.welfare());
        better.map_or(Ok(()), |rival| Err(format!("the agents without a veto do better in {rival:?}")))
    }
}
