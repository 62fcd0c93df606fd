//! Random piecewise linear settings, under every plan.

use concessions_model::{Answer, Goal, Objective, Options, Rational, Setting, Verdict};
use proptest::prelude::*;

use super::brute_force::{self, Best};
use super::draw::{self, Kind, SMALL};
use super::{Plan, after_polls, number, proven, seeded, solve_by};

const PLANS: [Plan; 3] = [
    Plan::USUAL,
    Plan { grouping: false, welfare_first: false, room: 0, ..Plan::USUAL },
    Plan { guessing: false, grouping: false, ..Plan::USUAL },
];
const DENSE: Kind = Kind { agents: 6, variables: 10, curves: 10, ..SMALL };
const SPARSE: Kind = Kind { agents: 40, variables: 16, curves: 3, ..SMALL };

fn best_of(answer: &Answer) -> Best {
    match (&answer.verdict, answer.bound()) {
        (Verdict::Unbounded(_), _) => Best::Unbounded,
        (Verdict::Optimal(_), Some(value)) => Best::Finite { value, attained: true },
        (Verdict::Unattained(..), Some(value)) => {
            assert!((&value * number("0.999999999")..value.clone()).contains(&answer.value().unwrap()));
            Best::Finite { value, attained: false }
        }
        other => panic!("{other:?}"),
    }
}

/// Checks every question about the objective against its known `best`.
fn check(plan: Plan, setting: &Setting, objective: &Objective, best: &Best) {
    let options = Options::default().with_objective(objective.clone());
    assert_eq!(best_of(&proven(plan, setting, &Goal::Welfare, &options)), *best);
    let reaches = |target: Rational| {
        let answer = proven(plan, setting, &Goal::AtLeast(target.clone()), &options);
        assert!(answer.verdict == Verdict::None || answer.value().unwrap() >= target);
        answer.verdict != Verdict::None
    };
    let Best::Finite { value, attained } = best else { return assert!(reaches(number("1e50"))) };
    assert_eq!(reaches(value.clone()), *attained);
    assert!(reaches(value - number("1e-30")) && !reaches(value + number("1e-30")));

    let near = proven(plan, setting, &Goal::Welfare, &options.clone().with_gap(number("0.25")));
    assert!(["optimal", "within_gap"].contains(&near.verdict.status()));
    assert!((value.clone()..=near.value().unwrap() * number("1.25")).contains(&near.bound().unwrap()));
}

fn has_nontrivial_deal(plan: Plan, setting: &Setting) -> bool {
    let answer = proven(plan, setting, &Goal::Feasible, &Options::default());
    assert!(answer.verdict == Verdict::None || !answer.deal().unwrap().outcome().is_trivial(setting));
    answer.verdict != Verdict::None
}

fn agrees_with_brute_force((setting, objective): (Setting, Objective)) {
    let (best, any) = (brute_force::best(&setting, &objective), brute_force::has_nontrivial_deal(&setting));
    for plan in PLANS {
        check(plan, &setting, &objective, &best);
        assert_eq!(has_nontrivial_deal(plan, &setting), any);
    }
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn small_settings_agree_with_brute_force(problem in draw::problem(SMALL)) {
        agrees_with_brute_force(problem);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn badly_scaled_settings_agree_with_brute_force(problem in draw::problem(Kind { wild: true, ..SMALL })) {
        agrees_with_brute_force(problem);
    }

    #[test]
    fn larger_settings_have_proofs_and_the_plans_agree(
        (setting, objective) in prop_oneof![draw::problem(DENSE), draw::problem(SPARSE)],
    ) {
        let options = Options::default().with_objective(objective.clone());
        let best = best_of(&proven(PLANS[1], &setting, &Goal::Welfare, &options));
        check(Plan::USUAL, &setting, &objective, &best);
        assert_eq!(has_nontrivial_deal(Plan::USUAL, &setting), has_nontrivial_deal(PLANS[1], &setting));
        let eager = Plan { worth_threads: 0, ..Plan::USUAL };
let on = |threads| solve_by(eager, &setting, &Goal::Welfare, &options.clone().with_threads(threads), None);
        assert_eq!(on(1).unwrap().verdict, on(4).unwrap().verdict);
    }

    #[test]
    fn a_stopped_search_has_a_valid_bound(
        (setting, objective) in prop_oneof![draw::problem(DENSE), draw::problem(SPARSE)],
    ) {
        let options = Options::default().with_objective(objective).with_threads(1);
        let solve = |options: Options| solve_by(Plan::USUAL, &setting, &Goal::Welfare, &options, None).unwrap();
        let best = best_of(&solve(options.clone()));
        for polls in (0..).map(|step| step * step * step) {
            let answer = solve(options.clone().with_stop(after_polls(polls)));
            if answer.verdict.status() != "stopped" {
                assert_eq!(best_of(&answer), best);
                break;
            }
            assert!(answer.deal().is_some());
            assert!(answer.bound().is_none_or(|value| Best::Finite { value, attained: true } >= best));
        }
    }
}
