//! `verify`: checks an answer or a proposed outcome without running any solver.

use std::io::BufReader;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use concessions::model::Submission;
use concessions::{Answer, Bound, Deal, Goal, Outcome, Setting, Verdict, proof};

use super::check_one_is_standard;
use crate::input::{self, Input};
use crate::progress::{self, Phase};
use crate::show::precision::Precision;
use crate::show::text::Text;
use crate::show::{fair, joint, tables, words};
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
        let (setting, name) = (self.input.setting()?, input::name(&self.answer));
        let submission = submission::read(setting, &self.answer)?;
        progress::enter(Phase::Checking);
        match submission {
            Submission::Answer(answer) => {
                let duals = check_duals(setting, &answer).context(name)?;
                if let Some(path) = &self.proof {
                    let checked = proof::check(setting, &answer, BufReader::with_capacity(1 << 16, input::open(path)?));
                    checked.with_context(|| format!("{} does not prove the answer", input::name(path)))?;
                }
                output::print_text(&of_answer(setting, &answer, duals, self.proof.is_some()))
            }
            Submission::Outcome(outcome) => {
                ensure!(
                    self.proof.is_none(),
                    "{name} is a bare outcome, but a proof needs the answer that came with it"
                );
                let (text, verdict) = of_outcome(setting, outcome, super::rows(self.all));
                output::print_text(&text).and(verdict)
            }
        }
    }
}

/// What became of an answer's duals, unless they were wrong.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Duals {
    Absent,
    Unchecked,
    Valid,
}

pub fn check_duals(setting: &Setting, answer: &Answer) -> Result<Duals> {
    match answer.duals.as_ref().map(|_| proof::check_duals(setting, answer)) {
        None => Ok(Duals::Absent),
        Some(Err(proof::Error::Unsupported(_))) => Ok(Duals::Unchecked),
        Some(checked) => Ok(checked.map(|()| Duals::Valid)?),
    }
}

/// What has been checked. Reading the answer has checked all that needs no proof.
pub fn of_answer(setting: &Setting, answer: &Answer, duals: Duals, is_proven: bool) -> Text {
    let mut text = Text::default();
    if let Some(deal) = answer.deal() {
        let figures = if duals == Duals::Unchecked { "utilities" } else { "figures" };
        text.paragraph(&format!("{} The stated {figures} are right.", feasible(setting, deal)));
    }
    text.paragraph(&match (claim(setting, answer), is_proven) {
        (None, _) => "The answer claims nothing more.".to_owned(),
        (Some(claim), true) => format!("The proof is valid: {claim}."),
        (Some(claim), false) if duals == Duals::Valid => format!("The duals are a valid proof: {claim}."),
        (Some(claim), false) if matches!(answer.verdict, Verdict::Stopped(..) | Verdict::Unattained(..)) => {
            format!("The claim that {claim} is unchecked: the status {} has no proofs.", answer.verdict.status())
        }
        (Some(claim), false) if matches!(answer.goal, Goal::Nash | Goal::KalaiSmorodinsky) => {
            format!("The claim that {claim} is unchecked: this goal has no proofs.")
        }
        (Some(claim), false) if setting.classify().rational().is_err() => {
            format!("The claim that {claim} is unchecked: powers and logarithms have no proofs.")
        }
        (Some(claim), false) => format!("The claim that {claim} is unchecked: pass --proof to check it."),
    });
    if answer.alternatives.as_ref().is_some_and(|deals| !deals.is_empty()) {
        text.paragraph("The alternatives are feasible, distinct and in order. That none is missing is unchecked.");
    }
    match (duals, is_proven) {
        (Duals::Unchecked, _) => text.line("The duals are unchecked."),
        (Duals::Valid, true) => text.line("The duals show that too."),
        _ => &mut text,
    };
    text
}

/// What the answer says beyond its outcome. It names the weights, since they change what is claimed.
fn claim(setting: &Setting, answer: &Answer) -> Option<String> {
    let subject = if words::does_nothing(setting, answer) { "doing nothing" } else { "this deal" };
    let measure = if answer.objective.is_welfare() { "welfare" } else { "weighted welfare, by the answer's weights," };
    Some(match (&answer.verdict, &answer.goal) {
        (Verdict::Found(_) | Verdict::Stopped(_, Bound::Unknown), _) => return None,
        (Verdict::Unbounded(_), goal) if goal.is_fair() => "the gains can grow without limit".to_owned(),
        (verdict, goal) if goal.is_about_gains() && verdict.deal().is_some() => {
            let degree = if matches!(verdict, Verdict::Optimal(_)) { "" } else { " as near as is stated to" };
            format!("{subject} is{degree} the {}", fair::name(goal))
        }
        (Verdict::Stopped(..), goal) if goal.is_fair() => "no deal does better than is stated".to_owned(),
        (Verdict::Optimal(_), _) if answer.objective.is_welfare() => format!("{subject} is optimal"),
        (Verdict::Optimal(_), _) => format!("{subject} is optimal for the answer's weights, which are not all 1"),
        (Verdict::Maximal(_), _) if words::does_nothing(setting, answer) && setting.classify().plain().is_ok() => {
            "no deal exists".to_owned()
        }
        (Verdict::Maximal(_), _) => "no deal concedes more".to_owned(),
        (Verdict::None, Goal::AtLeast(target)) => {
            format!("no deal's {measure} reaches {}", words::utility(setting, target))
        }
        (Verdict::None, Goal::Feasible) => "no deal exists".to_owned(),
        (Verdict::None, _) => format!("no outcome meets {}", words::conditions(setting)),
        (Verdict::Unbounded(_), Goal::Maximal) => "concessions can grow without limit".to_owned(),
        (Verdict::Unbounded(_), _) => format!("the {measure} can grow without limit"),
        _ => match answer.bound() {
            Some(bound) => format!("no deal's {measure} exceeds {}", words::utility(setting, &bound)),
            None => "no deal goes beyond the upper values".to_owned(),
        },
    })
}

fn feasible(setting: &Setting, deal: &Deal) -> String {
    let accepted = match setting.classify().plain() {
        Ok(()) => "nobody is worse off".to_owned(),
        Err(_) => format!("meets {}", words::conditions(setting)),
    };
    format!("The outcome is in range and {accepted}. Its welfare is {}.", words::utility(setting, deal.welfare()))
}

/// What the outcome brings, and an error unless it is feasible.
pub fn of_outcome(setting: &Setting, outcome: Outcome, rows: usize) -> (Text, Result<()>) {
    let mut text = Text::default();
    text.table(&joint::totals(setting, &vec![("Value", &outcome)], Precision::Exact, rows));
    text.table(&tables::proposal(setting, &outcome.utilities(setting), rows));
    let deal = Deal::new(setting, outcome);
    if let Ok(deal) = &deal {
        text.gap().paragraph(&feasible(setting, deal)).line(match deal.outcome().is_trivial(setting) {
            true => "It is not a deal: it is the same as doing nothing.",
            false => "Whether it is optimal is unchecked.",
        });
    }
    (text, deal.map(drop).context("the outcome is not feasible"))
}
