//! From a goal to a [`Query`], and from the result back to a verdict.
//!
//! Every goal is a maximisation. For Definition 7 the objective measures how nontrivial the outcome is, and
//! anything above 0 is enough.

use concessions_formats::proof::Lines;
use concessions_model::flat::Flat;
use concessions_model::{Bound, Deal, Goal, Options, Rational, Ray, Verdict};

use crate::problem::{Beyond, Solution};
use crate::proof_log::ProofLog;
use crate::query::{Query, Solved};
use crate::run::Run;
use crate::target::Target;

/// A verdict, with what stands behind it.
pub(crate) struct Finding {
    pub verdict: Verdict,
    /// The declarations of its proof, if one was wanted.
    pub opening: Lines,
    /// The steps of the verdict's proof, if it has one and one was wanted.
    pub log: ProofLog,
}

impl Finding {
    /// The whole proof.
    pub fn proof_text(&self) -> std::io::Result<String> {
        let mut bytes = Vec::new();
        self.log.write_file(&self.opening, &mut bytes)?;
        String::from_utf8(bytes).map_err(std::io::Error::other)
    }
}

/// The query for the best value, or with a `target` for any value that meets it.
pub(crate) fn query(goal: &Goal, target: Option<Target>, options: &Options) -> Query {
    let gap = options.gap.clone().unwrap_or_default().max(Rational::ZERO);
    let query = target.map_or_else(|| Query { gap, ..Query::maximise(Target::Any) }, Query::decide);
    Query { reports: *goal != Goal::Feasible, ..query }
}

/// What [`Goal::AtLeast`] asks for.
pub(crate) fn target(goal: &Goal) -> Option<Target> {
    match goal {
        Goal::AtLeast(target) => Some(Target::at_least(target.clone())),
        _ => None,
    }
}

/// `solved` answers `query`, and its incumbent is the best deal known in any way.
pub(crate) fn finding(flat: &Flat, goal: &Goal, query: &Query, solved: Solved<Deal>, run: &Run) -> Finding {
    let is_settled = solved.settles(query);
    let Solved { incumbent, refuted, log, .. } = solved;
    let reached = incumbent.as_ref().map(|incumbent| incumbent.value.clone());
    let bound = if refuted == Target::Infinite { None } else { refuted.value().cloned().max(reached) };
    let finding = |verdict, log| Finding { verdict, opening: Lines::default(), log };
    let stated = || bound.clone().map_or(Bound::Unknown, Bound::Value);
    match incumbent {
        Some(Solution { point: deal, beyond: Beyond::Ray(rates), .. }) if !query.is_decision() => {
            let rates = flat.direction(rates);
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
