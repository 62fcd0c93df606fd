//! The conditions for an optimum at one iterate, and the Newton directions that lead towards them.

use concessions_model::Stop;

use super::point::{Layout, Point};
use super::program::{Evaluation, Program};
use super::system::System;
use crate::program::Stopped;

/// A point, with all that follows from it.
pub(super) struct Iterate {
    pub point: Point,
    pub at: Evaluation,
    /// For each column, the Lagrangian's slope plus z less w.
    pub dual_residuals: Vec<f64>,
    /// Each row, less its slack.
    pub primal_residuals: Vec<f64>,
}

impl Iterate {
    /// `at` only lends its memory.
    pub fn new(program: &Program, layout: &Layout, point: Point, mut at: Evaluation) -> Self {
        let Point { primal, dual } = &point;
        program.evaluate(&primal[layout.columns.clone()], &dual[layout.rows.clone()], &mut at);
        let mut dual_residuals: Vec<_> = at.gradient.iter().zip(&dual[1..]).map(|(slope, z)| slope + z).collect();
        layout.capped.iter().zip(&dual[layout.caps.clone()]).for_each(|(&column, w)| dual_residuals[column] -= w);
        let mut primal_residuals = at.rows.clone();
        primal_residuals.iter_mut().zip(&primal[layout.inequalities.clone()]).for_each(|(row, s)| *row -= s);
        Self { point, at, dual_residuals, primal_residuals }
    }

    /// Each residual times its column or its weight in `point`.
    pub fn weighted_residuals(&self, layout: &Layout, point: &Point) -> impl Iterator<Item = f64> {
        let dual = self.dual_residuals.iter().zip(&point.primal[1..]).map(|(residual, x)| residual * x);
        let weights = &point.dual[layout.rows.clone()];
        dual.chain(self.primal_residuals.iter().zip(weights).map(|(residual, weight)| -residual * weight))
    }

    /// Roughly how far the objective is from its best: the duality gap, with what the residuals are worth.
    pub fn gap(&self, layout: &Layout) -> f64 {
        let infeasibility: f64 = self.weighted_residuals(layout, &self.point).map(f64::abs).sum();
        self.point.products().sum::<f64>() + infeasibility
    }

    /// The size of the Lagrangian.
    pub fn weighted_stakes(&self, layout: &Layout) -> f64 {
        let weights = &self.point.dual[layout.rows.clone()];
        self.at.stakes + weights.iter().zip(&self.at.row_sizes).map(|(weight, size)| weight.abs() * size).sum::<f64>()
    }
}

/// The factored system of an iterate.
pub(super) struct Newton<'a> {
    layout: &'a Layout,
    iterate: &'a Iterate,
    system: &'a mut System,
    /// The sum of the pairs' products.
    pub complementarity: f64,
}

/// How a direction changes when τ grows by 1.
pub(super) struct Scaling {
    direction: Point,
    /// What that does to the homogeneous model's equation for the gap. It is positive.
    effect: f64,
}

impl<'a> Newton<'a> {
    pub fn new(layout: &'a Layout, iterate: &'a Iterate, system: &'a mut System, stop: &Stop) -> Result<Self, Stopped> {
        let Iterate { point: Point { primal, dual }, at, .. } = iterate;
        let barrier = |pair: usize| dual[pair] / primal[pair];
        let mut diagonal: Vec<_> = layout.columns.clone().zip(&at.hessian).map(|(pair, h)| h + barrier(pair)).collect();
        layout.capped.iter().zip(layout.caps.clone()).for_each(|(&column, pair)| diagonal[column] += barrier(pair));
        diagonal.extend(layout.inequalities.clone().map(|pair| -primal[pair] / dual[pair]));
        diagonal.resize(layout.columns.len() + layout.rows.len(), -0.0);

        let complementarity: f64 = iterate.point.products().sum();
        let stakes = (at.stakes + complementarity) / layout.rows.len().max(1) as f64;
        // A row must be kept even where its weight is 0.
        let worth = |(weight, size): (&f64, &f64)| weight.abs() + stakes / size.max(f64::MIN_POSITIVE.sqrt());
        let mut worths = primal[layout.columns.clone()].to_vec();
        worths.extend(dual[layout.rows.clone()].iter().zip(&at.row_sizes).map(worth));
        system.factor(&at.jacobian, diagonal, worths, stakes, stop)?;
        Ok(Self { layout, iterate, system, complementarity })
    }

    /// The direction that removes the share `eta` of the residuals, changes each pair's product by its target, and leaves τ.
    pub fn direction(&mut self, eta: f64, targets: &[f64], tolerance: f64) -> Point {
        let layout = self.layout;
        let Iterate { point: Point { primal, dual }, dual_residuals, primal_residuals, .. } = self.iterate;
        let count = layout.columns.len();
        let mut right: Vec<_> = dual_residuals.iter().chain(primal_residuals).map(|residual| eta * residual).collect();
        layout.columns.clone().zip(&mut right).for_each(|(pair, right)| *right += targets[pair] / primal[pair]);
        for (pair, &column) in layout.caps.clone().zip(&layout.capped) {
            right[column] -= targets[pair] / primal[pair];
        }
        for (pair, right) in layout.inequalities.clone().zip(&mut right[count..]) {
            *right -= targets[pair] / dual[pair];
        }
        let solution = self.system.solve(&right, tolerance);

        let mut step = layout.zeros();
        step.primal[layout.columns.clone()].copy_from_slice(&solution[..count]);
        step.dual[layout.rows.clone()].copy_from_slice(&solution[count..]);
        layout.caps.clone().zip(&layout.capped).for_each(|(pair, &column)| step.primal[pair] = -solution[column]);
        for pair in 0..layout.caps.end {
            step.dual[pair] = (targets[pair] - dual[pair] * step.primal[pair]) / primal[pair];
        }
        for pair in layout.inequalities.clone() {
            step.primal[pair] = (targets[pair] - primal[pair] * step.dual[pair]) / dual[pair];
        }
        step
    }

    /// To grow τ is to scale the whole point, and then to undo what that does to the residuals and the products.
    pub fn scaling(&mut self, tolerance: f64) -> Scaling {
        let point = &self.iterate.point;
        let targets: Vec<_> = point.products().map(|product| -2.0 * product).collect();
        let mut direction = self.direction(1.0, &targets, tolerance);
        let effect = self.complementarity + self.iterate.weighted_residuals(self.layout, &direction).sum::<f64>();
        direction.add(1.0, point);
        // But for rounding, concavity makes the effect at least κ.
        Scaling { direction, effect: effect.max(point.dual[0]) }
    }

    /// As [`direction`](Self::direction), with the change in τ that the homogeneous model asks for.
    ///
    /// The products always sum to the weighted residuals, that of the model's equation for the gap among them. So to
    /// linearise this identity stands in for that equation, and subtracts no two large numbers.
    pub fn homogeneous(&mut self, eta: f64, targets: &[f64], scaling: &Scaling, tolerance: f64) -> Point {
        let mut direction = self.direction(eta, targets, tolerance);
        let wanted = targets.iter().sum::<f64>() + eta * self.complementarity;
        let reached: f64 = self.iterate.weighted_residuals(self.layout, &direction).sum();
        direction.add((wanted - reached) / scaling.effect, &scaling.direction);
        direction
    }
}
