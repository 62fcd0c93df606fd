//! The solution of a reduction, in the terms of its source.

use std::collections::BTreeSet;

use concessions::reductions::{Assignment, Error, Knapsack, ThreeSets};
use concessions::{Rational, Verdict};
use serde_json::{Value, json};

use super::layout::Text;
use crate::show::figure::figure;
use crate::show::words::count;
use crate::style::Style;

/// What solving a reduction has found, in the terms of its source.
pub struct Solution {
    sentence: String,
    lines: Vec<String>,
    json: Value,
}

impl Solution {
    /// A formula is satisfied by `assignment`.
    pub fn assignment(assignment: &Assignment) -> Self {
        let literal =
            |(&variable, &value): (&u32, &bool)| if value { i64::from(variable) } else { -i64::from(variable) };
        let literals: Vec<_> = assignment.iter().map(literal).collect();
        let sentence = "The formula is satisfiable, with these literals true:".to_owned();
        Self { sentence, lines: vec![spaced(&literals)], json: json!({ "assignment": literals }) }
    }

    /// A formula is unsatisfiable.
    pub fn no_assignment() -> Self {
        Self::nothing("The formula is unsatisfiable, proven.")
    }

    /// The `chosen` sets are an exact cover.
    pub fn cover(sets: &ThreeSets, chosen: &BTreeSet<usize>) -> Self {
        Self {
            sentence: format!("An exact cover exists, with {}:", count(chosen.len(), "set")),
            lines: chosen.iter().map(|&set| format!("set {}: {}", set + 1, spaced(&sets.sets()[set]))).collect(),
            json: json!({ "cover": numbered(chosen) }),
        }
    }

    /// There is no exact cover.
    pub fn no_cover() -> Self {
        Self::nothing("No exact cover exists, proven.")
    }

    /// The `chosen` items fit and reach `target`. It fails if they do not.
    pub fn packing(knapsack: &Knapsack, target: &Rational, chosen: &BTreeSet<usize>) -> Result<Self, Error> {
        let total = knapsack.check(chosen, target)?;
        let [value, weight, capacity] = [&total.value, &total.weight, knapsack.capacity()].map(figure);
        Ok(Self {
            sentence: format!("A packing is worth {value} and weighs {weight} of {capacity}, with these items:"),
            lines: vec![spaced(&numbered(chosen))],
            json: json!({ "packing": numbered(chosen), "value": total.value, "weight": total.weight }),
        })
    }

    /// No packing reaches `target`.
    pub fn no_packing(target: &Rational) -> Self {
        Self::nothing(&format!("No packing is worth {}, proven.", figure(target)))
    }

    /// The search was stopped before it could tell.
    pub fn stopped() -> Self {
        Self::nothing("Stopped early, with no answer.")
    }

    fn nothing(sentence: &str) -> Self {
        Self { sentence: sentence.to_owned(), lines: Vec::new(), json: json!({}) }
    }

    /// The solution for people.
    pub fn text(&self) -> Text {
        let mut text = Text::new(Style::default());
        text.line(&self.sentence);
        for line in &self.lines {
            text.paragraph(line);
        }
        text
    }

    /// The solution as JSON with the status of `verdict`, ending in a newline.
    pub fn into_json(mut self, verdict: &Verdict) -> String {
        self.json["version"] = 1.into();
        self.json["status"] = verdict.status().into();
        format!("{}\n", self.json)
    }
}

fn spaced(numbers: &[impl ToString]) -> String {
    numbers.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

/// Places in a list, counted from 1.
fn numbered(places: &BTreeSet<usize>) -> Vec<usize> {
    places.iter().map(|place| place + 1).collect()
}
