//! One iteration of the dual simplex method: the steepest edge leaves, and a ratio test with Harris's tolerance and with
//! bound flipping finds what enters.

use super::sparse::Vector;
use super::state::{Breakpoint, Place, Simplex, State, Status, Workspace, add_column};
use crate::run::Meter;

/// A variable may pass a bound by this much, and by this share of its value.
const PRIMAL_TOLERANCE: f64 = 1e-9;
const RELATIVE_TOLERANCE: f64 = 1e-12;
/// A reduced cost may have the wrong sign by this much.
const DUAL_TOLERANCE: f64 = 1e-11;
/// No smaller entry is a pivot.
const LEAST_PIVOT: f64 = 1e-9;
/// The ratio test stops short of its best step to have a pivot of this share of the largest that it passed.
const STABLE_SHARE: f64 = 1e-3;
/// The pivot as found from its row and from its column may differ by this share.
const AGREEMENT: f64 = 1e-7;
const LEAST_NORM: f64 = 1e-4;

pub(super) enum Pivoted {
    Moved,
    /// Nothing was done, and the basis must be factorised afresh.
    Inaccurate,
    Ended(Status),
}

impl Simplex {
    pub(super) fn pivot(&mut self, meter: &mut Meter) -> Pivoted {
        let Some(place) = self.choose_leaving(meter) else { return Pivoted::Ended(Status::Optimal) };
        let excess = self.excess(self.state.basis[place] as usize);
        self.space.direction = excess.signum();
        let mut work = 200 + self.state.places.len() / 8 + self.find_inverse_row(place) + self.find_pivot_row();
        let Some((flips, entering)) = self.ratio_test(excess.abs()) else {
            meter.spend(work);
            return Pivoted::Ended(Status::Infeasible);
        };

        self.space.column.clear();
        add_column(&self.scaled, &self.factor, entering, 1.0, &mut self.space.column);
        work += 3 * self.factor.solve(&mut self.space.column) + 10 * self.space.breakpoints.len();
        let pivot = self.space.column.get(place);
        let agrees = (pivot - self.space.pivot_row.get(entering)).abs() <= AGREEMENT * pivot.abs();
        if !agrees && self.factor.updates() > 0 {
            return Pivoted::Inaccurate;
        }
        if pivot.abs() < LEAST_PIVOT / 2.0 || !pivot.is_finite() {
            return Pivoted::Ended(Status::Unfinished);
        }

        work += self.flip(flips) + self.update_norms(place, entering);
        self.exchange(place, entering);
        meter.spend(work);
        Pivoted::Moved
    }

    /// How far the variable lies above its upper bound, or less than 0 below its lower.
    #[inline]
    fn excess(&self, variable: usize) -> f64 {
        excess(self.state.values[variable], self.lowers[variable], self.uppers[variable])
    }

    #[inline]
    pub(super) fn measure_infeasibility(&mut self, place: usize) {
        let excess = self.excess(self.state.basis[place] as usize);
        self.space.infeasibilities.set(place, excess * excess);
    }

    fn choose_leaving(&self, meter: &mut Meter) -> Option<usize> {
        let (mut best, mut steepest, mut count) = (None, 0.0, 0);
        self.space.infeasibilities.each(|place, infeasibility| {
            let norm = self.state.norms[self.state.basis[place] as usize];
            if infeasibility > steepest * norm {
                best = Some(place);
                steepest = infeasibility / norm;
            }
            count += 1;
        });
        meter.spend(2 * count);
        best
    }

    pub(super) fn find_inverse_row(&mut self, place: usize) -> usize {
        self.space.inverse_row.clear();
        self.space.inverse_row.set(place, 1.0);
        self.factor.solve_transposed(&mut self.space.inverse_row)
    }

    fn find_pivot_row(&mut self) -> usize {
        let Workspace { inverse_row, pivot_row, .. } = &mut self.space;
        pivot_row.clear();
        let mut work = 0;
        inverse_row.each(|step, multiple| {
            let row = self.factor.rows[step] as usize;
            pivot_row.set(self.scaled.width() + row, -multiple);
            work += 2 + self.scaled.by_row.add_line(row, multiple, pivot_row);
        });
        4 * work
    }

    /// How many of the breakpoints flip to their other bound, and the variable that enters. The dual objective rises by
    /// `slope` for each unit of step, and by less after each flip. `None` if it rises for ever.
    fn ratio_test(&mut self, mut slope: f64) -> Option<(usize, usize)> {
        let Workspace { pivot_row, breakpoints, direction, shortfall, .. } = &mut self.space;
        let State { places, reduced_costs, .. } = &self.state;
        breakpoints.clear();
        pivot_row.each(|variable, entry| {
            let sign = match places[variable] {
                Place::Basic => return,
                Place::Lower => 1.0,
                Place::Upper => -1.0,
            };
            let size = sign * *direction * entry;
            if size > LEAST_PIVOT && self.lowers[variable] < self.uppers[variable] {
                breakpoints.push(Breakpoint { variable, size, step: (sign * reduced_costs[variable]).max(0.0) / size });
            }
        });
        let range = |v: usize| if self.is_artificial[v] { f64::INFINITY } else { self.uppers[v] - self.lowers[v] };

        // Breakpoints are passed in groups that Harris's tolerance cannot tell apart.
        let mut passed = 0;
        let mut stablest: Option<(usize, Breakpoint)> = None;
        while passed < breakpoints.len() {
            let count = gather_group(&mut breakpoints[passed..], passed > 0);
            let group = &breakpoints[passed..passed + count];
            let largest = *group.iter().max_by(|a, b| a.size.total_cmp(&b.size))?;
            if stablest.is_none_or(|(_, earlier)| largest.size >= STABLE_SHARE * earlier.size.min(1.0)) {
                stablest = Some((passed, largest));
            }
            slope -= group.iter().map(|point| point.size * range(point.variable)).sum::<f64>();
            if slope <= PRIMAL_TOLERANCE {
                return stablest.map(|(flips, point)| (flips, point.variable));
            }
            if passed == 0 {
                breakpoints[count..].sort_unstable_by(|a, b| a.step.total_cmp(&b.step));
            }
            passed += count;
        }
        *shortfall = slope;
        None
    }

    /// Moves the first `count` breakpoints to their other bounds. Returns the work done.
    fn flip(&mut self, count: usize) -> usize {
        if count == 0 {
            return 0;
        }
        let State { places, values, reduced_costs, objective, .. } = &mut self.state;
        let Workspace { other: sum, breakpoints, longest_step, .. } = &mut self.space;
        sum.clear();
        let mut work = 0;
        for &Breakpoint { variable, .. } in &breakpoints[..count] {
            let was_lower = places[variable] == Place::Lower;
            places[variable] = if was_lower { Place::Upper } else { Place::Lower };
            let bound = if was_lower { self.uppers[variable] } else { self.lowers[variable] };
            let change = bound - std::mem::replace(&mut values[variable], bound);
            *objective += reduced_costs[variable] * change;
            *longest_step = longest_step.max(change.abs());
            work += add_column(&self.scaled, &self.factor, variable, change, sum);
        }
        work += self.factor.solve(sum);
        let Workspace { other: sum, infeasibilities, .. } = &mut self.space;
        move_basics(&mut self.state, sum, 1.0, [&self.lowers, &self.uppers], infeasibilities);
        2 * work
    }

    /// Forrest and Goldfarb's update of the steepest edges. Returns the work done.
    fn update_norms(&mut self, place: usize, entering: usize) -> usize {
        let Workspace { inverse_row, column, other: products, .. } = &mut self.space;
        let State { basis, norms, .. } = &mut self.state;
        products.clear();
        let mut norm = 0.0;
        inverse_row.each(|step, value| {
            products.set(step, value);
            norm += value * value;
        });
        let work = self.factor.solve(products);
        let inverse_pivot = column.get(place).recip();
        column.each(|other, entry| {
            let (ratio, old) = (entry * inverse_pivot, &mut norms[basis[other] as usize]);
            *old = (*old + ratio * (ratio * norm - 2.0 * products.get(other))).max(LEAST_NORM);
        });
        norms[entering] = (norm * inverse_pivot * inverse_pivot).max(LEAST_NORM);
        work
    }

    /// Takes the dual and the primal step, and changes the basis.
    fn exchange(&mut self, place: usize, entering: usize) {
        let Workspace { pivot_row, column, infeasibilities, direction, longest_step, .. } = &mut self.space;
        let State { basis, places, values, costs, reduced_costs, objective, .. } = &mut self.state;
        let leaving = basis[place] as usize;

        // A reduced cost that has the wrong sign, within the tolerance, would make the step go backwards.
        if reduced_costs[entering] * *direction * pivot_row.get(entering) < 0.0 {
            costs[entering] -= std::mem::take(&mut reduced_costs[entering]);
        }
        let bound = if *direction > 0.0 { self.uppers[leaving] } else { self.lowers[leaving] };
        let primal_step = (values[leaving] - bound) / column.get(place);
        let dual_step = reduced_costs[entering] / pivot_row.get(entering);
        *objective += reduced_costs[entering] * primal_step;
        *longest_step = longest_step.max(primal_step.abs());
        pivot_row.each(|variable, entry| {
            if places[variable] != Place::Basic {
                reduced_costs[variable] -= dual_step * entry;
            }
        });
        reduced_costs[entering] = 0.0;
        reduced_costs[leaving] = -dual_step;
        places[entering] = Place::Basic;
        places[leaving] = if *direction > 0.0 { Place::Upper } else { Place::Lower };

        move_basics(&mut self.state, column, primal_step, [&self.lowers, &self.uppers], infeasibilities);
        self.state.values[leaving] = bound;
        self.state.values[entering] += primal_step;
        self.state.basis[place] = entering as u32;
        self.factor.update(place, column);
        self.measure_infeasibility(place);
    }
}

#[inline]
fn excess(value: f64, lower: f64, upper: f64) -> f64 {
    let excess = (value - upper).max(0.0) + (value - lower).min(0.0);
    if excess.abs() > PRIMAL_TOLERANCE + RELATIVE_TOLERANCE * value.abs() { excess } else { 0.0 }
}

/// Takes `step` times `column` from the basic variables.
fn move_basics(state: &mut State, column: &Vector, step: f64, bounds: [&[f64]; 2], infeasibilities: &mut Vector) {
    let [lowers, uppers] = bounds;
    column.each(|place, entry| {
        let variable = state.basis[place] as usize;
        state.values[variable] -= step * entry;
        let excess = excess(state.values[variable], lowers[variable], uppers[variable]);
        infeasibilities.set(place, excess * excess);
    });
}

/// Brings to the front the breakpoints that the longest step within the tolerance reaches, and counts them.
fn gather_group(breakpoints: &mut [Breakpoint], is_sorted: bool) -> usize {
    let mut reach = f64::INFINITY;
    let mut seen = 0;
    for point in breakpoints.iter() {
        if is_sorted && point.step > reach {
            break;
        }
        reach = reach.min(point.step + DUAL_TOLERANCE / point.size);
        seen += 1;
    }
    let mut count = 0;
    for index in 0..seen {
        if breakpoints[index].step <= reach {
            breakpoints.swap(count, index);
            count += 1;
        }
    }
    count
}
