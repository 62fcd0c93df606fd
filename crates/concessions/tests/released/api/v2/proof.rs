//! `concessions-proof`.

use concessions_proof::model::*;
use concessions_proof::*;

use crate::api::common::*;

// The auto traits of the first release's types.
traits! {
    Error: Unpin;
}

variants! {
    Error { Duals(String) }
}

functions! {
    check_duals(setting: &Setting, answer: &Answer) -> Result<(), Error>;
}
