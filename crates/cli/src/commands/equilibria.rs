//! `equilibria`: every outcome at which no agent gains by changing its own variables.

use std::num::NonZeroUsize;

use anyhow::Result;
use concessions::request::{self, Request};

use crate::asking::Asking;
use crate::status::Status;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  concessions example orchard | concessions equilibria -")]
pub struct Equilibria {
    /// List only the N with the most welfare
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    #[command(flatten)]
    asking: Asking,
}

impl Equilibria {
    pub fn run(self) -> Result<Status> {
        let mut equilibria = request::Equilibria::default();
        equilibria.limit = self.limit;
        self.asking.run(&Request::Equilibria(equilibria))
    }
}
