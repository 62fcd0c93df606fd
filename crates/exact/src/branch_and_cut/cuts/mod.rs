//! Rows that every solution obeys and the relaxation does not: mixed-integer rounding of sums of rows.
//!
//! The sums are rows of the tableau, which gives Gomory's cuts, and paths through the continuous columns (Marchand and
//! Wolsey). Floats find each cut with the split that justifies it. Integers then work out the constant that makes it true.

mod aggregation;
mod rounding;
mod split;

use super::program::{ColumnId, ConstraintId, Row};
use super::solver::Solver;
use super::weighing::Sum;
use crate::problem::Ids;
use crate::proof_log::Lemmas;
use aggregation::{Aggregation, Relaxation, Terms};
use rounding::{Proposal, round};

/// A basic column gives a cut only if it is this far from a whole number.
const LEAST_FRACTION: f64 = 0.01;
const MOST_TABLEAU_ROWS: usize = 150;
/// The most rows on a path.
const LONGEST_PATH: usize = 6;
/// A round adds this many cuts at the most, or one for every `ROWS_EACH` rows if that is more.
const MOST_CUTS: usize = 80;
const ROWS_EACH: usize = 4;
/// A cut is left out if the cosine of its angle with a deeper one is above this.
const PARALLEL: f64 = 0.9;
/// A cut has at most this many terms, and one more for every `COLUMNS_EACH` columns.
const LONGEST: usize = 100;
const COLUMNS_EACH: usize = 10;

/// Cuts that `point`, the solved relaxation's, breaks. `lemmas` gets their proofs.
pub(super) fn separate(solver: &mut Solver, point: &[f64], lemmas: &mut Lemmas) -> Vec<Row> {
    let Solver { program, domain, simplex, meter, .. } = solver;
    let relaxation = Relaxation::new(program, domain, point);
    let mut aggregation = Aggregation::new(&relaxation);
    let mut spare = Terms::new(point.len());
    let mut proposals = Vec::new();

    for row in Ids::<ConstraintId>::new(ConstraintId::default(), program.first_cut) {
        if !relaxation.is_promising(row) || meter.stopped {
            continue;
        }
        aggregation.start(&[(row, 1.0)]);
        for _ in 0..LONGEST_PATH {
            proposals.extend(round(&aggregation, false, &mut spare, meter));
            if !aggregation.eliminate_furthest() {
                break;
            }
        }
    }

    let promise = |(column, place, norm): (ColumnId, usize, f64)| {
        let fraction = point[column] - point[column].floor();
        let is_fit = program.columns[column].is_whole && fraction.min(1.0 - fraction) >= LEAST_FRACTION;
        is_fit.then(|| (fraction * (1.0 - fraction) / norm, place))
    };
    let mut basics: Vec<(f64, usize)> = simplex.basic_columns().filter_map(promise).collect();
    basics.sort_by(|a, b| b.0.total_cmp(&a.0));
    for &(_, place) in basics.iter().take(MOST_TABLEAU_ROWS) {
        if !meter.stopped {
            aggregation.start(&simplex.tableau_row(place, meter));
            proposals.extend(round(&aggregation, true, &mut spare, meter));
        }
    }

    proposals.retain(|cut| cut.terms.len() <= LONGEST + program.columns.len() / COLUMNS_EACH);
    let chosen = choose(proposals, point.len(), MOST_CUTS.max(program.rows.len() / ROWS_EACH));
    meter.spend(chosen.iter().map(|cut| 2000 + (200 + chosen.len()) * cut.terms.len()).sum());
    let mut sums = [Sum::new(program), Sum::new(program)];
    chosen.iter().filter_map(|cut| split::derive(cut, &relaxation, &mut sums, lemmas)).collect()
}

/// Up to `most` of the deepest proposals, no two of them nearly parallel.
fn choose(mut proposals: Vec<Proposal>, width: usize, most: usize) -> Vec<Proposal> {
    proposals.sort_by(|a, b| b.efficacy.total_cmp(&a.efficacy));
    let mut chosen: Vec<Proposal> = Vec::new();
    let mut dense = vec![0.0; width];
    for proposal in proposals {
        proposal.terms.iter().for_each(|&(column, coefficient)| dense[column] = coefficient / proposal.norm);
        let cosine =
            |other: &Proposal| other.terms.iter().map(|&(c, entry)| entry * dense[c]).sum::<f64>() / other.norm;
        let is_new = chosen.iter().all(|other| cosine(other) <= PARALLEL);
        proposal.terms.iter().for_each(|&(column, _)| dense[column] = 0.0);
        chosen.extend(is_new.then_some(proposal));
        if chosen.len() == most {
            break;
        }
    }
    chosen
}
