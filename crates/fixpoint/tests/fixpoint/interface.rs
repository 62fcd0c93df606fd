//! Refusals and stopping.

use concessions_fixpoint::model::{Bound, Goal, Options, Setting, Verdict};
use concessions_fixpoint::{Error, Filter, Rounds, applies, solve, solve_with_eliminations};

use crate::random::{Family, Kind};
use crate::{maximal, numbers, small};

#[test]
fn a_refusal_has_the_witness_and_a_goal_that_works() {
    let mut two = Setting::builder();
    two.agent("X").controls("x").controls("y");
    let cases = [
        (two.build().unwrap(), "at most one variable per agent, but X controls 2 variables"),
        (
            small(&[("", r#""x": Steps([(1, 1)])"#)]),
            "a concessions setting, but X gains from its own x between 0 and 1",
        ),
        (
            small(&[("", ""), ("", r#""x": Linear([(1, 2), (2, 1)])"#)]),
            "only negative externalities, but Y loses from x between 1 and 2",
        ),
    ];
    for (setting, cause) in &cases {
        let error = solve(setting, &Goal::Maximal, &Options::default()).unwrap_err();
        assert_eq!(error.to_string(), format!("Algorithm 1 needs {cause}; the goal \"welfare\" works without that"));
        assert_eq!(error, Error::Refused(applies(setting).unwrap_err()));
        assert_eq!(Rounds::new(setting).unwrap_err(), error);
    }
    assert_eq!(cases.map(|(setting, _)| Filter::new(&setting, &Options::default()).is_ok()), [true, false, false]);
}

#[test]
fn other_goals_and_proofs_for_quadratics_are_refused() {
    let (setting, options) = (small(&[("1", r#""x": Quadratic(0, -1)"#)]), Options::default());
    assert_eq!(solve(&setting, &Goal::Welfare, &options).unwrap_err(), Error::Goal(Goal::Welfare));
    assert!(matches!(solve_with_eliminations(&setting, &Goal::Maximal, &options), Err(Error::NoProof(_))));
}

#[test]
fn a_curve_may_do_anything_above_the_max() {
    let first = r#""x": Linear([(2, -2), (3, 50), (4, 60)]), "y": Steps([(1, 1), (2, -9), (3, 1)])"#;
    assert_eq!(maximal(&small(&[("2", first), ("1.5", "")])), numbers("1 1"));
}

#[test]
fn a_stopped_run_has_a_valid_bound() {
    for kinds in [&[Kind::Steps][..], &[Kind::Steps, Kind::Linear], &[Kind::Linear, Kind::Quadratic]] {
        Family { capped: 1.0, ragged: true, ..Family::of(3..=4, kinds) }.check(25, |setting| {
            let finished = solve(setting, &Goal::Maximal, &Options::default()).unwrap().verdict;
            for allowed in (0..).map(|k| k * k * k) {
                let stop = seeds::after_polls(allowed);
                match solve(setting, &Goal::Maximal, &Options::default().with_stop(stop)).unwrap().verdict {
                    same if same == finished => return assert!(allowed > 0),
                    Verdict::Stopped(Some(_), Bound::Outcome(upper)) => {
                        let values = finished.deal().unwrap().outcome().values();
                        assert!(values.iter().zip(&upper).all(|(x, top)| x <= top.as_ref().unwrap()));
                    }
                    other => panic!("{other:?}"),
                }
            }
        });
    }
}
