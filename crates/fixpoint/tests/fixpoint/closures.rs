//! Theorem 3 for utilities given as closures.

use concessions_fixpoint::model::{AgentId, Options, Outcome, Rational, Setting};
use concessions_fixpoint::{Bracket, Continuous, Error};

use crate::random::{Family, Kind};
use crate::{maximal, number, numbers};

/// The bracket for a setting whose variables all have a `max`, seen only through its utilities.
pub fn bracket_of(setting: &Setting) -> Bracket {
    let utility = |i, x: &[Rational]| {
        setting.terms_of(AgentId::new(i)).iter().map(|term| term.curve.value(&x[term.variable.index()])).sum()
    };
    let problem = Continuous::new(setting.variables().map(|variable| setting.max(variable).unwrap()), utility);
    let bracket = problem.with_round_limit(100).bracket(&Options::default().with_gap(number("1e-4"))).unwrap();
    assert!(Outcome::new(setting, bracket.feasible.clone()).unwrap().is_feasible(setting));
    bracket
}

#[test]
fn the_exact_limit_lies_in_the_bracket() {
    let met = std::cell::Cell::new((0, 0));
    Family { capped: 1.0, ragged: true, ..Family::of(1..=7, &[Kind::Linear]) }.check(300, |setting| {
        let (bracket, exact) = (bracket_of(setting), maximal(setting));
        for variable in setting.variables() {
            let at = variable.index();
            assert!(
                setting.least_equivalent(variable, &bracket.feasible[at]) <= exact[at]
                    && exact[at] <= bracket.upper[at]
            );
        }
        met.set((met.get().0 + u32::from(bracket.met), met.get().1 + 1));
    });
    assert!(met.get().0 * 10 >= met.get().1 * 9, "{met:?}");
}

#[test]
fn a_utility_need_not_be_additive() {
    // Each enjoys only what all the others concede together, with diminishing returns: x = 3x / (1 + x).
    let utility = |i, x: &[Rational]| {
        let least = x.iter().enumerate().filter(|&(j, _)| j != i).map(|(_, x)| x).min().unwrap();
        Rational::from(3) * least / (Rational::ONE + least) - &x[i]
    };
    let bracket = Continuous::new([7, 9, 11], utility).bracket(&Options::default()).unwrap();
    assert!(bracket.met);
    assert_eq!(bracket.feasible, numbers("2 2 2"));
}

#[test]
fn small_change_is_not_taken_for_the_limit() {
    let share = [number("0.999999999999"), Rational::ONE];
    let utility = |i: usize, x: &[Rational]| &share[i] * &x[1 - i] - &x[i];
    let bracket = Continuous::new([1, 1], utility).bracket(&Options::default()).unwrap();
    assert_eq!((bracket.met, bracket.feasible), (false, numbers("0 0")));
}

#[test]
fn a_closure_that_breaks_the_rules_is_refused() {
    let refusal = |caps: [i32; 2], utility: fn(usize, &[Rational]) -> Rational| {
        Continuous::new(caps, utility).bracket(&Options::default()).unwrap_err()
    };
    assert_eq!(refusal([1, -1], |_, _| Rational::ZERO), Error::NegativeCap(1));
    assert_eq!(refusal([1, 1], |_, _| -Rational::ONE), Error::NotMonotone(0));
    assert_eq!(refusal([1, 1], |_, x| -&x[0] * &x[1] - &x[1]), Error::NotMonotone(0));
}
