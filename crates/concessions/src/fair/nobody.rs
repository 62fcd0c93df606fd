//! A fair goal where nobody has a veto.

use concessions_model::{Bound, Deal, Goal, Objective, Setting, Verdict};

use crate::Error;
use crate::inquiry::Inquiry;

/// The best welfare, for a goal that has no party to speak of.
pub(super) fn for_nobody(setting: &Setting, start: Option<&Deal>, inquiry: &mut Inquiry) -> Result<Verdict, Error> {
    let options = inquiry.options(Objective::default(), start.map(Deal::outcome));
    Ok(match inquiry.solve(setting, &Goal::Welfare, &options)?.verdict {
        Verdict::None => Verdict::None,
        Verdict::Unbounded(ray) => Verdict::Optimal(ray.from),
        Verdict::Stopped(deal, _) => Verdict::Stopped(deal, Bound::Unknown),
        // Any deal at all meets the goal.
        other => other.deal().cloned().map_or(Verdict::Stopped(None, Bound::Unknown), Verdict::Optimal),
    })
}
