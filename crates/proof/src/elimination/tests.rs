//! Random steps, of which the accepted ones must never exclude a feasible outcome.

use seeds::Dice;

use super::*;
use crate::samples::{self, deals, grid};

/// A move that is short enough to have a chance of passing no breakpoint.
fn fall(dice: &mut Dice, proof: &Elimination, variable: usize) -> Move {
    let (to, rate) = match &proof.bounds[variable] {
        Supremum::Finite { value, .. } => (value - Rational::new(dice.within(1, 3), 2), None),
        Supremum::Infinite => (dice.within(2, 5).into(), Some(dice.within(1, 2).into())),
    };
    Move { variable: VariableId::new(variable), to, rate }
}

fn plain(dice: &mut Dice) -> Setting {
    let size = 2 + usize::from(dice.below(4) == 0);
    samples::setting(dice, size, true, |dice, own| (dice.within(0, 2) * if own { -1 } else { 1 }).into())
}

/// Two agents with a total, and perhaps reserves, a limit, whole numbers or no veto.
fn joint(dice: &mut Dice) -> Setting {
    let (mut builder, sign) = (Setting::builder(), if dice.below(3) == 0 { -1 } else { 1 });
    for (own, other) in [("x", "y"), ("y", "x")] {
        let mut agent = builder.agent(own);
        agent.controls_with(own, (dice.below(2) == 0).then(|| Rational::new(dice.within(4, 6), 2)));
        agent.linear(own, [(1, -dice.within(2, 3))]).steps(other, [(dice.within(1, 3), dice.within(0, 2))]);
        agent.linear("sum", [(2, sign * dice.within(0, 2))]).reserve(dice.within(-3, 1)).veto(dice.below(8) > 0);
        if dice.below(4) == 0 {
            agent.whole(own);
        }
        builder.total("sum").weight(own, sign * dice.within(1, 2));
    }
    match (dice.below(4), sign) {
        (0, 1) => _ = builder.total("sum").min(dice.within(1, 4)),
        (0, _) => _ = builder.total("sum").max(-dice.within(1, 4)),
        _ => {}
    }
    builder.build().unwrap()
}

/// Tries random steps on `count` settings, of which enough joint slides of each kind must be accepted.
fn try_random_steps(count: usize, setting: fn(&mut Dice) -> Setting) {
    let (mut dice, mut slides) = (Dice::new(1), [0; 2]);
    for _ in 0..seeds::scaled(count) {
        let setting = setting(&mut dice);
        let deals = deals(&setting, &grid());
        let mut proof = Elimination::new(&setting, Claim::Infeasible).unwrap();
        let size = proof.bounds.len();
        for _ in 0..40 {
            if dice.below(20) == 0 {
                proof.eliminate(AgentId::new(dice.below(size)));
                continue;
            }
            let (first, count) = (dice.below(size), size - usize::from(dice.below(12) == 0));
            let moves: Vec<_> = (0..count).map(|k| fall(&mut dice, &proof, (first + k) % size)).collect();
            let infinite = moves[0].rate.is_some();
            let together = moves.len() > 1;
            slides[usize::from(infinite)] += u32::from(proof.slide(moves).is_ok() && together);
            proof.places.fill(None);
        }
        for deal in &deals {
            let values = deal.outcome().values().iter().chain(deal.totals());
            let within = values.zip(&proof.bounds).all(|(x, bound)| is_within(&x.abs(), bound));
            assert!(within && proof.end().is_err(), "{deal:?} is outside {:?} in {setting:?}", proof.bounds);
        }
    }
    assert!(slides.iter().all(|&accepted| accepted > 10), "too few joint slides were accepted: {slides:?}");
}

#[test]
fn no_accepted_step_excludes_a_feasible_outcome() {
    try_random_steps(1500, plain);
}

#[test]
fn nor_does_one_with_totals_and_reserves() {
    try_random_steps(1500, joint);
}
