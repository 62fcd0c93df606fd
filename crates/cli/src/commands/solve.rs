//! `solve`: one question about a setting, with Algorithm 1's rounds or a proof if they are asked for.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use concessions::model::Submission;
use concessions::request::{self, Request, Response, Sources, words};
use concessions::{Answer, Method, Options, Rational, Setting};
use concessions_present as present;

use crate::asking::{self, Asking};
use crate::choices::one_of;
use crate::draft::Draft;
use crate::input::{self, check_one_is_standard, is_standard};
use crate::output;
use crate::question::Question;
use crate::status::{Status, Usage};

/// A method, or none for `auto`. Written as an `Option`, clap would take it for a flag that may have no value.
type AnyMethod = Option<Method>;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  concessions example orchard > orchard.ron
  concessions solve orchard.ron
  concessions solve orchard.ron --goal maximal --trace
  concessions solve orchard.ron --goal nash
  concessions solve orchard.ron --top 3
  concessions solve orchard.ron --weight Apiary=2 --time-limit 10
  concessions solve orchard.ron --json --proof orchard.proof > answer.json
  concessions solve orchard.ron --start answer.json --weight Apiary=2")]
pub struct Solve {
    #[command(flatten)]
    question: Question,
    /// Ask only whether some deal has welfare K or more
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    at_least: Option<Rational>,
    /// Also list the K best deals that differ in somebody's utility
    #[arg(long, value_name = "K")]
    top: Option<NonZeroUsize>,
    /// The solver
    #[arg(long, default_value = "auto", value_parser = one_of(words::methods()))]
    method: AnyMethod,
    /// Start from this deal: an earlier answer, or a JSON object of values and options by name
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Write a proof of the answer to this file, for verify
    #[arg(long, value_name = "PROOF")]
    proof: Option<PathBuf>,
    /// Show Algorithm 1's rounds, up to N of them [default: 100]; with --json, on standard error
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "100")]
    trace: Option<usize>,
    #[command(flatten)]
    asking: Asking,
}

impl Solve {
    pub fn run(self) -> Result<Status> {
        let Asking { layout, input, limits } = &self.asking;
        asking::check(&self.request(None))?;
        if self.proof.as_deref().is_some_and(is_standard) {
            bail!(Usage("--proof needs a file, since the answer goes to standard output".into()));
        }
        check_one_is_standard(self.inputs())?;
        let setting = input.setting_within(limits)?;
        let start = self.start.as_ref().map(|path| input::submission(setting, path));
        let request = self.request(start.transpose().context("--start")?);

        let response = limits.apply(|options| self.respond(setting, &request, &options))?;
        if let Response::Solve(solved) = response {
            solved.note.inspect(|note| output::remark("note", note));
            if let Some(trace) = solved.trace.as_ref().filter(|_| layout.is_json()) {
                output::print_aside(&present::trace(setting, trace, layout.style()));
            }
        }
        layout.print(setting, response)
    }

    fn request(&self, start: Option<Submission>) -> Request {
        let mut solve = request::Solve::default();
        solve.question = self.question.typed();
        solve.at_least = self.at_least.clone();
        solve.top = self.top;
        solve.method = self.method;
        solve.start = start;
        solve.proof = self.proof.is_some();
        solve.trace = self.trace;
        Request::Solve(solve)
    }

    /// The files that are read.
    fn inputs(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(self.asking.input.path()).chain(self.start.as_deref())
    }

    /// The response, with any proof in its file.
    fn respond(&self, setting: &Setting, request: &Request, options: &Options) -> Result<&'static Response> {
        let start = self.start.as_deref().map(input::name);
        let sources = Sources { submission: start.as_deref(), proof: None };
        let Some(path) = &self.proof else { return asking::respond(setting, request, options, None, sources) };
        let mut draft = Draft::create(path, self.inputs())?;
        let response = asking::respond(setting, request, options, Some(&mut draft.file), sources)?;
        match response {
            Response::Solve(solved) if !request::can_have_proof(&solved.answer) => {
                warn_of_no_proof(&solved.answer, &draft, path);
            }
            _ => draft.commit()?,
        }
        Ok(response)
    }
}

fn warn_of_no_proof(answer: &Answer, draft: &Draft, path: &Path) {
    let status = answer.verdict.status();
    let fate = if draft.is_direct() { "got only part of one" } else { "was not written" };
    output::remark("warning", &format!("the status {status} has no proof, so {} {fate}", output::shown(path)));
}
