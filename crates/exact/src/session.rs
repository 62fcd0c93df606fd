//! A setting that is asked one question after another.

use std::time::Instant;

use concessions_model::{
    AgentId, Answer, Curve, Deal, Goal, Method, Objective, Options, Rational, Setting, VariableId, Verdict,
};

use crate::compile::{Measure, Model, Range, Side};
use crate::compiled::Compiled;
use crate::error::{self, Error};
use crate::problem::{Beyond, Solution};
use crate::query::{Query, Solved};
use crate::run::{Config, Run};
use crate::target::Target;
use crate::verdict::{self, Finding};
use crate::{coarse, strategy};

/// With slopes on no more than one variable in this many, a setting is as good as one of steps.
const FEW_SLOPES: usize = 8;

/// A setting of steps and straight lines, to be solved again and again with other ranges, floors, objectives or
/// starting deals. Its compiled form is kept for as long as the ranges and the objective stay the same.
///
/// Once a range or a floor rules out doing nothing there may be no deal at all, and then even [`Goal::Welfare`] is
/// answered with [`Verdict::None`].
///
/// ```
/// use concessions_exact::Session;
/// use concessions_exact::model::{Goal, Options, Setting};
///
/// let mut river = Setting::builder();
/// river.agent("Upton").controls("filters").steps("filters", [(1, -40), (2, -50)]).steps("road", [(1, 55)]);
/// river.agent("Lowford").controls("road").steps("filters", [(1, 90), (2, 160)]).steps("road", [(1, -60)]);
/// let river = river.build()?;
///
/// let mut session = Session::new(&river)?;
/// assert_eq!(session.solve(&Goal::Welfare, &Options::default())?.value(), Some(105.into()));
///
/// session.set_floor(river.agent("Upton")?, 10.into());
/// assert_eq!(session.solve(&Goal::Welfare, &Options::default())?.value(), Some(45.into()));
///
/// session.set_range(river.variable("road")?, 0.into(), Some(0.into()))?;
/// assert_eq!(session.solve(&Goal::Welfare, &Options::default())?.verdict.status(), "none");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Session<'a> {
    model: Model<'a>,
    /// `model`, unless that has changed in more than its floors.
    compiled: Option<Compiled>,
}

impl<'a> Session<'a> {
    /// A session with the setting's own ranges, in which every agent's floor is 0. It refuses quadratic curves.
    pub fn new(setting: &'a Setting) -> Result<Self, Error> {
        error::check_slopes(setting)?;
        setting.classify().piecewise_linear().map_err(Error::Quadratic)?;
        Ok(Self::with_bonuses(setting, &[]))
    }

    /// `bonuses` are added to every objective. There are none, or one for each variable.
    pub(crate) fn with_bonuses(setting: &'a Setting, bonuses: &'a [Curve]) -> Self {
        Self { model: Model { bonuses, ..Model::new(setting) }, compiled: None }
    }

    /// From now on `agent` must have at least this utility. A floor below 0 counts as 0, since the agent would
    /// refuse.
    pub fn set_floor(&mut self, agent: AgentId, floor: Rational) {
        let floor = floor.max(Rational::ZERO);
        if let Some(compiled) = &mut self.compiled {
            compiled.raise_floor(agent, &(&floor - self.model.floor(agent)));
        }
        self.model.floors.insert(agent, floor);
    }

    /// From now on `variable` takes only the values from `min` to `max` that the setting allows. It fails, and
    /// changes nothing, if there are none.
    pub fn set_range(&mut self, variable: VariableId, min: Rational, max: Option<Rational>) -> Result<(), Error> {
        let setting = self.model.setting;
        let range =
            Range { min: min.max(Rational::ZERO), max: max.into_iter().chain(setting.max(variable).cloned()).min() };
        if !range.contains(&range.min) {
            return Err(Error::EmptyRange(setting.variable_name(variable).to_owned()));
        }
        if range != self.model.range(variable) {
            self.model.ranges.insert(variable, range);
            self.compiled = None;
        }
        Ok(())
    }

    /// Answers [`Goal::Welfare`], [`Goal::Feasible`] or [`Goal::AtLeast`] within the ranges and the floors. The
    /// objective and the starting deal are those of `options`.
    pub fn solve(&mut self, goal: &Goal, options: &Options) -> Result<Answer, Error> {
        let start = Instant::now();
        error::check_goal(goal)?;
        let config = Config::default();
        let run = Run::new(options, &config, strategy::solve);
        let mut answer = answer(goal, self.find(goal, &run).verdict, &run);
        answer.stats.elapsed = start.elapsed();
        Ok(answer)
    }

    /// Answers `goal`, with a proof if `run` writes one.
    pub(crate) fn find(&mut self, goal: &Goal, run: &Run) -> Finding {
        if *goal != Goal::Feasible {
            return self.find_by(Measure::Objective(run.options.objective.clone()), goal, run);
        }
        // Along lines nearly all values are equally nontrivial, so welfare is by far the better guide to a deal.
        let setting = self.model.setting;
        let sloped = setting.variables().filter(|&variable| self.model.has_slopes(variable)).count();
        if FEW_SLOPES * sloped > setting.variables().len() && !run.is_proving() && self.model.bonuses.is_empty() {
            let finding = self.find_by(Measure::Objective(Objective::default()), goal, run);
            if finding.verdict != Verdict::None {
                return finding;
            }
        }
        self.find_by(Measure::Nontriviality, goal, run)
    }

    fn find_by(&mut self, measure: Measure, goal: &Goal, run: &Run) -> Finding {
        let setting = self.model.setting;
        let is_coarse = coarse::is_needed(setting, run);
        let proving = run.is_proving() && (is_coarse || setting.classify().steps().is_err());
        if (&measure, proving) != (&self.model.measure, self.model.proving) {
            self.model.measure = measure;
            self.model.proving = proving;
            self.compiled = None;
        }
        let known = self.known_deal(run.options);
        let query = verdict::query(goal, run.options, known.as_ref().map(|known| &known.value));
        let solved = match query.floor {
            Target::Infinite => Solved::nothing(run.log()),
            _ if is_coarse => coarse::solve(&self.model, &query, run).map(|values| self.least_equivalent(values)),
            _ => self.search(&query, run),
        };
        let found = solved.incumbent.filter(|found| known.as_ref().is_none_or(|known| found.is_better_than(known)));
        let incumbent = found.map(|found| found.map(|values| verdict::deal(setting, values))).or(known);
        verdict::finding(goal, &query, Solved { incumbent, refuted: solved.refuted, log: solved.log, work: 0 }, run)
    }

    /// The better of the starting deal and doing nothing, as far as the ranges and the floors allow them.
    fn known_deal(&self, options: &Options) -> Option<Solution<Deal>> {
        let (model, setting) = (&self.model, self.model.setting);
        let is_allowed = |deal: &Deal| {
            model.ranges.iter().all(|(&variable, range)| range.contains(&deal.outcome()[variable]))
                && model.floors.iter().all(|(agent, floor)| deal.utilities()[agent.index()] >= *floor)
        };
        let zero = Some(Deal::zero(setting)).filter(is_allowed).map(|deal| (Rational::ZERO, deal));
        let start = options.starting_deal(setting).filter(is_allowed).map(|deal| {
            let worths = setting.variables().map(|variable| model.worth(variable, &deal.outcome()[variable], Side::At));
            (worths.sum(), deal)
        });
        let (value, deal) = zero.into_iter().chain(start).max_by(|a, b| a.0.cmp(&b.0))?;
        Some(Solution { point: deal, value, beyond: Beyond::Nothing })
    }

    /// Searches the compiled problem. The solution has a value for each variable of the setting.
    fn search(&mut self, query: &Query, run: &Run) -> Solved<Vec<Rational>> {
        if self.compiled.is_none() {
            self.compiled = Compiled::new(&self.model, run);
        }
        let Some(compiled) = &mut self.compiled else { return Solved::nothing(run.log()) };
        compiled.solve(&self.model, query, run)
    }

    /// The least values that give everybody the same, within the ranges.
    fn least_equivalent(&self, values: Vec<Rational>) -> Vec<Rational> {
        let setting = self.model.setting;
        let least = |(variable, x): (VariableId, Rational)| {
            Some(setting.least_equivalent(variable, &x)).filter(|x| self.model.range(variable).contains(x)).unwrap_or(x)
        };
        setting.variables().zip(values).map(least).collect()
    }
}

pub(crate) fn answer(goal: &Goal, verdict: Verdict, run: &Run) -> Answer {
    let mut answer = Answer::new(goal.clone(), run.options.objective.clone(), Method::Exact, verdict);
    answer.stats.counts = run.counts();
    answer
}
