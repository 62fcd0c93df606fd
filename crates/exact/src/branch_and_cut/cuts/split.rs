//! From a proposed cut to a true one.
//!
//! A sum of whole columns is at most some number, or at least the next. On each side of that split, weights on rows give
//! a sum that no solution takes below 0. Whatever coefficients the cut has, it holds with the least constant that keeps
//! it above both sums throughout the domain. So an error of the floats can only weaken it.

use concessions_model::Rational;

use super::aggregation::{Relaxation, TIGHT};
use super::rounding::Proposal;
use crate::branch_and_cut::program::{Citation, ColumnId, Row, SMALL, Side};
use crate::branch_and_cut::simplex::power_of_two;
use crate::branch_and_cut::weighing::{self, Sum};
use crate::proof_log::{Effect, Lemmas};

/// The largest coefficient of a cut is about this, unless small whole numbers will do.
const GRID: f64 = (1u64 << 44) as f64;
/// A coefficient below this share of the largest is left out.
const NEGLIGIBLE: f64 = 1e-8;
/// For whole numbers, the least coefficient is tried as each number up to this, and the largest may be `SMALL`.
const MOST_MULTIPLE: usize = 12;
/// No weighted sum may be larger, so that the cut can be taken from it.
const ROOM: f64 = (1u128 << 124) as f64;

/// The row of `proposal`, if the point still breaks that. `lemmas` gets its proof, and `sums` are room to work in.
pub(super) fn derive(proposal: &Proposal, at: &Relaxation, sums: &mut [Sum; 2], lemmas: &mut Lemmas) -> Option<Row> {
    let Relaxation { program, domain, point, .. } = at;
    let Proposal { split, floor, sides, .. } = proposal;
    let split_size = Row::new(split.clone(), None, &program.columns).size + floor.abs() as f64;
    let sizes = sides.iter().flat_map(|(on_split, on_rows)| {
        on_rows.iter().map(|&(row, weight)| (weight, program.rows[row].size)).chain([(*on_split, split_size)])
    });
    let scale = weighing::scale_for(sizes);
    let on_split = [0, 1].map(|side| (sides[side].0 * scale) as i128);
    let on_rows = [0, 1].map(|side| weighing::rounded(program, &sides[side].1, scale));

    // The cut's coefficients are whole multiples of `unit`, in the scale of the weights.
    let (float_unit, mut terms) = coefficients(proposal, at);
    let size = Row::new(terms.clone(), None, &program.columns).size * float_unit * scale;
    let unit = Some((float_unit * scale).round() as i128).filter(|&unit| unit > 0 && size < ROOM)?;
    for (side, sum) in sums.iter_mut().enumerate() {
        sum.clear();
        on_rows[side].iter().for_each(|&(row, weight)| sum.add_row(&program.rows[row], weight));
        sum.add_terms(split, if side == 0 { -on_split[0] } else { on_split[1] });
        sum.constant += if side == 0 { on_split[0] * floor } else { -on_split[1] * (floor + 1) };
        sum.add_terms(&terms, -unit);
    }
    cover_long_columns(&mut terms, unit, at, sums)?;
    let excess = sums[0].greatest(domain)?.max(sums[1].greatest(domain)?);

    // Where all columns are whole, the proof rounds the constant down.
    let is_whole = terms.iter().all(|&(column, _)| program.columns[column].is_whole);
    let constant = excess.div_euclid(unit) + i128::from(!is_whole && excess.rem_euclid(unit) > 0);
    let mut row = Row::new(terms, Some(Side { value: -constant, citation: Citation::None }), &program.columns);
    if row.lower() - row.value_at(point) <= TIGHT * row.norm || row.size > ROOM / SMALL {
        return None;
    }

    let number =
        lemmas.state_exactly(program.problem, constant.into(), program.by_levels(&row.terms), |lemmas, broken| {
            let write_side = |side: usize, split, lemmas: &mut Lemmas| {
                let stated = [(broken, unit.into()), (split, on_split[side].into())];
                program.write_weights(Effect::Refutes, 0, &on_rows[side], &stated, &mut lemmas.log);
            };
            let (constant, terms) = (Rational::from(-floor - 1), program.by_levels(split));
            let above =
                lemmas.state_exactly(program.problem, constant, terms, |lemmas, below| write_side(0, below, lemmas));
            write_side(1, above, lemmas);
        });
    row.least = Some(Side { value: -constant, citation: Citation::Lemma(number, Rational::ONE) });
    Some(row)
}

/// A unit, and the proposal's coefficients in it, in order.
fn coefficients(proposal: &Proposal, at: &Relaxation) -> (f64, Vec<(ColumnId, i64)>) {
    let largest = proposal.terms.iter().map(|(_, coefficient)| coefficient.abs()).fold(0.0, f64::max);
    let terms = || proposal.terms.iter().filter(|(_, coefficient)| coefficient.abs() > NEGLIGIBLE * largest);
    let least = terms().map(|(_, coefficient)| coefficient.abs()).fold(largest, f64::min);
    let measures = |unit: &f64| {
        let is_near_whole = |multiple: f64| (multiple - multiple.round()).abs() < TIGHT;
        largest <= SMALL * unit && terms().all(|(_, coefficient)| is_near_whole(coefficient / unit))
    };
    let is_whole = terms().all(|&(column, _)| at.program.columns[column].is_whole && at.is_short(column));
    let small = (1..=MOST_MULTIPLE).map(|multiple| least / multiple as f64).filter(|_| is_whole).find(measures);
    let unit = small.unwrap_or_else(|| power_of_two(largest) / GRID);
    let mut rounded: Vec<_> = terms().map(|&(column, value)| (column, (value / unit).round() as i64)).collect();
    rounded.sort_unstable();
    (unit, rounded)
}

/// Raises the cut's coefficient on each long column on which one of `sums`, each a side less the cut, still rises.
fn cover_long_columns(
    terms: &mut Vec<(ColumnId, i64)>,
    unit: i128,
    at: &Relaxation,
    sums: &mut [Sum; 2],
) -> Option<()> {
    for side in 0..2 {
        let rising: Vec<_> = sums[side].terms().filter(|&(column, rise)| rise > 0 && !at.is_short(column)).collect();
        for (column, rise) in rising {
            let more = Some((rise - 1) / unit + 1).filter(|&more| more < GRID as i128)? as i64;
            sums.iter_mut().for_each(|sum| sum.add_terms(&[(column, more)], -unit));
            match terms.binary_search_by_key(&column, |&(other, _)| other) {
                Ok(place) => terms[place].1 += more,
                Err(place) => terms.insert(place, (column, more)),
            }
        }
    }
    terms.retain(|&(_, entry)| entry != 0);
    Some(())
}
