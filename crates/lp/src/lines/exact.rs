//! The exact program on the grids, and the way back from its columns to the quantities.

use concessions_model::{Rational, Stop, Total};

use super::grid::Grid;
use crate::form::{Axis, Form, Row};
use crate::program::{Program, Range, Stopped, poll};

impl Form<'_> {
    /// The program with a column for each cell of the `grids`, in which each quantity starts at its grid's first knot. The
    /// rows that are not kept are left empty.
    pub(super) fn program(&self, grids: &[Grid], is_kept: &[bool], stop: &Stop) -> Result<Program, Stopped> {
        let starts = self.starts(grids);
        let mut constants = vec![Rational::ZERO; self.rows.len()];
        let mut caps = vec![None; self.rows.len()];
        for id in self.flat.rows().filter(|id| is_kept[id.index()]) {
            poll(stop)?;
            if let Row::Bounded { floor, cap } = &self.rows[id.index()] {
                constants[id.index()] = self.flat.sum(id, &starts) - floor;
                caps[id.index()] = cap.clone();
            }
        }
        let mut program = Program::with_caps(constants, caps);
        let mut entries = Vec::new();
        for (axis, grid) in self.axes.iter().zip(grids) {
            for (from, to) in grid.cells() {
                poll(stop)?;
                let range = if to < axis.breakpoints.len() { Range::Unit } else { Range::Unlimited };
                let mut cost = Total::default();
                for term in &axis.terms {
                    let row = term.agent.index();
                    if !is_kept[row] && self.objective[row].is_zero() {
                        continue;
                    }
                    let gain = match range {
                        Range::Unit => axis.value(&term.curve, to) - axis.value(&term.curve, from),
                        Range::Unlimited => term.curve.slope_above(&axis.breakpoints[from]),
                    };
                    cost.add_product(&self.objective[row], &gain);
                    entries.extend(is_kept[row].then_some((row, gain)));
                }
                program.add_column(cost.value(), range, entries.drain(..));
            }
        }
        Ok(program)
    }

    /// The value of each quantity at a `point` of the program on these `grids`.
    pub(super) fn values(&self, grids: &[Grid], point: &[Rational]) -> Vec<Rational> {
        self.starts(grids).into_iter().zip(self.moves(grids, point)).map(|(start, moved)| start + moved).collect()
    }

    /// How far each quantity moves if the columns move by `steps`.
    pub(super) fn moves(&self, grids: &[Grid], steps: &[Rational]) -> Vec<Rational> {
        let mut steps = steps.iter();
        let moved = |(axis, grid): (&Axis, &Grid)| {
            let mut moved = Rational::ZERO;
            for ((from, to), step) in grid.cells().zip(steps.by_ref()).filter(|(_, step)| !step.is_zero()) {
                moved +=
                    axis.breakpoints.get(to).map_or_else(|| step.clone(), |end| (end - &axis.breakpoints[from]) * step);
            }
            moved
        };
        self.axes.iter().zip(grids).map(moved).collect()
    }

    fn starts(&self, grids: &[Grid]) -> Vec<Rational> {
        self.axes.iter().zip(grids).map(|(axis, grid)| axis.breakpoints[grid.knots[0]].clone()).collect()
    }
}
