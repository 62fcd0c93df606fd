//! `concessions-lp`.

use concessions_lp::program::*;
use concessions_lp::*;

use crate::api::common::*;

// The auto traits of the first release's types.
traits! {
    Program: Auto;
    Range: Auto;
    Solution: Auto;
    Stopped: Auto;
    Error: Auto;
}

variants! {
    Error { Undecided }
}
