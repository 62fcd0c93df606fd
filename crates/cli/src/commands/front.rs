//! `front`: the Pareto front of the agents with a veto.

use std::num::NonZeroUsize;

use anyhow::Result;
use concessions::request::{self, Request};

use crate::asking::Asking;
use crate::status::Status;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  concessions example negotiation | concessions front -
  concessions example lake | concessions front - --limit 10 --json")]
pub struct Front {
    /// List no more than N deals; where the front is sampled, this is the size of the sample
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    #[command(flatten)]
    asking: Asking,
}

impl Front {
    pub fn run(self) -> Result<Status> {
        let mut front = request::Front::default();
        front.limit = self.limit;
        self.asking.run(&Request::Front(front))
    }
}
