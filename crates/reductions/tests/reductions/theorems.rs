//! Theorems 1, 2, 5 and 6 against brute force on both the source problem and the setting.

use std::collections::BTreeSet;
use std::fmt::Debug;

use concessions_reductions::model::{Goal, Outcome, Rational, TableRow};
use concessions_reductions::{
    Assignment, Cnf, Error, Item, Knapsack, Reduction, Theorem1, Theorem2, Theorem5, Theorem6, ThreeSets,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::subsequence;

use crate::{deals, seeded};

/// Checks that `reduced` lies in `row`, has a yes exactly when one of `attempts` `solves` the source, and maps
/// solutions, and nothing else, both ways. Returns the answer.
fn check<R: Reduction<Solution: Debug>>(
    reduced: &R,
    row: TableRow,
    attempts: impl Iterator<Item = R::Solution>,
    solves: impl Fn(&R::Solution) -> bool,
) -> bool {
    let setting = reduced.setting();
    assert!(setting.classify().table_rows().contains(&row), "{setting:?}");
    let mut found = false;
    for deal in deals(setting) {
        let yes = match reduced.goal() {
            Goal::AtLeast(target) => *deal.welfare() >= target,
            _ => !deal.outcome().is_trivial(setting),
        };
        let decoded = reduced.decode(deal.outcome());
        assert_eq!(decoded.as_ref().map(&solves).ok(), yes.then_some(true), "{decoded:?} in {setting:?}");
        found |= yes;
    }
    let mut solvable = false;
    for attempt in attempts {
        solvable |= solves(&attempt);
        match reduced.encode(&attempt) {
            Ok(outcome) => assert!(solves(&attempt) && reduced.decode(&outcome).is_ok(), "{attempt:?} in {setting:?}"),
            Err(error) => assert!(!solves(&attempt) && matches!(error, Error::NotASolution(_)), "{attempt:?}: {error}"),
        }
    }
    assert_eq!(solvable, found, "{setting:?}");
    solvable
}

fn subsets(count: usize) -> impl Iterator<Item = BTreeSet<usize>> {
    (0..1 << count).map(move |bits: u32| (0..count).filter(|place| bits >> place & 1 == 1).collect())
}

/// For a formula over the variables 1 to 3.
fn satisfiable(clauses: &[Vec<i32>]) -> bool {
    let cnf = Cnf::new(clauses.to_vec()).unwrap();
    let attempts = || subsets(3).map(|on| (1..=3).map(|v| (v, on.contains(&(v as usize - 1)))).collect());
    let solves = |given: &Assignment| {
        clauses.iter().all(|clause| clause.iter().any(|&literal| given[&literal.unsigned_abs()] == (literal > 0)))
    };
    check(&Theorem1::new(&cnf), TableRow::OneVariable, attempts(), solves);
    check(&Theorem2::new(&cnf).unwrap(), TableRow::NegativeTwoVariables, attempts(), solves)
}

fn coverable(elements: usize, sets: &[[usize; 3]]) -> bool {
    let reduced = Theorem5::new(&ThreeSets::new(elements, sets.to_vec()).unwrap()).unwrap();
    check(&reduced, TableRow::NegativeOneVariable, subsets(sets.len()), |cover| {
        (1..=elements).all(|element| cover.iter().filter(|&&set| sets[set].contains(&element)).count() == 1)
    })
}

/// All numbers are counted in thirds.
fn packable(items: &[(i32, i32)], capacity: i32, target: i32) -> bool {
    let thirds = |count| Rational::new(count, 3);
    let exact = items.iter().map(|&(value, weight)| Item { value: thirds(value), weight: thirds(weight) });
    let reduced = Theorem6::new(&Knapsack::new(exact.collect(), thirds(capacity)).unwrap(), thirds(target));
    check(&reduced, TableRow::NegativeTwoAgents, subsets(items.len()), |packing| {
        let packed = || packing.iter().map(|&item| items[item]);
        packed().map(|item| item.0).sum::<i32>() >= target && packed().map(|item| item.1).sum::<i32>() <= capacity
    })
}

fn three_sets() -> impl Strategy<Value = (usize, Vec<[usize; 3]>)> {
    prop_oneof![3..=7usize, Just(6)].prop_flat_map(|elements| {
        let set = subsequence(Vec::from_iter(1..=elements), 3).prop_map(|set| set.try_into().unwrap());
        (Just(elements), vec(set, 0..=6))
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn theorems_1_and_2_keep_the_answer(clauses in vec(vec(prop_oneof![-3..=-1, 1..=3], 1..=3), 0..=5)) {
        satisfiable(&clauses);
    }

    #[test]
    fn theorem_5_keeps_the_answer((elements, sets) in three_sets()) {
        coverable(elements, &sets);
    }

    #[test]
    fn theorem_6_keeps_the_answer(items in vec((0..6, 0..6), 0..=6), capacity in 0..10, target in -1..14) {
        packable(&items, capacity, target);
    }
}

#[test]
fn degenerate_formulas_keep_their_answer() {
    assert!(satisfiable(&[]));
    assert!(!satisfiable(&[vec![]]));
    assert!(!satisfiable(&[vec![1], vec![]]));
    assert!(satisfiable(&[vec![1, -1]]));
    assert!(!satisfiable(&[vec![1, -1], vec![]]));
    assert!(!satisfiable(&[vec![-2, -2, -2], vec![2, 2]]));
}

#[test]
fn forced_sets_are_taken_first() {
    assert!(coverable(0, &[]));
    assert!(!coverable(3, &[]));
    assert!(coverable(3, &[[1, 2, 3], [3, 2, 1]]));
    // Element 1 forces the first set, which rules out the second, which forces the third, and so on.
    assert!(coverable(9, &[[1, 2, 3], [3, 4, 5], [4, 5, 6], [6, 7, 8], [7, 8, 9], [9, 5, 2]]));
    assert!(!coverable(9, &[[1, 2, 3], [3, 4, 5], [4, 5, 6], [6, 7, 8], [2, 8, 9], [9, 7, 4]]));
    // One forced set, and a rest that is open.
    assert!(coverable(9, &[[7, 8, 9], [1, 2, 3], [4, 5, 6], [1, 2, 4], [3, 5, 6], [1, 5, 9]]));
}

#[test]
fn degenerate_knapsacks_keep_their_answer() {
    assert!(packable(&[], 0, 0));
    assert!(packable(&[(5, 1)], 0, 0));
    assert!(!packable(&[(5, 0)], 0, 6));
    assert!(packable(&[(5, 0), (1, 1)], 0, 5));
}

#[test]
fn values_between_breakpoints_decode_as_the_step_below() {
    let reduced = Theorem1::new(&Cnf::new(vec![vec![1], vec![-2]]).unwrap());
    let values = [("x1", 7), ("x2", 1), ("c1", 2), ("c2", 3), ("open", 9)].map(|(name, x)| (name, Rational::new(x, 2)));
    let outcome = Outcome::named(reduced.setting(), values).unwrap();
    assert_eq!(reduced.decode(&outcome), Ok([(1, true), (2, false)].into()));
}

#[test]
fn the_target_is_the_papers() {
    let sets = ThreeSets::new(6, vec![[1, 2, 3], [1, 4, 5], [2, 4, 6], [3, 5, 6]]).unwrap();
    assert_eq!(*Theorem5::new(&sets).unwrap().target(), Rational::from(7 * 4 * (6 - 1) + 7 * 6 / 3));
}

#[test]
fn a_setting_too_large_to_hold_is_refused() {
    let cnf = Cnf::new((1..=8000).map(|variable| vec![variable]).collect()).unwrap();
    assert_eq!(Theorem2::new(&cnf).unwrap_err(), Error::TooLarge);
    let ring = (0..9000).map(|first| [0, 1, 2].map(|next| (first + next) % 9000 + 1)).collect();
    assert_eq!(Theorem5::new(&ThreeSets::new(9000, ring).unwrap()).unwrap_err(), Error::TooLarge);
}
