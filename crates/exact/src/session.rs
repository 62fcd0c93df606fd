//! A setting that is asked one question after another.

use std::collections::BTreeSet;
use std::time::Instant;

use concessions_formats::proof::Lines;
use concessions_model::flat::{Flat, Links, Role};
use concessions_model::lower::Lowered;
use concessions_model::{AgentId, Answer, Deal, Domain, Goal, Method, Options, Rational, Setting, VariableId, Verdict};

use crate::compile::{Measure, Model, Range};
use crate::error::{self, Error};
use crate::instance::{Instance, Values};
use crate::problem::{Beyond, Solution};
use crate::query::Solved;
use crate::run::{Config, Run};
use crate::strategy;
use crate::target::Target;
use crate::verdict::{self, Finding};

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
    instance: Instance<'a>,
    /// What the instance's setting stands for, unless its answers are wanted as they are.
    lowered: Option<Lowered<'a>>,
    /// Whether the ranges are a part of a larger search, so that a known deal counts wherever it lies.
    is_part: bool,
    /// Deals that miss this need not be found, even if they are the best. Only a part has one.
    aim: Target,
}

impl<'a> Session<'a> {
    /// A session with the setting's own ranges, in which every agent's floor is its reserve. It refuses curves
    /// that bend, except on whole variables with few values.
    pub fn new(setting: &'a Setting) -> Result<Self, Error> {
        let lowered = setting.lowered(Links::Both)?;
        let flat = Flat::new(lowered.setting, Links::Needed)?;
        error::check_straight(&flat)?;
        Ok(Self { lowered: Some(lowered), ..Self::on(flat) })
    }

    pub(crate) fn on(flat: Flat<'a>) -> Self {
        Self { instance: Instance::new(Model::new(flat)), lowered: None, is_part: false, aim: Target::Any }
    }

    pub(crate) fn on_part(model: Model<'a>, aim: Target) -> Self {
        Self { instance: Instance::new(model), lowered: None, is_part: true, aim }
    }

    pub(crate) fn flat(&self) -> &Flat<'a> {
        &self.instance.model().flat
    }

    /// From now on `agent` must have at least this utility. If it has a veto, a floor below its reserve counts as
    /// that, since it would refuse.
    pub fn set_floor(&mut self, agent: AgentId, floor: Rational) {
        let floor = floor - self.flat().constant(agent);
        let floor = self.flat().floor(agent).into_iter().fold(floor, |floor, reserve| floor.max(reserve.clone()));
        self.instance.set_floor(agent, floor);
    }

    /// From now on `variable` takes only the values from `min` to `max` that the setting allows. It fails, and
    /// changes nothing, if there are none.
    pub fn set_range(&mut self, variable: VariableId, min: Rational, max: Option<Rational>) -> Result<(), Error> {
        let setting = self.flat().setting();
        let (min, max) = (min.max(Rational::ZERO), max.into_iter().chain(self.flat().max(variable).cloned()).min());
        let (min, max) = match setting.domain(variable) {
            Domain::Whole => (Some(min.ceil()), max.map(|max| max.floor())),
            Domain::Breakpoints if setting.keeps_to_breakpoints(variable) => {
                (setting.breakpoints(variable).into_iter().find(|x| *x >= min), max)
            }
            Domain::Breakpoints | Domain::Continuous => (Some(min), max),
        };
        let range = min.map(|min| Range { min, max, is_open: false }).filter(|range| range.contains(&range.min));
        let range = range.ok_or_else(|| Error::EmptyRange(setting.variable_name(variable).to_owned()))?;
        self.instance.set_range(variable, range);
        Ok(())
    }

    /// Answers [`Goal::Welfare`], [`Goal::Feasible`] or [`Goal::AtLeast`] within the ranges and the floors. The
    /// objective and the starting deal are those of `options`.
    pub fn solve(&mut self, goal: &Goal, options: &Options) -> Result<Answer, Error> {
        let start = Instant::now();
        error::check_goal(goal)?;
        let config = Config::default();
        let own = self.lowered.map(|lowered| lowered.options(options));
        let run = Run::new(own.as_ref().unwrap_or(options), &config, strategy::solve);
        let answer = answer(goal, self.find(goal, &run)?.verdict, &run);
        let mut answer = self.lowered.iter().fold(answer, |answer, lowered| lowered.answer(answer, options));
        answer.stats.elapsed = start.elapsed();
        Ok(answer)
    }

    /// Answers `goal`, with a proof if `run` writes one.
    pub(crate) fn find(&mut self, goal: &Goal, run: &Run) -> Result<Finding, Error> {
        if *goal != Goal::Feasible {
            return self.find_by(Measure::of(&run.options.objective, self.flat()), verdict::target(goal), goal, run);
        }
        let setting = self.flat().setting();
        let welfare = Measure::of(&setting.real_welfare(), self.flat());
        let Some(baseline) = setting.baseline() else {
            return if run.is_proving() {
                self.find_any(goal, run)
            } else {
                self.find_by(welfare, Some(Target::Any), goal, run)
            };
        };
        if self.is_guided_by_welfare() && !run.is_proving() {
            let better =
                Target::above(baseline.utilities(setting).into_iter().take(setting.real_agents().count()).sum());
            let finding = self.find_by(welfare, Some(better), goal, run)?;
            if finding.verdict != Verdict::None {
                return Ok(finding);
            }
        }
        if self.cares_for_totals() { self.find_nontrivial_with_totals(run) } else { self.find_nontrivial(run) }
    }

    fn cares_for_totals(&self) -> bool {
        let setting = self.flat().setting();
        setting.totals().any(|total| setting.is_used(total))
    }

    /// Along lines nearly all values are equally nontrivial, so there welfare is by far the better guide to any deal.
    fn is_guided_by_welfare(&self) -> bool {
        let sloped = self.flat().quantities().filter(|&variable| self.instance.model().has_slopes(variable)).count();
        self.flat().setting().baseline().is_none()
            || self.cares_for_totals()
            || FEW_SLOPES * sloped > self.flat().quantities().len()
    }

    /// Answers `goal` with a proof. That of the verdict `None` for the best welfare lacks the form of its claim, which
    /// [`find_any`](Self::find_any) gives.
    pub(crate) fn prove(&mut self, goal: &Goal, run: &Run) -> Result<Finding, Error> {
        // A yes is its own proof, so any guide may lead to one.
        if *goal == Goal::Feasible
            && self.is_guided_by_welfare()
            && let yes @ Finding { verdict: Verdict::Found(_), .. } = self.find(goal, run)?
        {
            return Ok(Finding { opening: Lines::default(), ..yes });
        }
        self.find(goal, &run.proving())
    }

    /// Whether any outcome is feasible, in the way that a proof asks it.
    pub(crate) fn find_any(&mut self, goal: &Goal, run: &Run) -> Result<Finding, Error> {
        self.find_by(Measure::of_row(None, self.flat()), Some(Target::at_least(Rational::ZERO)), goal, run)
    }

    fn find_nontrivial(&mut self, run: &Run) -> Result<Finding, Error> {
        self.find_by(Measure::Nontriviality, Some(Target::above(Rational::ZERO)), &Goal::Feasible, run)
    }

    /// A total that lies below its sum would pass for a change, so here it is tied to it on both sides.
    fn find_nontrivial_with_totals(&mut self, run: &Run) -> Result<Finding, Error> {
        let (model, setting) = (self.instance.model(), self.flat().setting());
        let tied = Model { flat: Flat::new(setting, Links::Both)?, ..model.clone() };
        let mut tied = Self { instance: Instance::new(tied), lowered: None, is_part: self.is_part, aim: Target::Any };
        let finding = tied.find_nontrivial(run)?;
        if finding.verdict.deal().is_some_and(|deal| deal.outcome().is_trivial(setting)) {
            // Only the two quantities of a total with no least value can change while the total does not.
            let split =
                tied.flat().quantities().find(|&quantity| matches!(tied.flat().role(quantity), Role::Below(..)));
            return Err(Error::NeedsMin(tied.flat().name(split.expect("other totals are tied exactly")).to_owned()));
        }
        Ok(finding)
    }

    /// The best value of `measure`, or with a `target` any that meets it.
    fn find_by(&mut self, measure: Measure, target: Option<Target>, goal: &Goal, run: &Run) -> Result<Finding, Error> {
        self.instance.aim(measure, run);
        let start = run.options.starting_deal(self.flat().setting()).and_then(|deal| self.allowed(deal));
        let values = start.as_ref().map(|start| self.flat().values_at(start.point.outcome()));
        let ranges = &self.instance.model().ranges;
        let values = values.filter(|values| ranges.iter().all(|(id, range)| range.contains(&values[id.index()])));
        let baseline = Deal::baseline(self.flat().setting()).and_then(|deal| self.allowed(deal));
        let known = baseline.into_iter().chain(start).max_by(|a, b| a.value.cmp(&b.value));
        let mut query = verdict::query(goal, target, run.options);
        query.floor = query.floor.max(self.aim.clone());
        if let Some(known) = &known {
            query.floor = query.target_after(known);
        }
        let solved = match query.floor {
            Target::Infinite => Solved::nothing(run.log()),
            _ => self.instance.solve(&query, values.as_deref(), run)?,
        };
        let found = solved.incumbent.map(|found| self.real(found));
        let incumbent = found.filter(|found| query.prefers(found, known.as_ref())).or(known);
        let solved = Solved { incumbent, refuted: solved.refuted, log: solved.log, work: 0 };
        let mut finding = verdict::finding(self.flat(), goal, &query, solved, run);
        if run.is_proving() {
            let cells = |variable| {
                let starts = self.instance.model().cell_starts(variable);
                // A stretch can start at the last value of a cell, where the line to the next cell bends up.
                let lasts = starts.iter().skip(1).map(|next| next - Rational::ONE);
                let all = starts.iter().cloned().chain(lasts).chain(run.log().cell_starts(variable));
                all.collect::<BTreeSet<_>>().into_iter().collect()
            };
            finding.opening = self.flat().opening_of_proof(cells);
        }
        Ok(finding)
    }

    /// `deal` with its measure, if the ranges and the floors allow it.
    fn allowed(&self, deal: Deal) -> Option<Solution<Deal>> {
        let model = self.instance.model();
        let sum = |agent: AgentId| &deal.utilities()[agent.index()] - model.flat.constant(agent);
        let is_inside = || model.ranges.iter().all(|(&variable, range)| range.contains(&deal.outcome()[variable]));
        let is_allowed =
            (self.is_part || is_inside()) && model.floors.iter().all(|(&agent, floor)| sum(agent) >= *floor);
        is_allowed.then(|| Solution { value: self.measure(&deal), point: deal, beyond: Beyond::Nothing })
    }

    fn measure(&self, deal: &Deal) -> Rational {
        let Model { flat, measure, .. } = self.instance.model();
        let Measure::Weighted { weights, .. } = measure else {
            return i32::from(!deal.outcome().is_trivial(flat.setting())).into();
        };
        let nonzero = weights.iter().zip(deal.utilities()).filter(|(_, utility)| !utility.is_zero());
        nonzero.map(|(weight, utility)| weight * utility).sum()
    }

    /// The deal of a solution. It is worth more than the solution if that leaves a total short of its sum.
    fn real(&self, solution: Solution<Values>) -> Solution<Deal> {
        let setting = self.flat().setting();
        let Model { flat, ranges, .. } = self.instance.model();
        // The ranges of a part bind only its search, so its deal may be lowered into another part.
        let least = |variable| ranges.get(&variable).filter(|_| !self.is_part).map(|range| &range.min);
        let deal = |values| flat.deal(flat.lowered(values, least)).expect("every solution is checked when it is found");
        let mut real = solution.map(deal);
        if setting.totals().len() > 0 && self.instance.model().measure != Measure::Nontriviality {
            real.value = self.measure(&real.point);
            if matches!(&real.beyond, Beyond::Limit(limit) if *limit <= real.value) {
                real.beyond = Beyond::Nothing;
            }
        }
        real
    }
}

pub(crate) fn answer(goal: &Goal, verdict: Verdict, run: &Run) -> Answer {
    let mut answer = Answer::new(goal.clone(), run.options.objective.clone(), Method::Exact, verdict);
    answer.stats.counts = run.counts();
    answer
}
