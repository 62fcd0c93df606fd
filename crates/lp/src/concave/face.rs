//! What all the best deals share.
//!
//! They all maximise the weighted rows. So each has the same value wherever the weighted curves bend or peak at a corner, and
//! meets each row of positive weight exactly.

use concessions_model::{Curve, Rational, Term};

use super::basis::rank;
use super::deal::{rooms, slopes};
use super::problem::Problem;
use crate::form::{Axis, Row};
use crate::interior::TELLING;
use crate::program::Stopped;

/// The best deals, as far as the solver can tell them. Unless the optimum is exact it rests on floats, so it serves to choose among deals, and proves nothing.
#[derive(Clone, Debug, Default)]
pub struct Face {
    /// For each quantity, whether it has the same value in all of them.
    pub is_held: Vec<bool>,
    /// For each agent, whether it is held to its reserve in all of them.
    pub binds: Vec<bool>,
    /// For each agent, whether all its curves are on quantities that are held, leaving helpers aside.
    pub is_fixed: Vec<bool>,
    /// Whether there is only one.
    pub is_point: bool,
}

impl Face {
    /// The face around the best deal with these `values`, given the `weights` of the rows.
    pub(super) fn new(problem: &Problem, values: &[Rational], weights: &[f64]) -> Result<Self, Stopped> {
        let form = &problem.form;
        let with_objective: Vec<_> =
            weights.iter().zip(&form.objective).map(|(weight, own)| weight + own.to_f64()).collect();
        let mut is_held = vec![true; problem.held.len()];
        for (quantity, axis) in problem.free_axes() {
            is_held[quantity] = is_only_peak(axis, &with_objective, &values[quantity]);
        }
        let is_equation = |row: &Row| matches!(row, Row::Bounded { cap: Some(cap), .. } if cap.is_zero());
        let mut binds: Vec<_> =
            weights.iter().zip(&form.rows).map(|(weight, row)| *weight != 0.0 || is_equation(row)).collect();

        let mut rooms = rooms(problem, values);
        rooms.iter_mut().zip(&is_held).filter(|(_, is_held)| **is_held).for_each(|(room, _)| *room = 0.0);
        let binding = form.flat.rows().filter(|row| binds[row.index()]);
        let rows: Vec<_> = binding.map(|row| slopes(problem, row, values, &rooms)).collect();
        let is_point = rank(&rows, &rooms, problem.stop)? == is_held.iter().filter(|is_held| !**is_held).count();
        binds.truncate(form.flat.setting().agents().len());
        let stays = |term: &Term| is_held[term.variable.index()] || problem.is_helper(term.variable);
        let is_fixed = form.flat.setting().agents().map(|agent| form.flat.terms_of(agent).iter().all(stays)).collect();
        Ok(Self { is_held, binds, is_fixed, is_point })
    }
}

/// Whether the curves on `axis`, which peak at `x` under these `weights`, clearly fall on both sides of it.
fn is_only_peak(axis: &Axis, weights: &[f64], x: &Rational) -> bool {
    let counted = || axis.terms.iter().filter(|term| weights[term.agent.index()] != 0.0);
    let falls = |slope: &dyn Fn(&Curve) -> Rational| {
        let slopes = counted().map(|term| weights[term.agent.index()] * slope(&term.curve).to_f64());
        slopes.map(|slope| slope + TELLING * slope.abs()).sum::<f64>() < 0.0
    };
    let falls_above = || axis.max() == Some(x) || falls(&|curve| curve.slope_above(x));
    let falls_below = || x.is_zero() || falls(&|curve| -curve.slope_below(x));
    counted().any(|term| term.curve.bend() != 0) || falls_above() && falls_below()
}
