//! `payments`: the VCG mechanism.

use anyhow::Result;
use concessions::request::{Payments, Request};

use crate::asking::Asking;
use crate::status::Status;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  concessions example orchard | concessions payments -")]
pub struct Pay {
    #[command(flatten)]
    asking: Asking,
}

impl Pay {
    pub fn run(self) -> Result<Status> {
        self.asking.run(&Request::Payments(Payments::default()))
    }
}
