//! The best deal (Theorem 7), and whether a deal reaches a target.
//!
//! The program on the variables' grids is an inner bound: its solution is a real deal. Its dual weights give
//! an outer bound: no deal beats the sum over variables of the highest weighted utility. The two differ only
//! where a variable peaks off its grid, so the grid is refined there until they are close enough. A grid that
//! holds every breakpoint of piecewise linear curves needs one round. If the program has no solution, the weights
//! that show this play the same part.

use concessions_math::short::rounded_up;
use concessions_model::flat::Flat;
use concessions_model::{Bound, Deal, Options, Progress, Rational, Ray, Term, VariableId, Verdict};

use crate::axis::Axis;
use crate::finding::{Finding, Weights, checked_deal};
use crate::program::{Program, Solution, Stopped};
use crate::short::{gap_for_curves, near_enough};
use crate::{Error, cone};

/// The round in which quadratic variables that no deal can use are found. Most settings are solved by then.
const PINNING_ROUND: u64 = 16;
/// How often grids are extended in search of a bound before a `max` is asked for.
const EXTENSIONS: u64 = 64;
/// Outside plain settings, no grid may settle a question, such as whether two parabolas touch. It is given up after
/// this many rounds.
const MOST_ROUNDS: u64 = 80;
/// Shortfalls are rounded up to this many bits, so that their sum stays short.
const SHORTFALL_BITS: i64 = 20;
const AXES_BETWEEN_POLLS: usize = 16;

struct Search<'a> {
    flat: &'a Flat<'a>,
    options: &'a Options,
    target: Option<&'a Rational>,
    /// Each row's weight in the objective.
    objective: Vec<Rational>,
    /// The objective when every quantity is 0.
    constant: Rational,
    is_plain: bool,
    axes: Vec<Axis<'a>>,
    /// A feasible value for each quantity: the best so far.
    values: Option<Vec<Rational>>,
    /// The least proven bound so far.
    bound: Option<Rational>,
    rounds: u64,
    extensions: u64,
}

/// The best deal, or one that reaches `target`, and how many rounds that took.
pub(crate) fn search(flat: &Flat, target: Option<&Rational>, options: &Options) -> Result<(Finding, u64), Error> {
    if !flat.is_curved() {
        return crate::lines::search(flat, target, options);
    }
    let mut search = Search::new(flat, target, options);
    Ok((search.run()?, search.rounds))
}

impl<'a> Search<'a> {
    fn new(flat: &'a Flat, target: Option<&'a Rational>, options: &'a Options) -> Self {
        let (objective, constant) = flat.weights(&options.objective);
        let mut axes: Vec<_> = flat.quantities().map(|quantity| Axis::new(flat, quantity)).collect();
        let values = Deal::baseline(flat.setting()).map(|deal| flat.values_at(deal.outcome()));
        axes.iter_mut().zip(values.iter().flatten()).for_each(|(axis, x)| axis.include(x));
        let is_plain = flat.setting().classify().plain().is_ok();
        Self {
            flat,
            options,
            target,
            objective,
            constant,
            is_plain,
            axes,
            values,
            bound: None,
            rounds: 0,
            extensions: 0,
        }
    }

    fn run(&mut self) -> Result<Finding, Error> {
        loop {
            self.rounds += 1;
            if self.rounds > MOST_ROUNDS && !self.is_plain {
                return self.stopped();
            }
            let Ok((solution, widths)) = self.solve_on_grids() else { return self.stopped() };
            let moves = |columns: &[Rational]| {
                let mut values = vec![Rational::ZERO; self.axes.len()];
                for ((variable, width), used) in widths.iter().zip(columns).filter(|(_, used)| !used.is_zero()) {
                    values[variable.index()] += width * used;
                }
                values
            };
            let finding = match solution {
                Solution::Unbounded { point, direction } => Some(self.unbounded(moves(&point), &moves(&direction))?),
                Solution::Infeasible { weights } => self.refute_or_refine(weights)?,
                Solution::Optimal { point, value, duals } => {
                    self.values = Some(moves(&point));
                    self.conclude_or_refine(&(value + &self.constant), duals)?
                }
            };
            if let Some(finding) = finding {
                return Ok(finding);
            }
        }
    }

    fn solve_on_grids(&mut self) -> Result<(Solution, Vec<(VariableId, Rational)>), Stopped> {
        if self.rounds == PINNING_ROUND && self.is_plain && self.axes.iter().any(|axis| axis.curved) {
            let pinned = cone::interior(self.flat, &self.options.stop)?.pinned;
            self.axes.iter_mut().filter(|axis| pinned[axis.variable.index()]).for_each(Axis::pin);
        }
        let constants = self.flat.rows().map(|row| self.flat.floor(row).map_or(Rational::ZERO, |floor| -floor));
        let (mut program, mut widths) = (Program::new(constants.collect()), Vec::new());
        for axes in self.axes.chunks(AXES_BETWEEN_POLLS) {
            axes.iter().for_each(|axis| axis.add_columns(self.flat, &self.objective, &mut program, &mut widths));
            if axes.len() == AXES_BETWEEN_POLLS && self.options.stop.is_due() {
                return Err(Stopped);
            }
        }
        if self.bound.is_none() && self.axes.iter().all(Axis::is_exact) {
            self.bound = program.ceiling().map(|ceiling| ceiling + &self.constant);
        }
        Ok((program.solve(&self.options.stop)?, widths))
    }

    /// The relative gap at which the search may end.
    fn gap(&self) -> Rational {
        let curved = self.axes.iter().any(|axis| axis.curved);
        let asked = self.options.gap.clone().filter(Rational::is_positive);
        match (self.target, curved) {
            (None, false) => asked.unwrap_or_default(),
            (None, true) => gap_for_curves(self.options),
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
        let allowed = self.gap() * value.abs();
        let negligible = &allowed / Rational::from(2 * self.axes.len() + 1);
        let weights: Vec<_> = self.objective.iter().zip(&duals).map(|(weight, dual)| weight + dual).collect();
        let shortfall = match self.refine(&weights, &negligible)? {
            Shortfall::AtMost(shortfall) => shortfall,
            Shortfall::Endless => return Ok(None),
            Shortfall::Stopped => return self.stopped().map(Some),
        };
        let duals = Weights::with_objective(duals);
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

    /// Takes `weights` under which no point of the grids satisfies the rows.
    fn refute_or_refine(&mut self, weights: Vec<Rational>) -> Result<Option<Finding>, Error> {
        let floors = self.flat.rows().zip(&weights).filter_map(|(row, weight)| Some(self.flat.floor(row)? * weight));
        if self.highest(&weights).is_some_and(|highest| highest < floors.sum()) {
            return Ok(Some((Verdict::None, Some(Weights { has_objective: false, rows: weights }))));
        }
        match self.refine(&weights, &Rational::ZERO)? {
            Shortfall::Stopped => self.stopped().map(Some),
            Shortfall::AtMost(_) | Shortfall::Endless => Ok(None),
        }
    }

    /// The most that the rows can come to under `weights`, unless that has no limit.
    fn highest(&self, weights: &[Rational]) -> Option<Rational> {
        self.axes.iter().map(|axis| Some(axis.value(weights, &axis.peak(weights)?))).sum()
    }

    /// Refines each grid on which the weighted rows stay more than `negligible` below their peak.
    fn refine(&mut self, weights: &[Rational], negligible: &Rational) -> Result<Shortfall, Error> {
        let (mut shortfalls, mut endless) = (Vec::new(), None);
        for axis in self.axes.iter_mut().filter(|axis| !axis.is_exact()) {
            if self.options.stop.is_due() {
                return Ok(Shortfall::Stopped);
            }
            let Some(peak) = axis.peak(weights) else {
                axis.extend();
                endless = Some(axis.variable);
                continue;
            };
            let shortfall = rounded_up(&axis.shortfall(weights, &peak), SHORTFALL_BITS);
            if shortfall > *negligible {
                axis.refine(&peak);
            }
            shortfalls.push(shortfall);
        }
        let Some(variable) = endless else { return Ok(Shortfall::AtMost(shortfalls.iter().sum())) };
        self.extensions += 1;
        if self.extensions < EXTENSIONS {
            Ok(Shortfall::Endless)
        } else {
            Err(Error::NeedsMax(self.flat.name(variable).to_owned()))
        }
    }

    /// The verdict once the current deal is as close to `bound` as the gap asks.
    fn verdict(&self, bound: Rational) -> Result<Verdict, Error> {
        let deal = self.deal()?;
        let value = self.options.objective.value(&deal);
        match self.target {
            Some(target) if value >= *target => Ok(Verdict::Found(deal)),
            Some(_) => Ok(Verdict::WithinGap(deal, Bound::Value(bound))),
            None => near_enough(deal, bound, self.options),
        }
    }

    /// The program's best deal so far, or the starting deal if that is better.
    fn best(&self) -> Result<Option<Deal>, Error> {
        let deal = self.values.clone().map(|values| checked_deal(self.flat, values)).transpose()?;
        let start = self.options.starting_deal(self.flat.setting());
        Ok(start.into_iter().chain(deal).max_by_key(|deal| self.options.objective.value(deal)))
    }

    /// As `best`, once the program has had a solution.
    fn deal(&self) -> Result<Deal, Error> {
        self.best()?.ok_or(Error::Internal("a solution was lost"))
    }

    /// From any value, a concave curve rises at least as its last slope does. So where the last slopes suit every
    /// row in some direction, every step that way from the solution `start` is a deal.
    fn unbounded(&self, mut start: Vec<Rational>, rates: &[Rational]) -> Result<Finding, Error> {
        let flat = self.flat;
        if self.is_plain {
            start.fill(Rational::ZERO);
        }
        let growing = || self.axes.iter().zip(rates).filter(|(_, rate)| !rate.is_zero());
        let change = |term: &Term| {
            let index = term.variable.index();
            term.curve.slope_above(self.axes[index].end()) * &rates[index]
        };
        let changes: Vec<Rational> = flat.rows().map(|row| flat.terms_of(row).iter().map(change).sum()).collect();
        let gain: Rational = changes.iter().zip(&self.objective).map(|(change, weight)| change * weight).sum();
        let limited = growing().any(|(axis, rate)| rate.is_negative() || flat.max(axis.variable).is_some());
        let falls = flat.rows().zip(&changes).any(|(row, change)| change.is_negative() && flat.floor(row).is_some());
        if limited || !gain.is_positive() || falls {
            return Err(Error::Internal("a direction failed its exact check"));
        }
        let at = |length: Rational| {
            checked_deal(flat, start.iter().zip(rates).map(|(x, rate)| x + rate * &length).collect())
        };
        if let Some(target) = self.target {
            let at_start = self.axes.iter().zip(&start).map(|(axis, x)| axis.value(&self.objective, x));
            let lacking = target - at_start.sum::<Rational>() - &self.constant;
            return Ok((Verdict::Found(at(lacking.max(Rational::ZERO) / gain)?), None));
        }
        let from = at(growing().map(|(axis, rate)| axis.end() / rate).max().unwrap_or_default())?;
        let direction = growing().map(|(axis, rate)| (axis.variable, rate.clone())).collect();
        Ok((Verdict::Unbounded(Ray::new(from, flat.direction(direction))), None))
    }

    /// The best deal so far. Failing a better bound, none beats the best outcome that nobody could refuse.
    fn stopped(&self) -> Result<Finding, Error> {
        let bound = self.bound.clone().or_else(|| Some(self.highest(&self.objective)? + &self.constant));
        Ok((Verdict::Stopped(self.best()?, bound.map_or(Bound::Unknown, Bound::Value)), None))
    }
}

/// How far the weighted rows can rise above their best on the grids.
enum Shortfall {
    AtMost(Rational),
    Endless,
    Stopped,
}
