//! The guess: floats straight from the curves, on grids that are refined where the weighted curves peak.

use concessions_model::{Curve, Rational, Stop};

use super::grid::{self, Grid};
use crate::form::Axis;
use crate::form::Form;
use crate::form::Row;
use crate::program::float::{Bounds, Floats, Guess};
use crate::program::{Status, Stopped, poll};

/// Rounding can make peaks wander where a weighted curve is level. After this many refinements, exact arithmetic goes on.
const MOST_REFINEMENTS: usize = 40;
const AXES_BETWEEN_POLLS: usize = 16;

impl Form<'_> {
    /// HiGHS's guess, with the `grids` that it is on. They span their axes at the start.
    pub(super) fn guess(&self, grids: &mut [Grid], stop: &Stop) -> Result<Guess, Stopped> {
        let objective: Vec<_> = self.objective.iter().map(Rational::to_f64).collect();
        let mut floats = self.floats(grids, &objective, stop)?;
        let mut guess = Guess::new(&floats);
        let mut refinements = 0;
        loop {
            let has_new_rows = guess.improve(&floats, stop)?;
            grid::take_places(grids, &guess.basis);
            let may_refine = guess.status == Status::Optimal && refinements < MOST_REFINEMENTS;
            if may_refine && self.refine(grids, &objective, &guess.duals, stop)? {
                refinements += 1;
                floats = self.floats(grids, &objective, stop)?;
                guess.basis.columns = grid::places(grids);
            } else if !has_new_rows {
                return Ok(guess);
            }
        }
    }

    fn floats(&self, grids: &[Grid], objective: &[f64], stop: &Stop) -> Result<Floats, Stopped> {
        let entries = self.axes.iter().zip(grids).map(|(axis, grid)| axis.terms.len() * grid.places.len()).sum();
        let mut floats = Floats::new(self.rows.iter().map(bounds).collect(), entries);
        let mut utilities = Vec::new();
        for (index, (axis, grid)) in self.axes.iter().zip(grids).enumerate() {
            if index % AXES_BETWEEN_POLLS == AXES_BETWEEN_POLLS - 1 {
                poll(stop)?;
            }
            utilities.clear();
            utilities.resize(axis.terms.len(), 0.0);
            grid.cells().for_each(|cell| self.add_column(axis, cell, objective, &mut utilities, &mut floats));
        }
        Ok(floats)
    }

    /// Adds the column of a cell. `utilities` are those of the axis's terms at its start, and are moved on to its end.
    fn add_column(
        &self,
        axis: &Axis,
        (from, to): (usize, usize),
        objective: &[f64],
        utilities: &mut [f64],
        floats: &mut Floats,
    ) {
        let end = axis.breakpoints.get(to).map(Rational::to_f64);
        let mut cost = 0.0;
        let mut is_useful = false;
        for (term, utility) in axis.terms.iter().zip(utilities) {
            let gain = match end {
                Some(end) => {
                    let point = axis.point_at(&term.curve, to);
                    let next = point.map_or_else(|| term.curve.approximate(end), |point| point.utility.to_f64());
                    next - std::mem::replace(utility, next)
                }
                None => slope(axis, &term.curve, from),
            };
            let row = term.agent.index();
            cost += objective[row] * gain;
            is_useful |= gain > 0.0;
            if let Row::Bounded { cap, .. } = &self.rows[row] {
                is_useful |= gain < 0.0 && cap.is_some();
                floats.add_entry(row, gain);
            }
        }
        // A concession from which nobody gains is not offered, even where it would do no harm to the objective.
        if !is_useful {
            floats.drop_entries();
        }
        floats.end_column(cost, Bounds::up_to(if end.is_some() { 1.0 } else { f64::INFINITY }));
    }

    /// Refines each grid that lacks the peak of its weighted curves, and says whether any did.
    fn refine(&self, grids: &mut [Grid], objective: &[f64], duals: &[f64], stop: &Stop) -> Result<bool, Stopped> {
        let mut is_refined = false;
        for (axis, grid) in self.axes.iter().zip(grids).filter(|(axis, grid)| !grid.is_complete(axis)) {
            poll(stop)?;
            let weighted_slope = |segment| -> f64 {
                let rows = axis.terms.iter().map(|term| (term.agent.index(), &term.curve));
                rows.map(|(row, curve)| (objective[row] + duals[row]) * slope(axis, curve, segment)).sum()
            };
            is_refined |= grid.refine(axis, axis.peak(|segment| weighted_slope(segment) > 0.0));
        }
        Ok(is_refined)
    }
}

fn slope(axis: &Axis, curve: &Curve, segment: usize) -> f64 {
    let (rise, run) = axis.straight_slope(curve, segment);
    rise.to_f64() / run.to_f64()
}

fn bounds(row: &Row) -> Bounds {
    match row {
        Row::Bounded { floor, cap } => {
            Bounds { lower: floor.to_f64(), upper: cap.as_ref().map_or(f64::INFINITY, |cap| (floor + cap).to_f64()) }
        }
        Row::Free | Row::Mirror => Bounds { lower: f64::NEG_INFINITY, upper: f64::INFINITY },
    }
}
