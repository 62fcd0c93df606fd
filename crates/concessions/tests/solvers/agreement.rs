//! Tries one case of the soak test, and says what was seen.

use std::collections::BTreeSet;

use concessions::{Answer, Goal, Rational, Verdict};

use crate::case::Case;
use crate::excuse::Excuse;
use crate::question::Question;
use crate::trial::Trial;

/// What came of a case without a disagreement.
#[derive(Default)]
pub struct Agreement {
    pub answers: Vec<Answer>,
    pub excuses: BTreeSet<Excuse>,
}

impl Agreement {
    fn ask(&mut self, case: &Case, goal: &Goal) -> Result<(), String> {
        let question = match &case.truth {
            Some(truth) => Question::with_truth(&case.setting, goal, &case.options, truth.clone()),
            None => Question::new(&case.setting, goal, &case.options),
        };
        let mut trial = Trial::new(&question, case.budget, case.patience);
        self.answers.extend(trial.put_to_all(case.routes).map_err(|fault| format!("{goal:?}, {fault}"))?);
        self.excuses.extend(trial.excuses);
        Ok(())
    }
}

/// Asks the case's question and, after a best value, whether that and a hair more can be had.
pub fn try_case(case: &Case) -> Result<Agreement, String> {
    let mut agreement = Agreement::default();
    agreement.ask(case, &case.goal)?;
    if let Some(best) = agreement.answers.first().and_then(Answer::bound).filter(|_| case.probes_best) {
        agreement.ask(case, &Goal::AtLeast(&best + Rational::power_of_two(-70)))?;
        agreement.ask(case, &Goal::AtLeast(best))?;
    }
    Ok(agreement)
}

/// The corners of version 2 that the mixed cases must reach.
pub const CORNERS: [&str; 4] = ["no deal at all", "negative best welfare", "a negative total", "no veto"];

/// The kinds of the `answers` to `case`, and the corners that they reach.
pub fn sights(case: &Case, answers: &[Answer]) -> Vec<String> {
    let setting = &case.setting;
    let best = answers.first().filter(|answer| answer.goal == Goal::Welfare);
    let deal = best.and_then(Answer::deal);
    let holds = [
        best.is_some_and(|answer| answer.verdict == Verdict::None),
        deal.is_some_and(|deal| deal.welfare().is_negative()),
        deal.is_some_and(|deal| deal.totals().iter().any(Rational::is_negative)),
        deal.is_some() && setting.version() == 2 && !setting.agents().any(|agent| setting.has_veto(agent)),
    ];
    let corners = CORNERS.into_iter().zip(holds).filter(|(_, holds)| *holds).map(|(name, _)| format!("with {name}"));
    let kind = |answer: &Answer| match &answer.goal {
        goal if goal.is_about_gains() => format!("{goal:?} {}", answer.verdict.status()),
        _ => format!("{} {}", answer.method.name(), answer.verdict.status()),
    };
    answers.iter().map(kind).chain(corners).collect()
}
