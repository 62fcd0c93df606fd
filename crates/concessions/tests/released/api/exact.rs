//! `concessions-exact`, with its feature `lp`.

use std::io::Write;

use concessions_exact::model::*;
use concessions_exact::*;

use super::common::*;

traits! {
    Error: StdError, Send, Sync;
    SlopeError: Clone, Eq, StdError, Send, Sync;
}

variants! {
    Error { Goal(&'static str), NotSteps(Witness), Sloped(SlopeError), Proof(std::io::Error) }
    SlopeError { Convex { agent: String, variable: String }, NoProof(Witness), Lp(concessions_lp::Error) }
}

functions! {
    solve(setting: &Setting, goal: &Goal, options: &Options) -> Result<Answer, Error>;
    solve_with_proof(setting: &Setting, goal: &Goal, options: &Options, proof: &mut dyn Write) -> Result<Answer, Error>;
}

traits! {
    Error: From<SlopeError>, From<std::io::Error>;
    SlopeError: From<concessions_lp::Error>;
}
