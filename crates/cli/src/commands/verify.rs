//! `verify`: checks an answer or a proposed outcome without running any solver.

use std::io::BufReader;
use std::path::PathBuf;

use anyhow::Result;
use concessions::Options;
use concessions::request::{self, Channels, Request, Sources};
use concessions_present as present;

use crate::input::{self, Input, check_one_is_standard};
use crate::progress::{self, Phase};
use crate::status::refusal;
use crate::{layout, output};

/// How many bytes of a proof are read at a time.
const BUFFER: usize = 1 << 16;

#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  concessions example orchard > orchard.ron
  concessions solve orchard.ron --json --proof orchard.proof > answer.json
  concessions verify orchard.ron answer.json --proof orchard.proof
  echo '{"hives": 1, "unsprayed fields": 1}' | concessions verify orchard.ron -"#)]
pub struct Verify {
    #[command(flatten)]
    input: Input,
    /// An answer from solve --json, or a JSON object of values and options by name
    answer: PathBuf,
    /// A proof from solve --proof, to check the answer's claim as well
    #[arg(long)]
    proof: Option<PathBuf>,
    /// List every agent and total, however many
    #[arg(long)]
    all: bool,
}

impl Verify {
    pub fn run(self) -> Result<()> {
        check_one_is_standard([self.input.path(), &self.answer].into_iter().chain(self.proof.as_deref()))?;
        let setting = self.input.setting()?;
        let request = Request::Verify(request::Verify::new(input::submission(setting, &self.answer)?));
        progress::enter(Phase::Checking);
        // A proof may be larger than the memory, so it is read as it is checked.
        let file = self.proof.as_deref().map(input::open).transpose()?;
        let mut proof = file.map(|file| BufReader::with_capacity(BUFFER, file));
        let channels = Channels { proof_in: proof.as_mut().map(|proof| proof as _), ..Channels::default() };

        let style = layout::style(self.all);
        let error = match request::respond_through(setting, &request, &Options::default(), channels) {
            Ok(response) => return output::print_shown(present::response(setting, &response, style)),
            Err(error) => error,
        };
        if let request::Error::Infeasible(outcome, _) = &error {
            output::print_text(present::proposal(setting, outcome, style))?;
        }
        let answer_name = input::name(&self.answer);
        let proof_name = self.proof.as_deref().map(input::name);
        Err(refusal(&error, Sources { submission: Some(&answer_name), proof: proof_name.as_deref() }))
    }
}
