//! `verify`: checks an answer or a proposed outcome without running any solver.

use std::io::BufReader;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use concessions::model::Submission;
use concessions::{Answer, Bound, Deal, Goal, Outcome, Setting, Verdict};

use super::check_one_is_standard;
use crate::input::{self, Input};
use crate::progress::{self, Phase};
use crate::show::figure::figure;
use crate::show::table::ROWS;
use crate::show::tables;
use crate::show::text::Text;
use crate::{output, submission};

#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  concessions example orchard > orchard.ron
  concessions solve orchard.ron --json --proof orchard.proof > answer.json
  concessions verify orchard.ron answer.json --proof orchard.proof
  echo '{"hives": 1, "unsprayed fields": 1}' | concessions verify orchard.ron -"#)]
pub struct Verify {
    #[command(flatten)]
    input: Input,
    /// An answer from solve --json, or a JSON object of variables and their values
    answer: PathBuf,
    /// A proof from solve --proof, to check the answer's claim as well
    #[arg(long)]
    proof: Option<PathBuf>,
    /// List every agent, however many
    #[arg(long)]
    all: bool,
}

impl Verify {
    pub fn run(self) -> Result<()> {
        check_one_is_standard([self.input.path(), &self.answer].into_iter().chain(self.proof.as_deref()))?;
        let (setting, name) = (self.input.setting()?, input::name(&self.answer));
        let submission = submission::read(setting, &self.answer)?;
        progress::enter(Phase::Checking);
        match submission {
            Submission::Answer(answer) => check_answer(setting, &answer, self.proof.as_deref()),
            Submission::Outcome(outcome) => {
                ensure!(
                    self.proof.is_none(),
                    "{name} is a bare outcome, but a proof needs the answer that came with it"
                );
                check_outcome(setting, outcome, if self.all { usize::MAX } else { ROWS })
            }
        }
    }
}

/// Reading the answer has checked all that needs no proof.
fn check_answer(setting: &Setting, answer: &Answer, proof: Option<&Path>) -> Result<()> {
    if let Some(path) = proof {
        let checked = concessions::proof::check(setting, answer, BufReader::with_capacity(1 << 16, input::open(path)?));
        checked.with_context(|| format!("{} does not prove the answer", input::name(path)))?;
    }
    let mut text = Text::default();
    if let Some(deal) = answer.deal() {
        text.paragraph(&format!("{} The stated figures are right.", feasible(deal)));
    }
    let closing = match (claim(answer), proof) {
        (None, _) => "The answer claims nothing more.".to_owned(),
        (Some(claim), Some(_)) => format!("The proof is valid: {claim}."),
        (Some(claim), None) if matches!(answer.verdict, Verdict::Stopped(..) | Verdict::Unattained(..)) => {
            format!("The claim that {claim} is unchecked: the status {} has no proofs.", answer.verdict.status())
        }
        (Some(claim), None) => format!("The claim that {claim} is unchecked: pass --proof to check it."),
    };
    output::print_text(text.paragraph(&closing))
}

/// What the answer says beyond its outcome. It names the weights, since they change what is claimed.
fn claim(answer: &Answer) -> Option<String> {
    let measure = if answer.objective.is_welfare() { "welfare" } else { "weighted welfare, by the answer's weights," };
    Some(match (&answer.verdict, &answer.goal) {
        (Verdict::Found(_) | Verdict::Stopped(_, Bound::Unknown), _) => return None,
        (Verdict::Optimal(_), _) if answer.objective.is_welfare() => "this deal is optimal".to_owned(),
        (Verdict::Optimal(_), _) => "this deal is optimal for the answer's weights, which are not all 1".to_owned(),
        (Verdict::Maximal(_), _) => "no deal concedes more".to_owned(),
        (Verdict::None, Goal::AtLeast(target)) => format!("no deal's {measure} reaches {}", figure(target)),
        (Verdict::None, _) => "no deal exists".to_owned(),
        (Verdict::Unbounded(_), Goal::Maximal) => "concessions can grow without limit".to_owned(),
        (Verdict::Unbounded(_), _) => format!("the {measure} can grow without limit"),
        _ => match answer.bound() {
            Some(bound) => format!("no deal's {measure} exceeds {}", figure(&bound)),
            None => "no deal goes beyond the upper values".to_owned(),
        },
    })
}

fn feasible(deal: &Deal) -> String {
    format!("The outcome is in range and nobody is worse off. Its welfare is {}.", figure(deal.welfare()))
}

fn check_outcome(setting: &Setting, outcome: Outcome, rows: usize) -> Result<()> {
    let mut text = Text::default();
    text.table(&tables::proposal(setting, &outcome.utilities(setting), rows));
    let deal = Deal::new(setting, outcome);
    if let Ok(deal) = &deal {
        text.gap().paragraph(&feasible(deal)).line(match deal.outcome().is_trivial(setting) {
            true => "It is trivial: it changes nothing for anybody.",
            false => "Whether it is optimal is unchecked.",
        });
    }
    output::print_text(&text)?;
    deal.map(drop).context("the outcome is not feasible")
}
