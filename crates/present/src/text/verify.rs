//! The text that says what has been checked of an answer or a proposed outcome, and what has not.

use concessions::model::Submission;
use concessions::request::{Verified, can_have_proof};
use concessions::{Answer, Bound, Goal, Outcome, Rational, Setting, Verdict};

use super::layout::Text;
use crate::show::precision::Precision;
use crate::show::{fair, joint, tables, words};
use crate::style::Style;

pub fn verified(setting: &Setting, verified: &Verified, style: Style) -> Text {
    match &verified.submission {
        Submission::Answer(answer) => of_answer(setting, answer, verified, style),
        Submission::Outcome(outcome) => of_outcome(setting, outcome, style),
    }
}

/// What has been checked. Reading the answer has checked all that needs no proof.
fn of_answer(setting: &Setting, answer: &Answer, verified: &Verified, style: Style) -> Text {
    let has_unchecked_duals = answer.duals.is_some() && !verified.has_valid_duals;
    let mut text = Text::new(style);
    if let Some(deal) = answer.deal() {
        let figures = if has_unchecked_duals { "utilities" } else { "figures" };
        text.paragraph(&format!("{} The stated {figures} are right.", feasible(setting, deal.welfare())));
    }
    text.paragraph(&match (claim(setting, answer), verified.has_valid_proof) {
        (None, _) => "The answer claims nothing more.".to_owned(),
        (Some(claim), true) => format!("The proof is valid: {claim}."),
        (Some(claim), false) if verified.has_valid_duals => format!("The duals are a valid proof: {claim}."),
        (Some(claim), false) if !can_have_proof(answer) => {
            format!("The claim that {claim} is unchecked: the status {} has no proofs.", answer.verdict.status())
        }
        (Some(claim), false) if matches!(answer.goal, Goal::Nash | Goal::KalaiSmorodinsky) => {
            format!("The claim that {claim} is unchecked: this goal has no proofs.")
        }
        (Some(claim), false) if setting.classify().rational().is_err() => {
            format!("The claim that {claim} is unchecked: powers and logarithms have no proofs.")
        }
        (Some(claim), false) => {
            format!("The claim that {claim} is unchecked: pass {} to check it.", style.spelling.name("proof"))
        }
    });
    if answer.alternatives.as_ref().is_some_and(|deals| !deals.is_empty()) {
        text.paragraph("The alternatives are feasible, distinct and in order. That none is missing is unchecked.");
    }
    if has_unchecked_duals {
        text.line("The duals are unchecked.");
    } else if verified.has_valid_duals && verified.has_valid_proof {
        text.line("The duals show that too.");
    }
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

fn feasible(setting: &Setting, welfare: &Rational) -> String {
    let accepted = match setting.classify().plain() {
        Ok(()) => "nobody is worse off".to_owned(),
        Err(_) => format!("meets {}", words::conditions(setting)),
    };
    format!("The outcome is in range and {accepted}. Its welfare is {}.", words::utility(setting, welfare))
}

/// What an outcome brings, and that it is feasible.
fn of_outcome(setting: &Setting, outcome: &Outcome, style: Style) -> Text {
    let utilities = outcome.utilities(setting);
    let mut text = figures(setting, outcome, &utilities, style);
    text.gap().paragraph(&feasible(setting, &utilities.iter().sum()));
    text.line(match outcome.is_trivial(setting) {
        true => "It is not a deal: it is the same as doing nothing.",
        false => "Whether it is optimal is unchecked.",
    });
    text
}

/// What an outcome brings that need not be feasible, with a mark on each reserve and limit that it breaks.
pub fn proposal(setting: &Setting, outcome: &Outcome, style: Style) -> Text {
    figures(setting, outcome, &outcome.utilities(setting), style)
}

fn figures(setting: &Setting, outcome: &Outcome, utilities: &[Rational], style: Style) -> Text {
    let mut text = Text::new(style);
    text.table(&joint::totals(setting, &vec![("Value", outcome)], Precision::Exact, style.most_rows()));
    text.table(&tables::proposal(setting, utilities, style.most_rows()));
    text
}
