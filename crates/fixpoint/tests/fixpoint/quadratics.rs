//! Theorem 3 for quadratic curves.

use std::cell::Cell;

use concessions_fixpoint::model::{Bound, Goal, Options, Rational, Verdict};
use concessions_fixpoint::{Error, Interval, Rounds, solve};

use crate::closures::bracket_of;
use crate::random::{Family, Kind};
use crate::slopes::assert_ray;
use crate::{maximal, number, numbers, small, verdict};

const FOLLOWER: &str = r#""y": Linear([(1, -1)]), "x": Linear([(1, 1)])"#;

#[test]
fn brackets_overlap_those_of_the_closure() {
    let (closed, unclosed) = (Cell::new(0), Cell::new(0));
    let kinds = &[Kind::Quadratic, Kind::Quadratic, Kind::Linear, Kind::Steps];
    Family { capped: 1.0, ..Family::of(1..=4, kinds) }.check(300, |setting| {
        let (other, answer) = (bracket_of(setting), verdict(setting, Goal::Maximal));
        let deal = answer.deal().unwrap().outcome();
        assert!(deal.values().iter().zip(&other.upper).all(|(ours, theirs)| ours <= theirs));
        for (variable, theirs) in setting.variables().zip(&other.feasible) {
            let size = |x| setting.terms_on(variable).map(|term| term.curve.value(x).abs()).sum::<Rational>();
            match &answer {
                Verdict::Maximal(_) => assert!(size(theirs) <= size(&deal[variable])),
                Verdict::WithinGap(_, Bound::Outcome(upper)) | Verdict::Unattained(_, Bound::Outcome(upper)) => {
                    assert!(theirs <= upper[variable.index()].as_ref().unwrap());
                    assert!(size(theirs) <= size(&deal[variable]) + number("1e-6"));
                }
                Verdict::Stopped(_, Bound::Outcome(upper)) => {
                    assert!(theirs <= upper[variable.index()].as_ref().unwrap())
                }
                other => panic!("{other:?}"),
            }
        }
        if let Verdict::Stopped(..) = answer {
            return unclosed.set(unclosed.get() + 1);
        }
        closed.set(closed.get() + 1);
        assert_eq!(verdict(setting, Goal::Feasible) == Verdict::None, deal.is_trivial(setting));
    });
    assert!(unclosed.get() * 200 <= closed.get(), "{unclosed:?} {closed:?}");
}

#[test]
fn without_a_max_answers_agree_with_the_rounds() {
    Family::of(1..=3, &[Kind::Quadratic, Kind::Linear, Kind::Linear, Kind::Steps]).check(300, |setting| {
        let sets = Rounds::new(setting).unwrap().take(6).last().unwrap().sets;
        match solve(setting, &Goal::Maximal, &Options::default()).map(|answer| answer.verdict) {
            Ok(Verdict::Unbounded(ray)) => assert_ray(setting, &ray),
            Ok(other) => {
                assert!(sets.iter().zip(other.deal().unwrap().outcome().values()).all(|(set, x)| set.contains(x)))
            }
            Err(Error::NeedsMax(name)) => {
                assert_eq!(sets[setting.variable(&name).unwrap().index()], Interval::Unlimited)
            }
            Err(error) => panic!("{error}"),
        }
    });
}

#[test]
fn an_irrational_limit_is_bracketed() {
    // x² + x = 1 + 2x at the golden ratio.
    let first = r#""x": Quadratic(-1, -1), "y": Linear([(1, 3), (2, 5)])"#;
    let setting = small(&[("", first), ("", FOLLOWER)]);
    let Verdict::WithinGap(deal, Bound::Outcome(upper)) = verdict(&setting, Goal::Maximal) else { panic!() };
    let (low, high) = (&deal.outcome().values()[0], upper[0].as_ref().unwrap());
    assert!(low * low < low + Rational::ONE && high * high > high + Rational::ONE);
    assert!(high - low <= number("1e-9") * low);
    let exactly = solve(&setting, &Goal::Maximal, &Options::default().with_gap(Rational::ZERO)).unwrap();
    assert_eq!(exactly.verdict.status(), "stopped");
}

#[test]
fn a_rational_limit_is_exact() {
    let setting = small(&[("", r#""x": Quadratic(0, -3), "y": Linear([(1, 7)])"#), ("", FOLLOWER)]);
    assert_eq!(maximal(&setting), numbers("7/3 7/3"));
}

#[test]
fn slow_rounds_do_not_slow_the_bracket() {
    let setting =
        small(&[("50", r#""x": Quadratic(-1, -1e-12), "y": Linear([(1, 1.000000000003)])"#), ("50", FOLLOWER)]);
    assert_eq!(maximal(&setting), numbers("3 3"));
}

#[test]
fn a_deal_that_only_just_breaks_even_is_found() {
    // The gain 2y - 1 touches the cost x² at 1 alone.
    let first = r#""x": Quadratic(0, -1), "y": Linear([(0.5, 0), (1, 1)])"#;
    let setting = small(&[("7", first), ("7", FOLLOWER)]);
    assert_eq!(maximal(&setting), numbers("1 1"));
}

#[test]
fn no_deal_is_proven_where_the_margins_at_zero_are_equal() {
    for first in
        [r#""x": Quadratic(-1, -1), "y": Linear([(1, 1)])"#, r#""x": Quadratic(0, -1), "y": Quadratic(0, 0.9)"#]
    {
        assert_eq!(verdict(&small(&[("5", first), ("5", FOLLOWER)]), Goal::Feasible), Verdict::None);
    }
}

#[test]
fn growth_that_is_not_along_a_line_needs_a_max() {
    let first = r#""x": Quadratic(0, -1), "y": Quadratic(0, 4)"#;
    let unlimited = small(&[("", first), ("", r#""y": Quadratic(0, -1), "x": Quadratic(0, 2)"#)]);
    assert!(matches!(verdict(&unlimited, Goal::Feasible), Verdict::Found(_)));
    let error = solve(&unlimited, &Goal::Maximal, &Options::default()).unwrap_err();
    assert_eq!(error, Error::NeedsMax("x".to_owned()));
}

#[test]
fn rounds_say_when_they_round() {
    let rounded = |gain: &str| {
        let setting = small(&[("", &format!(r#""x": Quadratic(0, -1), "y": Linear([(1, {gain})])"#)), ("1", "")]);
        let round = Rounds::new(&setting).unwrap().next().unwrap();
        (round.rounded, round.sets[0].supremum().map(|end| (end * end).cmp(&number(gain))))
    };
    assert_eq!(rounded("2.25"), (false, Some(std::cmp::Ordering::Equal)));
    assert_eq!(rounded("2"), (true, Some(std::cmp::Ordering::Greater)));
}

#[test]
fn rounds_that_square_their_ends_stay_short() {
    let setting = small(&[("0.3", r#""x": Linear([(1, -1)]), "y": Quadratic(0, 1)"#), ("0.3", FOLLOWER)]);
    assert!(Rounds::new(&setting).unwrap().take(200).last().unwrap().rounded);
    assert_eq!(maximal(&setting), numbers("0 0"));
}

#[test]
fn what_is_not_proven_is_not_claimed() {
    // There is no deal, since x + 2x² ≤ y + y² ≤ x + x², but no line above the gain shows it.
    let setting = small(&[("1", r#""x": Quadratic(-1, -2), "y": Quadratic(1, 1)"#), ("1", FOLLOWER)]);
    let Verdict::Stopped(None, Bound::Outcome(upper)) = verdict(&setting, Goal::Feasible) else { panic!() };
    assert!(upper.iter().all(|top| top.as_ref().is_some_and(|top| top.is_positive() && *top < number("1e-9"))));
}
