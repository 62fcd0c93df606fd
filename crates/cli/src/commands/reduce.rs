//! `reduce`: the paper's reductions, written as settings or solved and read back in the source's terms.

use anyhow::{Context, Result, bail};
use concessions::reductions::{self, ParseError, Proposition1, Reduction, Theorem1, Theorem2, Theorem5, Theorem6};
use concessions::request::words::{self, Form};
use concessions::{Rational, Setting, Verdict};
use concessions_present::Solution;

use crate::choices::one_of;
use crate::input::Input;
use crate::limits::Limits;
use crate::output;
use crate::status::{Status, Usage};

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
    #[arg(long, value_name = "FORMAT", default_value = "ron", conflicts_with = "solve", value_parser = one_of(words::forms()))]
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

impl Reduce {
    pub fn run(self) -> Result<Status> {
        let assignment = |found: &_| Ok(Solution::assignment(found));
        match (self.construction, &self.target) {
            (Construction::Theorem1, None) => {
                self.finish(&Theorem1::new(&self.source()?), Solution::no_assignment(), assignment)
            }
            (Construction::Theorem2, None) => {
                self.finish(&Theorem2::new(&self.source()?)?, Solution::no_assignment(), assignment)
            }
            (Construction::Theorem5, None) => {
                let sets = self.source()?;
                self.finish(&Theorem5::new(&sets)?, Solution::no_cover(), |chosen| Ok(Solution::cover(&sets, chosen)))
            }
            (Construction::Theorem6, Some(target)) => {
                let knapsack = self.source()?;
                let packing = |chosen: &_| Solution::packing(&knapsack, target, chosen);
                self.finish(&Theorem6::new(&knapsack, target), Solution::no_packing(target), packing)
            }
            (Construction::Proposition1, None) if !self.solve => {
                self.print(Proposition1::new(self.input.setting()?).setting())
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

    fn print(&self, setting: &Setting) -> Result<Status> {
        output::print_setting(setting, self.to).map(|()| Status::Answered)
    }

    /// Prints the setting, or solves it and prints `none` or what `describe` makes of the solution.
    fn finish<R: Reduction>(
        &self,
        reduction: &R,
        none: Solution,
        describe: impl Fn(&R::Solution) -> Result<Solution, reductions::Error>,
    ) -> Result<Status> {
        if !self.solve {
            return self.print(reduction.setting());
        }
        let goal = reduction.goal();
        let answer = self.limits.apply(|options| Ok(concessions::solve(reduction.setting(), &goal, &options)?))?;
        let solution = match &answer.verdict {
            Verdict::Found(deal) => describe(&reduction.decode(deal.outcome())?)?,
            Verdict::None => none,
            _ => Solution::stopped(),
        };
        if self.json {
            output::print(solution.into_json(&answer.verdict))?;
        } else {
            output::print_text(solution.text())?;
        }
        Ok(Status::stopped_if(matches!(answer.verdict, Verdict::Stopped(..))))
    }
}
