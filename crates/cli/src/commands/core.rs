//! `core`: a transfer that no group would reject, and the Shapley value.

use anyhow::Result;
use concessions::request::{self, Request};

use crate::asking::Asking;
use crate::status::Status;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  concessions example pollution | concessions core -")]
pub struct Core {
    #[command(flatten)]
    asking: Asking,
}

impl Core {
    pub fn run(self) -> Result<Status> {
        self.asking.run(&Request::Core(request::Core::default()))
    }
}
