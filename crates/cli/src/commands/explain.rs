//! `explain`: who holds the deal back, and what that costs.

use anyhow::Result;
use concessions::request::{self, Request};

use crate::asking::Asking;
use crate::question::Question;
use crate::status::Status;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  concessions example orchard | concessions explain -
  concessions example negotiation | concessions explain - --goal nash")]
pub struct Explain {
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    asking: Asking,
}

impl Explain {
    pub fn run(self) -> Result<Status> {
        let mut explain = request::Explain::default();
        explain.question = self.question.typed();
        self.asking.run(&Request::Explain(explain))
    }
}
