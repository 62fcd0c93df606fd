//! The soak test's cases: a family and a seed decide a setting and a question about it.

mod concave;
mod fair;
mod mixed;
mod powers;
mod whole;

use seeds::Dice;

use crate::case::Case;
use crate::family::Family;

pub fn case(family: Family, seed: u64) -> Case {
    // Each family has its own stream of choices, so a change to one leaves the others' cases as they are.
    let dice = &mut Dice::new(seed ^ ((family as u64) << 56));
    match family {
        Family::Mixed => mixed::case(dice, seed),
        Family::Powers => powers::case(dice),
        Family::Fair => fair::case(dice),
        Family::Concave => concave::case(dice),
        Family::Whole => whole::case(dice),
    }
}
