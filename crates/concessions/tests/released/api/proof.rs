//! `concessions-proof`.

use std::io::{self, BufRead};

use concessions_proof::model::*;
use concessions_proof::*;

use super::common::*;

traits! {
    Error: StdError, Send, Sync;
}

variants! {
    Error {
        Io(io::Error),
        Unsupported(String),
        Answer(String),
        Malformed { line: u64, cause: String },
        Invalid { line: u64, cause: String },
    }
}

functions! {
    check(setting: &Setting, answer: &Answer, proof: impl BufRead) -> Result<(), Error>;
}

traits! {
    Error: From<io::Error>;
}
