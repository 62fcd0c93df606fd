//! Which [`Excuse`] a run has, if any. A solver's word is not enough: the setting must bear it out.

use concessions::exact::SlopeError;
use concessions::model::{Domain, Limit, Reason, Subject, VariableId};
use concessions::{Answer, Error, Goal, Method, Rational, Verdict, exact, fixpoint, lp};

use crate::elimination::Supremum;
use crate::excuse::Excuse;
use crate::question::Question;

impl Question<'_> {
    /// The excuse for giving `error` in place of an answer. `imposed` is the method, if one was insisted on.
    pub fn excuse_for_error(&self, error: &Error, imposed: Option<Method>) -> Option<Excuse> {
        let setting = self.setting;
        let (excuse, holds) = match error {
            Error::Lp(lp::Error::Undecided) | Error::Fixpoint(fixpoint::Error::Undecided) => {
                let is_specialist = matches!(imposed, Some(Method::Lp | Method::Fixpoint));
                (Excuse::LeftToSearch, is_specialist && *self.goal == Goal::Feasible && setting.version() > 1)
            }
            Error::Exact(exact::Error::Sloped(SlopeError::Convex { variable, .. })) => {
                (Excuse::ConvexNeedsMax, self.is_endless(variable) && self.bends_upwards(variable))
            }
            Error::Lp(lp::Error::NeedsMax(name))
            | Error::Exact(exact::Error::Sloped(SlopeError::Lp(lp::Error::NeedsMax(name))))
            | Error::Fixpoint(fixpoint::Error::NeedsMax(name)) => {
                (Excuse::CurveNeedsMax, self.is_curved && self.is_endless(name))
            }
            Error::Exact(exact::Error::NeedsMax(name)) | Error::Fixpoint(fixpoint::Error::WholeNeedsMax(name)) => {
                let is_whole = setting.variable(name).is_ok_and(|variable| setting.domain(variable) == Domain::Whole);
                (Excuse::WholeNeedsMax, is_whole && self.is_endless(name))
            }
            Error::Exact(exact::Error::NeedsMin(name)) => {
                let has_no_min = setting.total(name).is_ok_and(|total| setting.limit(total, Limit::Min).is_none());
                (Excuse::TotalNeedsMin, has_no_min && self.is_endless(name))
            }
            Error::EndlessGain(name) => {
                let may_be = setting.agent(name).is_ok_and(|party| self.most_for(party).at_most == Supremum::Infinite);
                (Excuse::EndlessGain, *self.goal == Goal::KalaiSmorodinsky && may_be && self.lacks_a_max())
            }
            Error::NeedsMax(name) => {
                let is_concave = setting.classify().concave().is_ok();
                (Excuse::NashNeedsMax, *self.goal == Goal::Nash && !is_concave && self.is_endless(name))
            }
            _ => return None,
        };
        holds.then_some(excuse)
    }

    /// The excuse for giving `error` in place of the proof of `answer`.
    pub fn excuse_for_no_proof(&self, error: &Error, answer: &Answer, method: Method) -> Option<Excuse> {
        let is_rational = self.setting.classify().rational().is_ok();
        let has_weights = method == Method::Lp && matches!(self.goal, Goal::Welfare | Goal::AtLeast(_));
        let is_ranked = self.goal.is_about_gains();
        let (excuse, holds) = match error {
            Error::NoProof(_) if !is_rational => (Excuse::NoProofOfPowers, true),
            Error::NoProof(_) => (Excuse::NoProofOfQuadratics, self.is_curved && !has_weights),
            Error::Exact(exact::Error::Sloped(SlopeError::NoProof(_))) => {
                (Excuse::NoProofOfQuadratics, self.is_curved && matches!(answer.verdict, Verdict::Unbounded(_)))
            }
            Error::NoProofOfGoal(_) => {
                let never_has = matches!(self.goal, Goal::Nash | Goal::KalaiSmorodinsky);
                let has_gap = self.options.gap.as_ref().is_some_and(Rational::is_positive);
                (Excuse::NoProofOfGoal, never_has || is_ranked && has_gap)
            }
            Error::Unproven(_) if is_ranked => {
                let is_inexact = matches!(answer.verdict, Verdict::Unbounded(_) | Verdict::WithinGap(..));
                (Excuse::NoProofOfInexactGains, is_inexact)
            }
            Error::Unproven(_) => (Excuse::NoWeights, self.is_curved && has_weights),
            _ => return None,
        };
        holds.then_some(excuse)
    }

    /// The excuse for stopping for `cause`, with polls to spare.
    pub fn excuse_for_cause(&self, cause: Reason, method: Method) -> Option<Excuse> {
        let is_ranked = self.goal.is_about_gains();
        let (excuse, holds) = match cause {
            Reason::NoNarrowerGap => (Excuse::NoNarrowerGap, self.is_curved && method != Method::Fixpoint),
            Reason::RoundsStall => (Excuse::RoundsStall, self.is_curved && method == Method::Fixpoint),
            Reason::NoRoom => (Excuse::NoRoom, self.is_curved && is_ranked),
            Reason::NearReserve => (Excuse::NearReserve, is_ranked && self.setting.classify().rational().is_err()),
            Reason::FiguresTooShort => (Excuse::NearReserve, self.setting.classify().rational().is_err()),
            Reason::TieBreakRefused => {
                let has_onlooker = self.setting.agents().any(|agent| !self.setting.has_veto(agent));
                (Excuse::TieBreakRefused, self.goal.is_fair() && has_onlooker && self.lacks_a_max())
            }
            // Among them is a gap of 0, which no case asks for.
            _ => return None,
        };
        holds.then_some(excuse)
    }

    /// The excuse for answering a question of yes or no with a gap.
    pub fn excuse_for_no_decision(&self, answer: &Answer) -> Option<Excuse> {
        let Goal::AtLeast(target) = self.goal else { return None };
        let is_between = answer.value()? < *target && *target <= answer.bound()?;
        (self.is_curved && is_between).then_some(Excuse::TargetWithinGap)
    }

    fn lacks_a_max(&self) -> bool {
        self.setting.variables().any(|variable| self.setting.max(variable).is_none())
    }

    /// Whether `name` is that of a variable with no `max`, or of a total to which such a one adds.
    fn is_endless(&self, name: &str) -> bool {
        let has_no_max = |variable: VariableId| self.setting.max(variable).is_none();
        match self.setting.subject(name) {
            Ok(Subject::Variable(variable)) => has_no_max(variable),
            Ok(Subject::Total(total)) => self.setting.parts_of(total).iter().any(|part| has_no_max(part.variable)),
            _ => false,
        }
    }

    /// Whether some curve on the variable or total of this name bends upwards. One that adds to a total may bend either
    /// way, since a `max` turns it over.
    fn bends_upwards(&self, name: &str) -> bool {
        let setting = self.setting;
        match setting.subject(name) {
            Ok(Subject::Variable(variable)) => {
                setting.terms_on(variable).any(|term| term.curve.bend() > 0)
                    || setting.parts_on(variable).any(|part| part.curve.bend() != 0)
            }
            Ok(Subject::Total(total)) => setting.total_terms_on(total).any(|term| term.curve.bend() > 0),
            _ => false,
        }
    }
}
