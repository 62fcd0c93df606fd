//! `reduce`: the paper's reductions, written as settings or solved and read back in the source's terms.

use std::collections::BTreeSet;

use anyhow::{Context, Result, bail};
use concessions::reductions::{
    Assignment, Knapsack, ParseError, Proposition1, Reduction, Theorem1, Theorem2, Theorem5, Theorem6, ThreeSets,
};
use concessions::{Rational, Verdict};
use serde_json::{Value, json};

use super::convert::Form;
use crate::input::Input;
use crate::limits::Limits;
use crate::show::figure::figure;
use crate::show::text::Text;
use crate::show::words::count;
use crate::{Status, Usage, output};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  concessions reduce theorem1 fixtures/sources/satisfiable.cnf > formula.ron
  concessions reduce theorem6 fixtures/sources/knapsack.txt --target 15 --solve")]
pub struct Reduce {
    /// The construction
    construction: Construction,
    /// For theorem6: the value that a packing must reach
    #[arg(long, value_name = "V", required_if_eq("construction", "theorem6"), allow_hyphen_values = true)]
    target: Option<Rational>,
    /// The format to write
    #[arg(long, value_name = "FORMAT", default_value = "ron", conflicts_with = "solve")]
    to: Form,
    /// Solve the setting, and print the assignment, cover or packing
    #[arg(long)]
    solve: bool,
    /// Print that solution as JSON
    #[arg(long, requires = "solve")]
    json: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Construction {
    /// From DIMACS CNF, with one variable per agent
    Theorem1,
    /// From DIMACS CNF, with only negative externalities
    Theorem2,
    /// From exact cover by 3-sets; the setting's name states the welfare to ask for
    Theorem5,
    /// From a knapsack in Pisinger's or Jooken's layout, with two agents
    Theorem6,
    /// From a setting: adds an agent who gains from any deal
    Proposition1,
}

/// A solution in the source's terms.
struct Solution {
    sentence: String,
    lines: Vec<String>,
    json: Value,
}

impl Reduce {
    pub fn run(self) -> Result<Status> {
        const UNSATISFIABLE: &str = "The formula is unsatisfiable, proven.";
        match (self.construction, &self.target) {
            (Construction::Theorem1, None) => self.finish(&Theorem1::new(&self.source()?), UNSATISFIABLE, assignment),
            (Construction::Theorem2, None) => self.finish(&Theorem2::new(&self.source()?)?, UNSATISFIABLE, assignment),
            (Construction::Theorem5, None) => {
                let sets = self.source()?;
                self.finish(&Theorem5::new(&sets)?, "No exact cover exists, proven.", |chosen| Ok(cover(&sets, chosen)))
            }
            (Construction::Theorem6, Some(target)) => {
                let knapsack = self.source()?;
                let none = format!("No packing is worth {}, proven.", figure(target));
                self.finish(&Theorem6::new(&knapsack, target), &none, |chosen| packing(&knapsack, target, chosen))
            }
            (Construction::Proposition1, None) if !self.solve => {
                self.to.print(Proposition1::new(self.input.setting()?).setting()).map(|()| Status::Answered)
            }
            (Construction::Proposition1, None) => {
                bail!(Usage("proposition1 starts from a setting: use solve --goal feasible on that".into()))
            }
            _ => bail!(Usage("only theorem6 takes --target".into())),
        }
    }

    fn source<S: std::str::FromStr<Err = ParseError>>(&self) -> Result<S> {
        self.input.text()?.parse().with_context(|| self.input.name())
    }

    fn finish<R: Reduction>(
        &self,
        reduction: &R,
        none: &str,
        describe: impl Fn(&R::Solution) -> Result<Solution>,
    ) -> Result<Status> {
        if !self.solve {
            return self.to.print(reduction.setting()).map(|()| Status::Answered);
        }
        let answer =
            self.limits.apply(|options| concessions::solve(reduction.setting(), &reduction.goal(), &options))?;
        let nothing = |sentence: &str| Solution { sentence: sentence.to_owned(), lines: Vec::new(), json: json!({}) };
        let mut solution = match &answer.verdict {
            Verdict::Found(deal) => describe(&reduction.decode(deal.outcome())?)?,
            Verdict::None => nothing(none),
            _ => nothing("Stopped early, with no answer."),
        };
        if self.json {
            solution.json["version"] = 1.into();
            solution.json["status"] = answer.verdict.status().into();
            output::print(format!("{}\n", solution.json))?;
        } else {
            let mut text = Text::default();
            text.line(&solution.sentence);
            for line in &solution.lines {
                text.paragraph(line);
            }
            output::print_text(&text)?;
        }
        Ok(Status::of(&answer))
    }
}

fn spaced(numbers: &[impl ToString]) -> String {
    numbers.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

/// Places in a list, counted from 1.
fn numbered(places: &BTreeSet<usize>) -> Vec<usize> {
    places.iter().map(|place| place + 1).collect()
}

fn assignment(assignment: &Assignment) -> Result<Solution> {
    let literal = |(&variable, &value): (&u32, &bool)| if value { i64::from(variable) } else { -i64::from(variable) };
    let literals: Vec<_> = assignment.iter().map(literal).collect();
    let sentence = "The formula is satisfiable, with these literals true:".to_owned();
    Ok(Solution { sentence, lines: vec![spaced(&literals)], json: json!({ "assignment": literals }) })
}

fn cover(sets: &ThreeSets, chosen: &BTreeSet<usize>) -> Solution {
    Solution {
        sentence: format!("An exact cover exists, with {}:", count(chosen.len(), "set")),
        lines: chosen.iter().map(|&set| format!("set {}: {}", set + 1, spaced(&sets.sets()[set]))).collect(),
        json: json!({ "cover": numbered(chosen) }),
    }
}

fn packing(knapsack: &Knapsack, target: &Rational, chosen: &BTreeSet<usize>) -> Result<Solution> {
    let total = knapsack.check(chosen, target)?;
    let [value, weight, capacity] = [&total.value, &total.weight, knapsack.capacity()].map(figure);
    Ok(Solution {
        sentence: format!("A packing is worth {value} and weighs {weight} of {capacity}, with these items:"),
        lines: vec![spaced(&numbered(chosen))],
        json: json!({ "packing": numbered(chosen), "value": total.value, "weight": total.weight }),
    })
}
