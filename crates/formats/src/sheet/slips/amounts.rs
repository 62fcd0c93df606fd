//! Amounts that a spreadsheet shows alike, and that differ by the error of its arithmetic.
//!
//! If one agent gains at 0.3 and another pays at 0.30000000000000004, the best deal takes the gain and not the cost.

use concessions_base::Brief;
use concessions_math::figure;

use super::review::Review;
use crate::hair::is_a_hair_above;
use crate::sheet::gather::Entry;
use crate::sheet::shape::Form;

/// `by_level` is sorted by variable and amount.
pub(super) fn check(review: &Review, by_level: &[&Entry]) {
    for (lower, upper) in by_level.iter().zip(by_level.iter().skip(1)) {
        if lower.variable == upper.variable
            && upper.form == Form::Steps
            && is_a_hair_above(&upper.point.x, &lower.point.x)
        {
            let variable = Brief(review.sheet.variables.get(upper.variable));
            let (here, there, place) = (figure(&upper.point.x), figure(&lower.point.x), lower.place);
            let cause = format!("the amount {here} of \"{variable}\" is a hair above {there} of {place}");
            review.note(upper.place, &format!("{cause}, so it is a step of its own: round them if they are one"));
        }
    }
}
