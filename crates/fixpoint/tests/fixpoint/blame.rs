//! Whom a dropout is blamed on.

use concessions_fixpoint::model::{Options, Rational, Setting};
use concessions_fixpoint::{Rounds, dropouts};

use crate::random::{Family, Kind};
use crate::small;

/// Each dropout as `agent cost offered [those to blame]`.
fn story(setting: &Setting) -> Vec<String> {
    let chain = dropouts(setting, &Options::default()).unwrap().into_iter().map(|dropout| {
        let blamed: String = dropout.because.iter().map(|&agent| setting.agent_name(agent)).collect();
        format!("{} {} {} [{blamed}]", setting.agent_name(dropout.agent), dropout.cost, dropout.offered)
    });
    chain.collect()
}

#[test]
fn agents_who_fail_alike_do_not_blame_each_other() {
    let setting = small(&[
        ("", r#""x": Steps([(1, -10)]), "y": Steps([(1, 9)])"#),
        ("", r#""y": Steps([(1, -10)]), "x": Steps([(1, 9)])"#),
    ]);
    assert_eq!(story(&setting), ["X 10 9 []", "Y 10 9 []"]);
}

#[test]
fn a_retreat_that_made_no_difference_is_not_blamed() {
    let setting = small(&[
        ("", r#""x": Steps([(1, -1)])"#),
        ("", r#""y": Steps([(1, -2)])"#),
        ("", r#""z": Steps([(1, -50), (2, -60)]), "x": Steps([(1, 100)]), "y": Steps([(1, 1)])"#),
    ]);
    assert_eq!(story(&setting), ["X 1 0 []", "Y 2 0 []", "Z 50 0 [X]"]);
}

#[test]
fn a_retreat_to_just_below_an_amount_is_blamed() {
    let setting = small(&[("1", r#""x": Steps([(1, -1)])"#), ("", r#""y": Steps([(1, -5)]), "x": Linear([(1, 5)])"#)]);
    assert_eq!(story(&setting), ["Y 5 5 [X]"]);
}

/// In the first round, an agent answers the whole ranges of the others.
#[test]
fn nobody_is_blamed_just_if_the_utmost_of_all_others_is_too_little() {
    for kinds in [&[Kind::Steps][..], &[Kind::Steps, Kind::Linear]] {
        Family::of(1..=5, kinds).check(500, |setting| {
            let first = Rounds::new(setting).unwrap().next().unwrap().sets;
            for dropout in dropouts(setting, &Options::default()).unwrap() {
                let set = &first[dropout.variable.index()];
                let near_the_end = set.supremum().map(|end| end * Rational::new(999_999, 1_000_000));
                let top = set.supremum().filter(|end| set.contains(end)).or(near_the_end.as_ref());
                let is_hopeless = top.is_some_and(|top| setting.is_trivial_value(dropout.variable, top));
                assert_eq!(dropout.because.is_empty(), is_hopeless, "{dropout:?}");
                assert!(dropout.offered <= dropout.cost, "{dropout:?}");
            }
        });
    }
}
