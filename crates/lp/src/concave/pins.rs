//! Quantities that have one value in every deal (facial reduction).
//!
//! Weights prove a bound only if some deal leaves room in every row that bends. Take a deal, and the directions from it in
//! which the tangents of the tight rows do not fall. A curve falls below its tangent at once. So if a tight row can gain in no
//! such direction, the quantities on which it bends are pinned. So is any quantity that no direction moves.

use concessions_model::flat::Flat;
use concessions_model::{AgentId, Rational, Stop, Term};

use crate::program::{Program, Range, Stopped, poll};

/// Marks the quantities that equal `values` in every deal, given that those which `is_pinned` do. The values are a deal's.
///
/// Returns a direction in which no tangent of a tight row falls, and those of each that bends on an unpinned quantity rise.
/// There is none if no such row is left.
pub(crate) fn pin(
    flat: &Flat,
    values: &[Rational],
    is_pinned: &mut [bool],
    stop: &Stop,
) -> Result<Option<Vec<Rational>>, Stopped> {
    // An irrational sum is not known to equal its floor.
    let is_exact = |term: &Term| term.curve.is_rational() || values[term.variable.index()].is_zero();
    let is_at_floor = |row: AgentId| flat.floor(row).is_some_and(|floor| flat.sum(row, values) == *floor);
    let tight: Vec<_> =
        flat.rows().filter(|&row| flat.terms_of(row).iter().all(is_exact) && is_at_floor(row)).collect();
    loop {
        poll(stop)?;
        let cone = Cone::new(flat, values, is_pinned, &tight);
        if cone.claims.is_empty() {
            return Ok(None);
        }
        // Directions add up and scale, so at the optimum every claim that can be met at all is 1.
        let (mut point, _) = cone.program.solve_bounded(stop)?;
        let met = point.split_off(cone.moves.len());
        if met.iter().all(Rational::is_positive) {
            let mut direction = vec![Rational::ZERO; values.len()];
            cone.moves
                .iter()
                .zip(point)
                .for_each(|(&(quantity, sign), rate)| direction[quantity] += rate * Rational::from(sign));
            return Ok(Some(direction));
        }
        let unmet = cone.claims.iter().zip(&met).filter(|(_, met)| met.is_zero());
        unmet.flat_map(|(quantities, _)| quantities).for_each(|&quantity| is_pinned[quantity] = true);
    }
}

/// The directions from a deal, as a program. Its columns are the moves, and then the claims.
struct Cone {
    program: Program,
    /// A quantity, and 1 for up or -1 for down.
    moves: Vec<(usize, i64)>,
    /// For each claim that a row gains or that a quantity moves, the quantities that are pinned if it cannot be met.
    claims: Vec<Vec<usize>>,
}

impl Cone {
    fn new(flat: &Flat, values: &[Rational], is_pinned: &[bool], tight: &[AgentId]) -> Self {
        let is_free = |term: &&Term| !is_pinned[term.variable.index()];
        let is_upright = |term: &Term| term.curve.starts_upright() && values[term.variable.index()].is_zero();
        // A root at 0 outweighs any line, so its row holds nothing back for as long as that quantity can move.
        let mut is_kept = vec![false; flat.rows().len()];
        tight.iter().for_each(|&row| is_kept[row.index()] = !flat.terms_of(row).iter().filter(is_free).any(is_upright));
        let has_root = |quantity| flat.terms_on(quantity).filter(is_free).any(is_upright);
        let rooted: Vec<_> = flat.quantities().filter(|&quantity| has_root(quantity)).collect();

        // After the flat form's rows comes one for each quantity with a root, which says how far it moves.
        let mut program = Program::new(vec![Rational::ZERO; is_kept.len() + rooted.len()]);
        let mut moves = Vec::new();
        for quantity in flat.quantities().filter(|quantity| !is_pinned[quantity.index()]) {
            let x = &values[quantity.index()];
            let terms = flat.terms_on(quantity).filter(|term| is_kept[term.agent.index()]);
            if flat.max(quantity) != Some(x) {
                let own_row = rooted.binary_search(&quantity).ok().map(|place| (is_kept.len() + place, Rational::ONE));
                let slopes = terms.clone().map(|term| (term.agent.index(), term.curve.slope_above(x)));
                program.add_column(Rational::ZERO, Range::Unlimited, slopes.chain(own_row));
                moves.push((quantity.index(), 1));
            }
            if x.is_positive() {
                let slopes = terms.map(|term| (term.agent.index(), -term.curve.slope_below(x)));
                program.add_column(Rational::ZERO, Range::Unlimited, slopes);
                moves.push((quantity.index(), -1));
            }
        }

        let bent_in = |row: AgentId| {
            let bent = flat.terms_of(row).iter().filter(is_free).filter(|term| term.curve.bend() != 0);
            (row.index(), bent.map(|term| term.variable.index()).collect::<Vec<_>>())
        };
        let of_rows = tight.iter().copied().filter(|row| is_kept[row.index()]).map(bent_in);
        let of_roots =
            rooted.iter().enumerate().map(|(place, quantity)| (is_kept.len() + place, vec![quantity.index()]));
        let mut claims = Vec::new();
        for (row, quantities) in of_rows.chain(of_roots).filter(|(_, quantities)| !quantities.is_empty()) {
            program.add_column(Rational::ONE, Range::Unit, [(row, -Rational::ONE)]);
            claims.push(quantities);
        }
        Self { program, moves, claims }
    }
}
