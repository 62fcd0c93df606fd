//! The JSON form of an assessment.

use concessions_model::{RangedSetting, Rational};
use serde::Serialize;

use super::Assessment;
use crate::json::pretty;

#[derive(Serialize)]
struct Written<'a, Terms, Question> {
    version: u32,
    status: &'static str,
    outcome: Option<Terms>,
    welfare: Option<[&'a Rational; 2]>,
    regret: Option<&'a Rational>,
    rival: Option<Terms>,
    questions: Vec<Question>,
}

impl Assessment {
    /// The JSON form, ending in a newline. `setting` must be the one that was asked about.
    pub fn to_json(&self, setting: &RangedSetting) -> String {
        let names = setting.low();
        let terms = [self.sure.as_ref().map(|sure| &sure.outcome), self.rival.as_ref()];
        let [outcome, rival] = terms.map(|terms| terms.map(|terms| terms.by_name(names)));
        pretty(&Written {
            version: 3,
            status: self.status.name(),
            outcome,
            welfare: self.sure.as_ref().map(|sure| [&sure.least_welfare, &sure.most_welfare]),
            regret: self.regret.as_ref(),
            rival,
            questions: self.questions.iter().map(|range| range.by_name(names)).collect(),
        })
    }
}
