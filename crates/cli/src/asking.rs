//! Passing a request to the library, and the flags of a command that does no more than that.

use std::io::Write;

use anyhow::Result;
use concessions::request::{self, Channels, Request, Response, Sources, Stage};
use concessions::{Options, Rational, Setting};

use crate::input::Input;
use crate::layout::Layout;
use crate::limits::Limits;
use crate::progress::{self, Phase};
use crate::status::{Status, refusal};

#[derive(clap::Args)]
pub struct Asking {
    #[command(flatten)]
    pub layout: Layout,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub limits: Limits,
}

impl Asking {
    /// Reads the setting, and prints the response to `request`.
    pub fn run(&self, request: &Request) -> Result<Status> {
        check(request)?;
        self.run_on(self.input.setting_within(&self.limits)?, request)
    }

    /// The same, for a setting that has been read.
    pub fn run_on(&self, setting: &Setting, request: &Request) -> Result<Status> {
        let response = self.limits.apply(|options| respond(setting, request, &options, None, Sources::default()))?;
        self.layout.print(setting, response)
    }
}

/// Tells bad usage, which is done before any file is read.
pub fn check(request: &Request) -> Result<()> {
    request.check().map_err(|error| refusal(&error, Sources::default()))
}

/// The response, with any proof written to `proof`. Like the setting it lives until the process ends, since freeing a
/// large one takes time.
pub fn respond(
    setting: &Setting,
    request: &Request,
    options: &Options,
    proof: Option<&mut dyn Write>,
    sources: Sources,
) -> Result<&'static Response> {
    // How many sets of agents have at least one member, or at least two.
    let agents = setting.agents().len();
    let sets = |least: usize| Rational::power_of_two(agents as i64) - Rational::from(1 + (least - 1) * agents);
    let show = |stage| {
        progress::enter(match stage {
            Stage::Solving => Phase::Solving(options.stop.clone()),
            Stage::ListingClubs => Phase::Listing(options.stop.clone(), sets(2), "clubs"),
            Stage::ValuingGroups => Phase::Listing(options.stop.clone(), sets(1), "groups"),
        })
    };
    let channels = Channels { proof_out: proof.map(|proof| proof as _), proof_in: None, on_stage: Some(&show) };
    let response = request::respond_through(setting, request, options, channels);
    Ok(Box::leak(Box::new(response.map_err(|error| refusal(&error, sources))?)))
}
