//! The deal that a request starts from.

use concessions_model::copy::{copy, unused_prefix};
use concessions_model::{Curve, Deal, Domain, Goal, Options, Outcome, Rational, Setting, Submission, Verdict};

use super::error::Error;

/// A value may have been rounded by 10 to this power of itself. Spreadsheets keep 15 digits, and solvers fewer.
const ROUNDING: i64 = -9;

pub(super) struct Start {
    pub outcome: Outcome,
    /// Whether it is only near the outcome that was given.
    pub is_moved: bool,
}

impl Start {
    /// The deal of `given`, or one that differs from it only by rounding.
    pub fn new(setting: &Setting, given: &Submission, options: &Options) -> Result<Self, Error> {
        let (deal, is_moved) = match given {
            Submission::Answer(answer) => match &answer.verdict {
                Verdict::Unbounded(ray) => (ray.from.clone(), false),
                verdict => (verdict.deal().ok_or(Error::EmptyStart(verdict.status()))?.clone(), false),
            },
            Submission::Outcome(outcome) => match Deal::new(setting, outcome.clone()) {
                Ok(deal) => (deal, false),
                Err(rejection) => (deal_near(setting, outcome, options).ok_or(Error::Start(rejection))?, true),
            },
        };
        Ok(Self { outcome: deal.outcome().clone(), is_moved })
    }
}

/// A deal with the options of `outcome`, and its values but for rounding.
fn deal_near(setting: &Setting, outcome: &Outcome, options: &Options) -> Option<Deal> {
    let outcome = Outcome::with_choices(setting, outcome.values().to_vec(), outcome.choices().to_vec()).ok()?;
    let (mut near, prefix) = (copy(setting, |_, curve| curve.clone()), unused_prefix(setting));
    for variable in setting.variables() {
        let (name, x) = (setting.variable_name(variable), &outcome[variable]);
        let play = x * Rational::power_of_ten(ROUNDING);
        let mut range = near.total(format!("{prefix}{name}"));
        // To fall below a step is more than rounding.
        let passed = setting.breakpoints(variable).into_iter().take_while(|step| step <= x).last()?;
        match setting.domain(variable) {
            Domain::Breakpoints => range.weight(name, 1).min(passed),
            Domain::Continuous | Domain::Whole => {
                range.curve(name, Curve::line(Rational::ONE)).min(passed.max(x - &play))
            }
        };
        range.max(x + play);
    }
    for issue in setting.issues() {
        let (name, option) = (setting.issue_name(issue), setting.option_name(issue, outcome.choice(issue)));
        near.total(format!("{prefix}{name}")).options(name, [(option, 1)]).min(1);
    }
    let mut limits = Options::default().with_stop(options.stop.clone()).with_gap(Rational::ONE);
    limits.threads = options.threads;
    let answer = crate::solve(&near.build().ok()?, &Goal::Welfare, &limits).ok()?;
    let found = answer.deal()?.outcome();
    Deal::new(setting, Outcome::with_choices(setting, found.values().to_vec(), found.choices().to_vec()).ok()?).ok()
}
