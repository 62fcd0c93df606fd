//! `concessions-fixpoint`.

use concessions_fixpoint::model::*;
use concessions_fixpoint::*;

use crate::api::common::*;

// The auto traits of the first release's types.
traits! {
    Bracket: Auto;
    Continuous<fn(usize, &[Rational]) -> Rational>: Auto;
    Dropout: Auto;
    Error: Auto;
    Refusal: Auto;
    Filter<'static>: Auto;
    Interval: Auto;
    Round: Auto;
    Rounds<'static>: Send, Sync, Unpin;
    Elimination: Auto;
}

fields! {
    Dropout { cost: Rational }
}

variants! {
    Error { WholeNeedsMax(String), Undecided }
}
