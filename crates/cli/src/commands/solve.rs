//! `solve`: one question about a setting, with Algorithm 1's rounds or a proof if they are asked for.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use concessions::fixpoint::{Round, Rounds};
use concessions::model::Printable;
use concessions::{Answer, Method, Options, Plan, Setting, Verdict};

use super::{Layout, check_one_is_standard};
use crate::draft::Draft;
use crate::input::{Input, is_standard};
use crate::limits::Limits;
use crate::question::Request;
use crate::show::figure::interval;
use crate::show::precision::Precision;
use crate::show::text::Text;
use crate::show::{deals, joint, tables};
use crate::{Status, Usage, output, submission};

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
    request: Request,
    /// Start from this deal: an earlier answer, or a JSON object of values and options by name
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Write a proof of the answer to this file, for verify
    #[arg(long, value_name = "PROOF", conflicts_with = "top")]
    proof: Option<PathBuf>,
    /// Show Algorithm 1's rounds, up to N of them [default: 100]; with --json, on standard error
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "100")]
    trace: Option<usize>,
    #[command(flatten)]
    layout: Layout,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
}

impl Solve {
    pub fn run(self) -> Result<Status> {
        let goal = self.request.goal()?;
        if self.proof.as_deref().is_some_and(is_standard) {
            bail!(Usage("--proof needs a file, since the answer goes to standard output".into()));
        }
        check_one_is_standard(self.inputs())?;
        let setting = self.input.setting()?;
        let start = self.start.as_ref().map(|path| submission::feasible(setting, path));
        let start = start.transpose().context("--start")?;

        let mut text = Text::default();
        let (plan, answer) = self.limits.apply(|options| {
            let plan = self.request.plan(setting, &goal)?;
            let mut options = options.with_objective(self.request.question.objective(setting)?);
            options.start = start;
            let rounds = self.trace.map(|_| Rounds::new(setting)).transpose().context("--trace")?;
            let answer = self.answer(&plan, &options)?;
            if let Some((rounds, most)) = rounds.zip(self.trace) {
                let rounds = rounds.take(most).take_while(|_| !options.stop.is_due());
                trace(&mut text, setting, rounds, super::rows(self.layout.all));
            }
            anyhow::Ok((plan, answer))
        })?;
        // Like the setting, a large answer is not worth freeing.
        let answer = &*Box::leak(Box::new(answer));

        if self.layout.is_json() {
            output::print_aside(&text);
        }
        let in_words = |rows| {
            describe(&mut text, setting, answer, rows);
            let reason = match plan.method() {
                planned if planned == answer.method => plan.reason(),
                Method::Lp => "the linear program could not decide",
                _ => "Algorithm 1 could not decide",
            };
            text.gap().line(&format!("Status: {}", answer.verdict.status()));
            text.line(&format!("Method: {}, because {reason}", answer.method.name()));
            text
        };
        self.layout.print(|| answer.to_json(setting), in_words)?;
        Ok(Status::of(answer))
    }

    /// The files that are read.
    fn inputs(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(self.input.path()).chain(self.start.as_deref())
    }

    fn answer(&self, plan: &Plan, options: &Options) -> Result<Answer> {
        if let Some(count) = self.request.top {
            return plan.top(count.get(), options).context("--top");
        }
        let Some(path) = &self.proof else { return Ok(plan.solve(options)?) };
        let mut draft = Draft::create(path, self.inputs())?;
        let answer = plan.solve_with_proof(options, &mut draft.file)?;
        if matches!(answer.verdict, Verdict::Stopped(..) | Verdict::Unattained(..)) {
            let (status, path) = (answer.verdict.status(), output::shown(path));
            let fate = if draft.is_direct() { "got only part of one" } else { "was not written" };
            output::remark("warning", &format!("the status {status} has no proof, so {path} {fate}"));
        } else {
            draft.commit()?;
        }
        Ok(answer)
    }
}

/// The verdict and its tables.
pub fn describe(text: &mut Text, setting: &Setting, answer: &Answer, rows: usize) {
    text.result(setting, answer);
    text.table(&tables::outcome(setting, answer, rows));
    text.table(&joint::issues(setting, &joint::of_verdict(&answer.verdict, "Option"), rows));
    text.table(&joint::totals(
        setting,
        &joint::of_verdict(&answer.verdict, "Value"),
        Precision::of(setting, &answer.verdict),
        rows,
    ));
    text.table(&tables::utilities(setting, answer, rows));
    text.table(&deals::alternatives(setting, answer, rows));
}

/// A line for each round, with the sets that it narrowed.
fn trace(text: &mut Text, setting: &Setting, rounds: impl Iterator<Item = Round>, rows: usize) {
    text.heading("Algorithm 1's rounds");
    for round in rounds {
        if round.narrowed.is_empty() {
            text.line(&format!("Round {}: nothing changes, so the algorithm ends.", round.number));
            return;
        }
        let sets = round.narrowed.iter().take(rows).map(|&variable| {
            format!("{} in {}", Printable(setting.variable_name(variable)), interval(&round.sets[variable.index()]))
        });
        let more = round.narrowed.len().checked_sub(rows).filter(|&more| more > 0).map(|more| format!("{more} more"));
        text.line(&format!("Round {}: {}", round.number, sets.chain(more).collect::<Vec<_>>().join("; ")));
    }
    text.line("The rounds go on. The answer does not depend on following them.");
}
