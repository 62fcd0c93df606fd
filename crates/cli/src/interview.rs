//! Questions about ranges that are answered at the terminal, with the narrowed setting saved after each answer.

use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use concessions::elicitation::{Assessment, Reply, elicit};
use concessions::model::{FigureRange, Printable, RangedSetting};
use concessions::request::words::{self, Choice, RangedForm};
use concessions::{Options, Rational};
use concessions_present as present;

use crate::draft::Draft;
use crate::input::is_standard;
use crate::output::{self, shown};
use crate::progress::{self, Phase};
use crate::status::Usage;

/// What stands before the extension of a file that holds answers.
const NARROWED: &str = "narrowed";

const HOW_TO_ANSWER: &str =
    "give a figure such as 14 or 14.5, a narrower range such as 13..15, nothing to pass, or stop to end";

pub struct Interview {
    destination: PathBuf,
    write: RangedForm,
}

impl Interview {
    /// The interview about the file at `source`, which is saved to `output` or else beside that.
    pub fn new(source: &Path, output: Option<PathBuf>) -> Result<Self> {
        ensure!(!is_standard(source), Usage("--interactive reads answers from standard input, so name a file".into()));
        let destination = match output {
            Some(output) => output,
            None => beside(source)?,
        };
        let Some(write) = writer(&destination) else {
            bail!(Usage(format!("cannot tell the format of {}: end it with .ron, .json or .csv", shown(&destination))));
        };
        Ok(Self { destination, write })
    }

    /// Asks until `setting` is settled or the answers end.
    pub fn run(&self, setting: &mut RangedSetting, tolerance: &Rational, options: &Options) -> Result<Assessment> {
        // Nobody should give an answer that cannot be kept.
        drop(self.draft(setting)?);
        output::remark("note", &format!("{HOW_TO_ANSWER}. Answers are saved in {}", shown(&self.destination)));

        let mut failure = None;
        let found = elicit(setting, tolerance, options, |setting, question| {
            let reply = self.put(setting, question);
            progress::enter(Phase::Solving(options.stop.clone()));
            reply.unwrap_or_else(|error| {
                failure = Some(error);
                Reply::Stop
            })
        });
        failure.map_or(Ok(found?), Err)
    }

    /// Puts `question` until it gets a reply that fits, and saves that.
    fn put(&self, setting: &RangedSetting, question: &FigureRange) -> Result<Reply> {
        let party = Printable(setting.low().agent_name(question.agent));
        loop {
            output::prompt(&format!("\n{party}: {}", present::question(setting.low(), question)));
            let mut line = Vec::new();
            let length = io::stdin().lock().read_until(b'\n', &mut line).context("cannot read the answer")?;
            let line = String::from_utf8_lossy(&line);
            let answer = line.trim();
            if length == 0 || ["stop", "quit", "q"].iter().any(|word| answer.eq_ignore_ascii_case(word)) {
                return Ok(Reply::Stop);
            }
            if answer.is_empty() {
                return Ok(Reply::Pass);
            }

            let Some((low, high)) = ends(answer) else {
                output::remark("note", &format!("that is not an answer: {HOW_TO_ANSWER}"));
                continue;
            };
            let mut narrowed = setting.clone();
            if let Err(cause) = narrowed.narrow(question, &low, &high) {
                output::remark("note", &cause.to_string());
                continue;
            }
            self.draft(&narrowed)?.commit()?;
            return Ok(Reply::Range(low, high));
        }
    }

    fn draft(&self, setting: &RangedSetting) -> Result<Draft> {
        let cannot = || format!("cannot write {}", shown(&self.destination));
        let text = (self.write)(setting).with_context(cannot)?;
        let mut draft = Draft::create(&self.destination, [])?;
        draft.file.write_all(text.as_bytes()).with_context(cannot)?;
        Ok(draft)
    }
}

/// The ends of a range, or one figure twice.
fn ends(answer: &str) -> Option<(Rational, Rational)> {
    // With a third dot, 1...5 could end at 5 or at .5.
    if answer.contains("...") {
        return None;
    }
    let (low, high) = answer.split_once("..").unwrap_or((answer, answer));
    Some((low.trim().parse().ok()?, high.trim().parse().ok()?))
}

fn writer(path: &Path) -> Option<RangedForm> {
    Choice::find(&words::ranged_forms(), path.extension()?.to_ascii_lowercase().to_str()?)
}

/// Where answers about `source` go: into a new file beside it, or into itself if it is such a file.
fn beside(source: &Path) -> Result<PathBuf> {
    let extension = source.extension().filter(|_| writer(source).is_some());
    if extension.is_some() && source.with_extension("").extension().is_some_and(|word| word == NARROWED) {
        return Ok(source.to_owned());
    }
    let is_workbook = source.extension().is_some_and(|end| ["xlsx", "ods"].iter().any(|x| end.eq_ignore_ascii_case(x)));
    let extension = extension.and_then(|end| end.to_str()).unwrap_or(if is_workbook { "csv" } else { "ron" });
    let destination = source.with_extension(format!("{NARROWED}.{extension}"));
    ensure!(
        !destination.exists(),
        "{} holds earlier answers: ask about that file to go on, or name another with --output",
        shown(&destination)
    );
    Ok(destination)
}
