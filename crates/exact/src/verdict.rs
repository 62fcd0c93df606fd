//! From a goal to a [`Query`], and from the result back to a verdict.
//!
//! Every goal is a maximisation. For Definition 7 the objective measures how nontrivial the outcome is, and
//! anything above 0 is enough.

use concessions_model::{Bound, Deal, Goal, Options, Outcome, Rational, Ray, Setting, Verdict};

use crate::problem::{Beyond, Solution};
use crate::proof_log::ProofLog;
use crate::query::{Query, Solved};
use crate::run::Run;
use crate::target::Target;

/// A verdict, with what stands behind it.
pub(crate) struct Finding {
    pub verdict: Verdict,
    /// What the objective, with any bonuses, was shown not to exceed.
    pub bound: Option<Rational>,
    /// The steps of the verdict's proof, if it has one and one was wanted.
    pub log: ProofLog,
}

/// `known` is the value of a deal that is known already.
pub(crate) fn query(goal: &Goal, options: &Options, known: Option<&Rational>) -> Query {
    let mut query = match goal {
        Goal::Feasible => Query::decide(Target::above(Rational::ZERO)),
        Goal::AtLeast(target) => Query::decide(Target::at_least(target.clone())),
        _ => Query { gap: options.gap.clone().unwrap_or_default().max(Rational::ZERO), ..Query::maximise(Target::Any) },
    };
    query.reports = *goal != Goal::Feasible;
    if let Some(value) = known {
        query.floor = query.target_after_value(value);
    }
    query
}

pub(crate) fn deal(setting: &Setting, values: Vec<Rational>) -> Deal {
    Outcome::new(setting, values)
        .and_then(|outcome| Deal::new(setting, outcome))
        .expect("every solution is checked exactly when it is found")
}

/// `solved` answers `query`, and its incumbent is the best deal known in any way.
pub(crate) fn finding(goal: &Goal, query: &Query, solved: Solved<Deal>, run: &Run) -> Finding {
    let is_settled = solved.settles(query);
    let Solved { incumbent, refuted, log, .. } = solved;
    let reached = incumbent.as_ref().map(|incumbent| incumbent.value.clone());
    let bound = if refuted == Target::Infinite { None } else { refuted.value().cloned().max(reached) };
    let finding = |verdict, log| Finding { verdict, bound: bound.clone(), log };
    let stated = || bound.clone().map_or(Bound::Unknown, Bound::Value);
    match incumbent {
        Some(Solution { point: deal, beyond: Beyond::Ray(rates), .. }) => {
            let mut log = run.log();
            log.direction(&rates);
            finding(Verdict::Unbounded(Ray::new(deal, rates)), log)
        }
        Some(Solution { point: deal, value, .. }) if query.enough.is_met_by(&value) => {
            finding(Verdict::Found(deal), run.log())
        }
        _ if !is_settled && *goal == Goal::Feasible => finding(Verdict::Stopped(None, Bound::Unknown), run.log()),
        incumbent if !is_settled => finding(Verdict::Stopped(incumbent.map(|best| best.point), stated()), log),
        Some(best) if !query.is_decision() => {
            if Some(&best.value) == bound.as_ref() {
                finding(Verdict::Optimal(best.point), log)
            } else if query.target_after(&best) > query.target_after_value(&best.value) {
                finding(Verdict::Unattained(best.point, stated()), run.log())
            } else {
                finding(Verdict::WithinGap(best.point, stated()), log)
            }
        }
        _ => finding(Verdict::None, log),
    }
}
