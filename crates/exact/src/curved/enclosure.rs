//! Curves that bend, enclosed between two piecewise linear settings.
//!
//! On a grid, such a curve lies between its chords and its tangents. Giving every row the upper of the two makes a
//! setting whose optimum is a bound. Giving it the lower makes one whose deals are real. Both agree with the curve on
//! the grid, so the grid is refined wherever the upper setting puts its best outcome.
//!
//! No grid can close a relative gap on an optimum of 0, since a tangent always leaves a little room. But off
//! the grid the upper lines lie strictly above the curve. So if a row cannot pass its floor even in the upper
//! setting, its curved variables are on their grids in every real deal, and become steps.

use std::collections::BTreeMap;

use concessions_math::lines::Side;
use concessions_model::flat::{Flat, Links};
use concessions_model::{Curve, Goal, Objective, Progress, Rational, Ray, Term, VariableId, Verdict};

use super::bending::{bends, check_ends, few_values, with_implied_ends};
use super::grid::Grid;
use super::standing::Standing;
use crate::compile::{Measure, Model};
use crate::error::{Error, SlopeError};
use crate::instance::{Instance, Values};
use crate::problem::{Beyond, Solution};
use crate::query::{Query, Solved};
use crate::run::Run;
use crate::target::Target;
use crate::verdict;

/// How often grids are extended in search of a bound before a `max` is asked for.
const EXTENSIONS: usize = 64;

/// So many rounds try to prove an optimum of 0 exactly. After them, a negligible bound will do.
const ROUNDS_FOR_ZERO: u64 = 16;

struct Enclosure<'a> {
    standing: Standing<'a>,
    flat: Flat<'a>,
    run: &'a Run<'a>,
    /// What is maximised. Without it, that is nontriviality.
    objective: Option<Objective>,
    grids: Vec<Grid>,
    /// For each variable, whether it is known to be on its grid in every deal.
    discrete: Vec<bool>,
    extensions: usize,
}

pub(super) fn search<'a>(standing: Standing<'a>, run: &'a Run) -> Result<Verdict, Error> {
    let setting = standing.flat.setting();
    let (flat, objective) = match (standing.goal, setting.baseline()) {
        (Goal::Feasible, Some(_)) => (with_implied_ends(&Flat::new(setting, Links::Both)?).into_owned(), None),
        (Goal::Feasible, None) => (standing.flat.clone(), Some(standing.flat.setting().real_welfare())),
        _ => (standing.flat.clone(), Some(run.options.objective.clone())),
    };
    check_ends(&flat)?;
    let outcomes = setting.baseline().into_iter().chain(standing.best.iter().map(|deal| deal.outcome().clone()));
    let known: Vec<_> = outcomes.map(|outcome| flat.values_at(&outcome)).collect();
    let first = |variable: VariableId| Grid::new(&flat, variable, known.iter().map(|at| at[variable.index()].clone()));
    let (mut grids, mut discrete): (Vec<_>, _) =
        (flat.quantities().map(first).collect(), vec![false; flat.quantities().len()]);
    // Lines between the few values of a quantity would only add room that no deal has. But nontriviality needs its lines.
    for variable in flat.quantities().filter(|&variable| objective.is_some() && bends(&flat, variable)) {
        if let Some(values) = few_values(&flat, variable) {
            grids[variable.index()].knots = values;
            discrete[variable.index()] = true;
        }
    }
    Enclosure { standing, flat, run, objective, grids, discrete, extensions: 0 }.search()
}

impl<'a> Enclosure<'a> {
    fn search(&mut self) -> Result<Verdict, Error> {
        let finest_gap = &self.standing.gap / Rational::from(4);
        let mut gap = Rational::new(1, 100);
        for round in 1u64.. {
            let gap_cannot_close =
                self.objective.is_none() || self.standing.value().is_none_or(|value| value.is_zero());
            if round >= 4 && round.is_power_of_two() && gap_cannot_close {
                self.find_discrete()?;
            }
            gap = gap.max(finest_gap.clone());
            let query = self.query(&gap);
            let upper = self.solve_side(Side::Above, &query)?;
            self.learn_from_upper(&upper);
            if let Some(verdict) = self.standing.verdict()? {
                return Ok(verdict);
            }
            let is_wanted =
                |found: &Solution<Values>| query.floor.is_met_by(&found.value) || found.beyond != Beyond::Nothing;
            let Some(promising) = upper.incumbent.filter(is_wanted) else { return Ok(Verdict::None) };
            let changed = self.refine(&promising)?;
            match self.solve_side(Side::Below, &query)?.incumbent {
                // The lower setting caps every curved variable, so its ray keeps to straight lines.
                Some(Solution { point, beyond: Beyond::Ray(rates), .. }) if !query.is_decision() => {
                    if let Ok(from) = self.flat.deal(point) {
                        return Ok(Verdict::Unbounded(Ray::new(from, self.flat.direction(rates))));
                    }
                }
                lower => lower.iter().for_each(|found| self.offer(found)),
            }
            if let Some(verdict) = self.standing.verdict()? {
                return Ok(verdict);
            }
            let is_last = !changed && gap == finest_gap;
            if (is_last || round >= ROUNDS_FOR_ZERO)
                && let Some(verdict) = self.standing.verdict_at_zero()?
            {
                return Ok(verdict);
            }
            if is_last {
                break;
            }
            self.run
                .options
                .report(|| Progress::new(self.standing.value(), self.standing.bound.clone(), self.run.nodes()));
            gap = if changed || finest_gap.is_positive() { gap / Rational::from(16) } else { Rational::ZERO };
        }
        Ok(self.standing.stopped())
    }

    /// What either side is asked.
    fn query(&self, gap: &Rational) -> Query {
        let target = match (self.standing.goal, &self.objective) {
            (Goal::Feasible, None) => Some(Target::above(Rational::ZERO)),
            (Goal::Feasible, Some(_)) => Some(Target::Any),
            (goal, _) => verdict::target(goal),
        };
        let floor = self.standing.value().map_or(Target::Any, Target::at_least);
        target.map_or_else(|| Query { gap: gap.clone(), ..Query::maximise(floor) }, Query::decide)
    }

    fn learn_from_upper(&mut self, upper: &Solved<Values>) {
        if *self.standing.goal != Goal::Feasible && upper.refuted != Target::Infinite {
            let reached = upper.incumbent.as_ref().map(|found| found.value.clone());
            let bound = upper.refuted.value().cloned().max(reached).max(self.standing.value());
            self.standing.bound = self.standing.bound.take().into_iter().chain(bound).min();
        }
        upper.incumbent.iter().for_each(|found| self.offer(found));
    }

    /// Keeps the point of `found` if under the real curves it makes a better deal.
    fn offer(&mut self, found: &Solution<Values>) {
        self.flat.deal(found.point.clone()).into_iter().for_each(|deal| self.standing.offer(deal));
    }

    /// Refines the grids around `promising`, and says whether any changed.
    fn refine(&mut self, promising: &Solution<Values>) -> Result<bool, SlopeError> {
        let mut changed = false;
        // Where the lines meet the curves at every value of an outcome, they promise no more for it than it has.
        let outcome = self.standing.gap.is_zero().then(|| self.flat.outcome(promising.point.clone()).ok()).flatten();
        for (grid, x) in self.grids.iter_mut().zip(outcome.iter().flat_map(|outcome| self.flat.values_at(outcome))) {
            changed |= grid.insert(x);
        }
        for variable in self.flat.quantities().filter(|variable| !self.discrete[variable.index()]) {
            changed |= self.grids[variable.index()].refine(&promising.point[variable.index()]) && outcome.is_none();
        }
        let Beyond::Ray(growing) = &promising.beyond else { return Ok(changed) };
        for (variable, _) in growing {
            if self.grids[variable.index()].extend() {
                changed = true;
                self.extensions += 1;
            }
            if self.extensions > EXTENSIONS * self.grids.len() {
                return Err(concessions_lp::Error::NeedsMax(self.flat.name(*variable).to_owned()).into());
            }
        }
        Ok(changed)
    }

    fn find_discrete(&mut self) -> Result<(), Error> {
        for row in self.flat.rows().filter(|&row| self.flat.floor(row).is_some()) {
            let curved = self.flat.terms_of(row).iter().filter(|term| term.curve.bend() != 0);
            let open: Vec<_> = curved.map(|term| term.variable.index()).filter(|&at| !self.discrete[at]).collect();
            if open.is_empty() || self.run.is_stopped() {
                continue;
            }
            let upper = self.side(Side::Above);
            let query = Query::decide(Target::above(upper.floor(row).cloned().unwrap_or_default()));
            let measure = Measure::of_row(Some(row), &upper);
            if self.solve_model(Model::new(upper), measure, &query)?.refuted <= query.floor {
                open.into_iter().for_each(|at| self.discrete[at] = true);
            }
        }
        Ok(())
    }

    fn solve_side(&self, side: Side, query: &Query) -> Result<Solved<Values>, Error> {
        let flat = self.side(side);
        let measure = self.objective.as_ref().map_or(Measure::Nontriviality, |objective| Measure::of(objective, &flat));
        let bonuses = flat.quantities().map(|variable| self.bonus(variable, &measure, side)).collect();
        let witnesses =
            if self.objective.is_none() && side == Side::Above { self.witnesses() } else { BTreeMap::new() };
        self.solve_model(Model { bonuses, witnesses, ..Model::new(flat) }, measure, query)
    }

    /// Off the grid, lines can have a curve's value of the baseline where the curve has not. So wherever an agent's curve
    /// bends, the upper setting counts any move from the baseline as a change.
    fn witnesses(&self) -> BTreeMap<VariableId, (Curve, Rational)> {
        let Some(baseline) = self.flat.setting().baseline() else { return BTreeMap::new() };
        let is_needed = |(variable, _): &(VariableId, Rational)| {
            !self.discrete[variable.index()]
                && self.flat.against_baseline(*variable).any(|(curve, _)| curve.bend() != 0)
        };
        let values = self.flat.quantities().zip(self.flat.values_at(&baseline));
        values.filter(is_needed).map(|(variable, x)| (variable, (Curve::line(Rational::ONE), x))).collect()
    }

    fn solve_model(&self, model: Model, measure: Measure, query: &Query) -> Result<Solved<Values>, Error> {
        let mut instance = Instance::new(model);
        instance.aim(measure, self.run);
        let start = self.standing.best.as_ref().map(|deal| self.flat.values_at(deal.outcome()));
        instance.solve(query, start.as_deref(), self.run)
    }

    /// Where parabolas on one variable cancel in the objective, as in a payment, their straight lines do not.
    /// This takes the difference out again: a chord minus the tangents, for the x² that cancels.
    fn bonus(&self, variable: VariableId, measure: &Measure, side: Side) -> Curve {
        let bend = |sign: i64| -> Rational {
            let Measure::Weighted { weights, .. } = measure else { return Rational::ZERO };
            let weighted = |term: &Term| {
                Some(term.curve.curvature().filter(|b| b.signum() == sign)?.abs() * &weights[term.agent.index()])
            };
            self.flat.terms_on(variable).filter_map(weighted).sum()
        };
        let cancelled = bend(1).min(bend(-1)) * Rational::from(if side == Side::Above { -2 } else { 2 });
        let tent = |cell: &[Rational]| {
            let half = (&cell[1] - &cell[0]) / Rational::from(2);
            [(&cell[0] + &half, &cancelled * &half * &half), (cell[1].clone(), Rational::ZERO)]
        };
        let cells = self.grids[variable.index()].knots.windows(2);
        let cells = cells.filter(|_| !cancelled.is_zero() && !self.discrete[variable.index()]);
        Curve::linear(cells.flat_map(tent)).expect("a grid increases from 0")
    }

    /// The flat form with every curve that bends replaced by straight lines on `side` of it.
    fn side(&self, side: Side) -> Flat<'a> {
        let curve = |Term { variable, curve, .. }: &Term| {
            let knots = &self.grids[variable.index()].knots;
            if self.discrete[variable.index()] {
                let steps = Curve::steps(knots.iter().map(|x| (x, curve.figure(x, side))));
                (Rational::ZERO, steps.expect("a grid increases from 0"))
            } else if curve.bend() == 0 {
                (Rational::ZERO, curve.clone())
            } else {
                curve.lines(knots, side)
            }
        };
        let end = |variable: VariableId| self.grids[variable.index()].knots.last().filter(|_| side == Side::Below);
        self.flat.with_curves(curve, |variable| self.flat.max(variable).or(end(variable)).cloned())
    }
}
