//! The best deal (Theorem 7), and whether a deal reaches a target.
//!
//! The program on the variables' grids is an inner bound: its solution is a real deal. Its dual weights give
//! an outer bound: no deal beats the sum over variables of the highest weighted utility. The two differ only
//! where a variable peaks off its grid, so the grid is refined there until they are close enough. A grid that
//! holds every breakpoint of piecewise linear curves needs one round.

use concessions_model::{Bound, Deal, Options, Progress, Rational, Ray, Setting, Term, VariableId, Verdict};

use crate::axis::Axis;
use crate::program::{Program, Solution, Stopped};
use crate::{Error, Finding, checked_deal, cone};

/// The round in which quadratic variables that no deal can use are found. Most settings are solved by then.
const PINNING_ROUND: u64 = 16;
/// How often grids are extended in search of a bound before a `max` is asked for.
const EXTENSIONS: u64 = 64;
const AXES_BETWEEN_POLLS: usize = 16;

pub(crate) struct Search<'a> {
    setting: &'a Setting,
    options: &'a Options,
    target: Option<&'a Rational>,
    /// Each agent's weight in the objective.
    objective: Vec<Rational>,
    axes: Vec<Axis<'a>>,
    /// A feasible value for each variable: the best so far.
    values: Vec<Rational>,
    /// The least proven bound so far.
    bound: Option<Rational>,
    pub rounds: u64,
    extensions: u64,
}

impl<'a> Search<'a> {
    pub fn new(setting: &'a Setting, target: Option<&'a Rational>, options: &'a Options) -> Self {
        let objective = setting.agents().map(|agent| options.objective.weight(agent).clone()).collect();
        let axes: Vec<_> = setting.variables().map(|variable| Axis::new(setting, variable)).collect();
        let values = vec![Rational::ZERO; axes.len()];
        Self { setting, options, target, objective, axes, values, bound: None, rounds: 0, extensions: 0 }
    }

    pub fn run(&mut self) -> Result<Finding, Error> {
        loop {
            self.rounds += 1;
            let Ok((solution, widths)) = self.solve_on_grids() else { return self.stopped() };
            let moves = |columns: &[Rational]| {
                let mut values = vec![Rational::ZERO; self.axes.len()];
                for ((variable, width), used) in widths.iter().zip(columns).filter(|(_, used)| !used.is_zero()) {
                    values[variable.index()] += width * used;
                }
                values
            };
            match solution {
                Solution::Unbounded { direction, .. } => return self.unbounded(&moves(&direction)),
                Solution::Infeasible { .. } => return Err(Error::Internal("the default outcome was found infeasible")),
                Solution::Optimal { point, value, duals } => {
                    self.values = moves(&point);
                    if let Some(finding) = self.conclude_or_refine(&value, duals)? {
                        return Ok(finding);
                    }
                }
            }
        }
    }

    fn solve_on_grids(&mut self) -> Result<(Solution, Vec<(VariableId, Rational)>), Stopped> {
        if self.rounds == PINNING_ROUND && self.axes.iter().any(|axis| axis.curved) {
            let pinned = cone::interior(self.setting, &self.options.stop)?.pinned;
            self.axes.iter_mut().filter(|axis| pinned[axis.variable.index()]).for_each(Axis::pin);
        }
        let (mut program, mut widths) = (Program::new(vec![Rational::ZERO; self.objective.len()]), Vec::new());
        for axes in self.axes.chunks(AXES_BETWEEN_POLLS) {
            axes.iter().for_each(|axis| axis.add_columns(&self.objective, &mut program, &mut widths));
            if axes.len() == AXES_BETWEEN_POLLS && self.options.stop.is_due() {
                return Err(Stopped);
            }
        }
        if self.bound.is_none() && self.axes.iter().all(Axis::is_exact) {
            self.bound = program.ceiling();
        }
        Ok((program.solve(&self.options.stop)?, widths))
    }

    /// The relative gap at which the search may end.
    fn gap(&self) -> Rational {
        let curved = self.axes.iter().any(|axis| axis.curved);
        let asked = self.options.gap.clone().filter(Rational::is_positive);
        match (self.target, curved) {
            (None, false) => asked.unwrap_or_default(),
            (None, true) => asked.unwrap_or_else(|| Rational::new(1, 1_000_000_000)),
            (Some(_), false) => Rational::ZERO,
            // The target may be the optimum itself, and the only deal that reaches it may be irrational.
            (Some(_), true) => asked.into_iter().fold(Rational::power_of_two(-100), Rational::min),
        }
    }

    /// Takes the grids' optimal `value` and its `duals`.
    fn conclude_or_refine(&mut self, value: &Rational, duals: Vec<Rational>) -> Result<Option<Finding>, Error> {
        if self.target.is_some_and(|target| value >= target) {
            return Ok(Some((Verdict::Found(self.deal()?), None)));
        }
        let allowed = self.gap() * value;
        let negligible = &allowed / Rational::from(2 * self.axes.len() + 1);
        let weights: Vec<_> = self.objective.iter().zip(&duals).map(|(weight, dual)| weight + dual).collect();
        let (mut shortfalls, mut endless) = (Vec::new(), None);
        for axis in self.axes.iter_mut().filter(|axis| !axis.is_exact()) {
            if self.options.stop.is_due() {
                return self.stopped().map(Some);
            }
            let Some(peak) = axis.peak(&weights) else {
                axis.extend();
                endless = Some(axis.variable);
                continue;
            };
            let shortfall = rounded_up(&axis.shortfall(&weights, &peak));
            if shortfall > negligible {
                axis.refine(&peak);
            }
            shortfalls.push(shortfall);
        }
        if let Some(variable) = endless {
            self.extensions += 1;
            let name = self.setting.variable_name(variable);
            return if self.extensions < EXTENSIONS { Ok(None) } else { Err(Error::NeedsMax(name.to_owned())) };
        }
        let shortfall: Rational = shortfalls.iter().sum();
        let bound = value + &shortfall;
        if self.target.is_some_and(|target| bound < *target) {
            return Ok(Some((Verdict::None, Some(duals))));
        }
        if shortfall <= allowed {
            return Ok(Some((self.verdict(bound)?, Some(duals))));
        }
        self.bound = self.bound.take().into_iter().chain([bound]).min();
        self.options.report(|| Progress::new(Some(value.clone()), self.bound.clone(), self.rounds));
        Ok(None)
    }

    /// The verdict once the current deal is as close to `bound` as the gap asks.
    fn verdict(&self, bound: Rational) -> Result<Verdict, Error> {
        let deal = self.deal()?;
        let value = self.options.objective.value(&deal);
        match self.target {
            Some(target) if value >= *target => Ok(Verdict::Found(deal)),
            None if value == bound => Ok(Verdict::Optimal(deal)),
            None if self.options.gap.as_ref().is_some_and(|gap| !gap.is_positive()) => Err(Error::NeedsGap),
            _ => Ok(Verdict::WithinGap(deal, Bound::Value(bound))),
        }
    }

    /// The program's best deal so far, or the starting deal if that is better.
    fn deal(&self) -> Result<Deal, Error> {
        let (deal, objective) = (checked_deal(self.setting, self.values.clone())?, &self.options.objective);
        let start = self.options.starting_deal(self.setting);
        Ok(start.filter(|start| objective.value(start) > objective.value(&deal)).unwrap_or(deal))
    }

    /// A concave curve lies above the line through 0 that has its last slope. So where the last slopes suit
    /// everybody in some direction, every multiple of that direction is a deal.
    fn unbounded(&self, rates: &[Rational]) -> Result<Finding, Error> {
        let growing = || self.axes.iter().zip(rates).filter(|(_, rate)| !rate.is_zero());
        let change = |term: &Term| {
            let index = term.variable.index();
            term.curve.slope_above(self.axes[index].end()) * &rates[index]
        };
        let changes: Vec<Rational> =
            self.setting.agents().map(|agent| self.setting.terms_of(agent).iter().map(change).sum()).collect();
        let gain: Rational = changes.iter().zip(&self.objective).map(|(change, weight)| change * weight).sum();
        let limited = growing().any(|(axis, rate)| rate.is_negative() || self.setting.max(axis.variable).is_some());
        if limited || !gain.is_positive() || changes.iter().any(Rational::is_negative) {
            return Err(Error::Internal("a direction failed its exact check"));
        }
        let at = |length: Rational| checked_deal(self.setting, rates.iter().map(|rate| rate * &length).collect());
        if let Some(target) = self.target {
            return Ok((Verdict::Found(at(target.max(&Rational::ZERO) / gain)?), None));
        }
        let from = at(growing().map(|(axis, rate)| axis.end() / rate).max().unwrap_or_default())?;
        let direction = growing().map(|(axis, rate)| (axis.variable, rate.clone())).collect();
        Ok((Verdict::Unbounded(Ray::new(from, direction)), None))
    }

    /// The best deal so far. Failing a better bound, none beats the best outcome that nobody could refuse.
    fn stopped(&self) -> Result<Finding, Error> {
        let highest = |axis: &Axis| Some(axis.value(&self.objective, &axis.peak(&self.objective)?));
        let bound = self.bound.clone().or_else(|| self.axes.iter().map(highest).sum());
        Ok((Verdict::Stopped(Some(self.deal()?), bound.map_or(Bound::Unknown, Bound::Value)), None))
    }
}

/// A number of about 20 bits at or just above `number`, so that a long sum of such stays short.
fn rounded_up(number: &Rational) -> Rational {
    let unit = Rational::power_of_two(number.magnitude() - 20);
    (number / &unit).ceil() * unit
}
