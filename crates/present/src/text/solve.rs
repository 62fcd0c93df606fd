//! The text of an answer, and of Algorithm 1's rounds.

use concessions::model::Printable;
use concessions::request::{Solved, Trace};
use concessions::{Answer, Setting};

use super::layout::Text;
use crate::show::figure::interval;
use crate::show::precision::Precision;
use crate::show::{deals, joint, tables};
use crate::style::Style;

/// Any rounds, the answer, and how it was found.
pub fn solved(setting: &Setting, solved: &Solved, style: Style) -> Text {
    let mut text = match &solved.trace {
        Some(rounds) => trace(setting, rounds, style),
        None => Text::new(style),
    };
    let answer = &solved.answer;
    describe(&mut text, setting, answer, style.most_rows());
    text.gap().line(&format!("Status: {}", answer.verdict.status()));
    text.line(&format!("Method: {}, because {}", answer.method.name(), solved.why_this_method));
    text
}

/// The verdict of an answer and its tables, which is all that can be said of one that was read back.
pub fn answer(setting: &Setting, answer: &Answer, style: Style) -> Text {
    let mut text = Text::new(style);
    describe(&mut text, setting, answer, style.most_rows());
    text
}

fn describe(text: &mut Text, setting: &Setting, answer: &Answer, rows: usize) {
    let precision = Precision::of(setting, &answer.verdict);
    text.result(setting, answer);
    text.table(&tables::outcome(setting, answer, rows));
    text.table(&joint::issues(setting, &joint::of_verdict(&answer.verdict, "Option"), rows));
    text.table(&joint::totals(setting, &joint::of_verdict(&answer.verdict, "Value"), precision, rows));
    text.table(&tables::utilities(setting, answer, rows));
    text.table(&deals::alternatives(setting, answer, rows));
}

/// A line for each of Algorithm 1's rounds, with the sets that it narrowed.
pub fn trace(setting: &Setting, trace: &Trace, style: Style) -> Text {
    let rows = style.most_rows();
    let mut text = Text::new(style);
    text.heading("Algorithm 1's rounds");
    for (number, narrowed) in (1..).zip(&trace.rounds) {
        if narrowed.is_empty() {
            text.line(&format!("Round {number}: nothing changes, so the algorithm ends."));
            return text;
        }
        let sets = narrowed
            .iter()
            .take(rows)
            .map(|(variable, set)| format!("{} in {}", Printable(setting.variable_name(*variable)), interval(set)));
        let more = narrowed.len().checked_sub(rows).filter(|&more| more > 0).map(|more| format!("{more} more"));
        text.line(&format!("Round {number}: {}", sets.chain(more).collect::<Vec<_>>().join("; ")));
    }
    text.line("The rounds go on. The answer does not depend on following them.");
    text
}
