//! The exact rounds: solve the program on the grids, check its weights against the whole curves and its point against all
//! the rows, and take in whatever is missing.

use concessions_math::short::rounded_up;
use concessions_model::flat::Flat;
use concessions_model::{Bound, Deal, Options, Rational, Stop, Verdict};

use super::grid::{self, Grid};
use crate::Error;
use crate::finding::{Finding, Weights};
use crate::form::Axis;
use crate::form::Form;
#[cfg(feature = "highs")]
use crate::form::ties_a_quantity;
use crate::form::{Row, unsigned};
use crate::program::{Basis, Place, Prices, Solution, Status, Stopped, poll};

/// In the bound of a stopped run, long terms are rounded up to this many bits, so that their sum stays short.
const BOUND_BITS: i64 = 64;

/// The best deal, or one that reaches `target`, and how many exact programs that took. No curve may bend.
pub(crate) fn search(flat: &Flat, target: Option<&Rational>, options: &Options) -> Result<(Finding, u64), Error> {
    let form = Form::new(flat, &options.objective);
    let mut search = Search::new(&form, &options.stop);
    let finding = match search.run() {
        Ok(Conclusion::Best(deal, duals)) => match target {
            None => (Verdict::Optimal(deal), Some(Weights::with_objective(unsigned(duals)))),
            Some(target) if options.objective.value(&deal) >= *target => (Verdict::Found(deal), None),
            Some(_) => (Verdict::None, Some(Weights::with_objective(unsigned(duals)))),
        },
        Ok(Conclusion::Infeasible(weights)) => {
            (Verdict::None, Some(Weights { has_objective: false, rows: unsigned(weights) }))
        }
        Ok(Conclusion::Unbounded { start, rates }) => (form.unbounded(start, &rates, target)?, None),
        Ok(Conclusion::Fault) => return Err(Error::Internal("an outcome failed its exact check")),
        Err(Stopped) => (stopped(&form, options), None),
    };
    Ok((finding, search.rounds.max(1)))
}

/// The best deal that was known at the start. None beats the best outcome that nobody could refuse.
fn stopped(form: &Form, options: &Options) -> Verdict {
    let setting = form.flat.setting();
    let deals = options.starting_deal(setting).into_iter().chain(Deal::baseline(setting));
    let prices = Prices::new(&form.objective);
    let short = |term: Rational| if term.to_words().is_some() { term } else { rounded_up(&term, BOUND_BITS) };
    let highest: Option<Rational> = form.axes.iter().map(|axis| axis.highest(&prices).map(short)).sum();
    let bound = highest.map_or(Bound::Unknown, |highest| Bound::Value(highest + &form.constant));
    Verdict::Stopped(deals.max_by_key(|deal| options.objective.value(deal)), bound)
}

/// Weights are those of the program's rows, so a row with a cap may have a negative one.
enum Conclusion {
    Best(Deal, Vec<Rational>),
    Infeasible(Vec<Rational>),
    Unbounded {
        start: Vec<Rational>,
        rates: Vec<Rational>,
    },
    /// An outcome that satisfies every row is no deal.
    Fault,
}

struct Search<'a> {
    form: &'a Form<'a>,
    stop: &'a Stop,
    grids: Vec<Grid>,
    /// For each row, whether the exact program has it.
    is_kept: Vec<bool>,
    /// Where each row lies in the latest basis.
    places: Vec<Place>,
    rounds: u64,
}

impl<'a> Search<'a> {
    fn new(form: &'a Form<'a>, stop: &'a Stop) -> Self {
        let grids = form.axes.iter().map(Grid::new).collect();
        let is_kept = form.rows.iter().map(Row::is_bounded).collect();
        Self { form, stop, grids, is_kept, places: vec![Place::Basic; form.rows.len()], rounds: 0 }
    }

    fn run(&mut self) -> Result<Conclusion, Stopped> {
        #[cfg(not(feature = "highs"))]
        let mut status = Status::Failed;
        #[cfg(feature = "highs")]
        let mut status = {
            let guess = self.form.guess(&mut self.grids, self.stop)?;
            self.places = guess.basis.rows;
            if guess.status == Status::Optimal
                && let Some(conclusion) = self.confirm(&guess.is_given)?
            {
                return Ok(conclusion);
            }
            guess.status
        };
        loop {
            self.rounds += 1;
            let program = self.form.program(&self.grids, &self.is_kept, self.stop)?;
            let mut basis = self.basis();
            let solution = program.repair(&mut basis, status, self.stop)?;
            grid::take_places(&mut self.grids, &basis);
            self.places = basis.rows;
            if let Some(conclusion) = self.conclude(solution)? {
                return Ok(conclusion);
            }
            status = Status::Optimal;
        }
    }

    /// Checks a guessed optimum on the least program that holds it. If it is wrong, the program is left with the segments
    /// next to it, and the rows that HiGHS was given.
    #[cfg(feature = "highs")]
    fn confirm(&mut self, is_given: &[bool]) -> Result<Option<Conclusion>, Stopped> {
        self.rounds += 1;
        self.grids.iter_mut().for_each(Grid::narrow);
        for id in self.form.flat.rows() {
            // The check of a deal covers every other row, but knows nothing of a total's own quantity.
            let is_link = ties_a_quantity(self.form.flat, id);
            self.is_kept[id.index()] &= is_link || self.places[id.index()] != Place::Basic;
        }
        let program = self.form.program(&self.grids, &self.is_kept, self.stop)?;
        let mut basis = self.basis();
        let solution = program.check(&mut basis, self.stop)?;
        grid::take_places(&mut self.grids, &basis);
        self.places = basis.rows;
        if let Some(solution) = solution
            && let Some(conclusion) = self.conclude(solution)?
        {
            return Ok(Some(conclusion));
        }
        self.grids.iter_mut().zip(&self.form.axes).for_each(|(grid, axis)| grid.widen(axis));
        self.is_kept.iter_mut().zip(is_given).for_each(|(is_kept, is_given)| *is_kept |= is_given);
        Ok(None)
    }

    fn basis(&self) -> Basis {
        Basis { columns: grid::places(&self.grids), rows: self.places.clone() }
    }

    /// What the program's `solution` shows of the setting. If that is nothing yet, the program has grown.
    fn conclude(&mut self, solution: Solution) -> Result<Option<Conclusion>, Stopped> {
        let form = self.form;
        match solution {
            Solution::Optimal { point, duals, .. } => {
                let values = form.values(&self.grids, &point);
                let weights: Vec<_> = duals.iter().zip(&form.objective).map(|(dual, weight)| dual + weight).collect();
                if self.add_peaks(&weights, is_at_peak)? {
                    return Ok(None);
                }
                match form.flat.deal(values.clone()) {
                    Ok(deal) => Ok(Some(Conclusion::Best(deal, duals))),
                    Err(_) => Ok((!self.keep_broken_rows(&values)?).then_some(Conclusion::Fault)),
                }
            }
            Solution::Infeasible { weights } => {
                let has_grown = self.add_peaks(&weights, |_, _, _| false)?;
                Ok((!has_grown).then_some(Conclusion::Infeasible(weights)))
            }
            Solution::Unbounded { point, direction } => {
                let all: Vec<_> = form.rows.iter().map(Row::is_bounded).collect();
                if self.is_kept != all {
                    self.is_kept = all;
                    return Ok(None);
                }
                let start = form.values(&self.grids, &point);
                Ok(Some(Conclusion::Unbounded { start, rates: form.moves(&self.grids, &direction) }))
            }
        }
    }

    /// Refines each grid that may lack a peak of its curves under `weights`, and says whether any did.
    fn add_peaks(
        &mut self,
        weights: &[Rational],
        has_peak: fn(&Axis, &Grid, &Prices) -> bool,
    ) -> Result<bool, Stopped> {
        let prices = Prices::new(weights);
        let mut has_grown = false;
        for (axis, grid) in self.form.axes.iter().zip(&mut self.grids).filter(|(axis, grid)| !grid.is_complete(axis)) {
            poll(self.stop)?;
            if !has_peak(axis, grid, &prices) {
                has_grown |= grid.refine(axis, axis.peak(|segment| axis.trend(&prices, segment) > 0));
            }
        }
        Ok(has_grown)
    }

    /// Takes in the rows that `values` break, and says whether there were any.
    fn keep_broken_rows(&mut self, values: &[Rational]) -> Result<bool, Stopped> {
        let mut has_grown = false;
        for (id, row) in self.form.flat.rows().zip(&self.form.rows) {
            let (Row::Bounded { floor, cap }, false) = (row, self.is_kept[id.index()]) else { continue };
            poll(self.stop)?;
            let room = self.form.flat.sum(id, values) - floor;
            if room.is_negative() || cap.as_ref().is_some_and(|cap| room > *cap) {
                self.is_kept[id.index()] = true;
                has_grown = true;
            }
        }
        Ok(has_grown)
    }
}

/// Whether the weighted curves peak where an optimal basis leaves the `grid`. They are concave, so the slopes on either
/// side tell. Those of segments that the program has are known from its optimality.
fn is_at_peak(axis: &Axis, grid: &Grid, prices: &Prices) -> bool {
    let cell = grid.open_cell();
    let knot = grid.knots[cell];
    if grid.is_segment(cell) && grid.places[cell] == Place::Basic {
        return true;
    }
    let falls_after = || knot == axis.last_knot || grid.is_segment(cell) || axis.trend(prices, knot) <= 0;
    let rises_before = || knot == 0 || cell > 0 && grid.is_segment(cell - 1) || axis.trend(prices, knot - 1) >= 0;
    falls_after() && rises_before()
}
