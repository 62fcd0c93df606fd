//! The dynamic program as a step of a proof. The checker runs it again, so the step gives only its order.

use concessions_formats::proof::Step;
use concessions_model::Rational;

use super::plane::Plane;
use crate::problem::{LevelId, OBJECTIVE, Problem, Source};
use crate::proof_log::{Lemmas, ProofLog, Restatement, place_of};
use crate::search::Search;

/// The proof that no solution meets the target of `search`. `order` has each variable's first level, in the order in
/// which they were freed.
pub(super) fn write(search: &Search, plane: &Plane, order: &[LevelId]) -> ProofLog {
    let (problem, log) = (search.problem, search.run.log());
    if !log.is_recording() {
        return log;
    }
    let need = plane.fixed_target(problem, &search.target());
    let is_plain = !problem.hides_pieces && problem.rows.iter().all(|row| !matches!(row.source, Source::Sum(_)));
    if is_plain {
        return table(problem, plane, need, order, Lemmas::new(problem, log));
    }
    let restatement = Restatement::new(problem, &[], log);
    let renamed = restatement.renamed(problem).expect("a proof is being written");
    table(&renamed, plane, need, order, restatement.finish())
}

/// The totals, by the plane's mix, would have to reach `need`.
fn table(problem: &Problem, plane: &Plane, need: i128, order: &[LevelId], mut lemmas: Lemmas) -> ProofLog {
    let axes = [0, 1].map(|axis| {
        let row = &problem.rows[plane.rows[axis]];
        match row.source {
            Source::Agent(number) | Source::Derived(number) => {
                (number, &plane.unit * Rational::from(plane.mix[axis]) / &row.unit)
            }
            // The objective is no row of a proof, so it is stated that its entries add up to what is needed.
            _ => (lemmas.restate_row(problem, OBJECTIVE, -(Rational::from(need) * &plane.unit)), Rational::ZERO),
        }
    });
    lemmas.log.step(Step::Frontier, |fields| {
        axes.iter().for_each(|(number, _)| _ = fields.index(number.index()));
        axes.iter().for_each(|(_, weight)| _ = fields.number(weight));
        for (quantity, x) in order.iter().map(|&level| place_of(problem, level)) {
            fields.index(quantity).and_number(x);
        }
    });
    lemmas.log
}
