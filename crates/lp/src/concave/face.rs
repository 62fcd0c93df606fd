//! What all the best deals share.
//!
//! They all maximise the weighted rows. So each has the same value wherever the weighted curves bend or peak at a corner, and
//! meets each row of positive weight exactly.

use concessions_model::{AgentId, Rational, Term};

use super::basis::rank;
use super::deal::{Place, rooms, slopes};
use super::problem::Problem;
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
    /// The face around the deal with these `values`. `binds` is for each row, and `places` are those of a guess, if any.
    pub(super) fn new(
        problem: &Problem,
        values: &[Rational],
        mut binds: Vec<bool>,
        places: Option<&[Place]>,
    ) -> Result<Self, Stopped> {
        let form = &problem.form;
        let counts = |row: AgentId| binds[row.index()] || form.objective[row.index()].is_positive();
        let mut is_held = vec![true; problem.held.len()];
        for (quantity, axis) in problem.free_axes() {
            let is_at_corner = places.is_some_and(|places| matches!(places[quantity], Place::Knot(_)));
            let bends = axis.terms.iter().any(|term| term.curve.bend() != 0 && counts(term.agent));
            is_held[quantity] = is_at_corner || bends;
        }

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
