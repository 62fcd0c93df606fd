//! Random piecewise linear settings, under each technique that takes lines.

use concessions_model::{Answer, Goal, Objective, Options, Rational, Setting, Verdict};
use proptest::prelude::*;

use super::brute_force::{self, Best};
use super::draw::{self, Kind, SMALL};
use crate::run::Config;
use crate::technique::Technique::*;
use crate::tests::medium::{election, projects};
use crate::tests::settings::{add, copy, ring};
use crate::tests::{Tally, after_polls, alone, eager, for_cases, number, only, proven, several, solve};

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

/// Asks with a proof and without, since some techniques serve only one of the two.
fn ask(setting: &Setting, goal: &Goal, options: &Options, config: &Config, tally: &Tally) -> [Answer; 2] {
    [solve, proven].map(|solve| solve(setting, goal, options, config)).map(|answer| {
        tally.add(&answer);
        answer
    })
}

/// Checks every question about the objective against its known `best`, and whether there is `any` nontrivial deal.
fn check(config: &Config, setting: &Setting, objective: &Objective, (best, any): (Best, bool), tally: &Tally) {
    let options = Options::default().with_objective(objective.clone()).with_threads(1);
    for answer in ask(setting, &Goal::Welfare, &options, config, tally) {
        assert_eq!(best_of(&answer), best);
    }
    for answer in ask(setting, &Goal::Feasible, &options, config, tally) {
        assert_eq!(answer.verdict.status(), if any { "found" } else { "none" });
        assert!(answer.deal().is_none_or(|deal| !deal.outcome().is_trivial(setting)));
    }
    let check_target = |target: Rational, is_reached: bool| {
        for answer in ask(setting, &Goal::AtLeast(target.clone()), &options, config, tally) {
            assert_eq!(answer.verdict.status(), if is_reached { "found" } else { "none" });
            assert!(answer.value().is_none_or(|value| value >= target));
        }
    };
    let Best::Finite { value, attained } = best else { return check_target(number("1e50"), true) };
    check_target(value.clone(), attained);
    check_target(&value - number("1e-30"), true);
    check_target(&value + number("1e-30"), false);
    for near in ask(setting, &Goal::Welfare, &options.clone().with_gap(number("0.25")), config, tally) {
        assert!(["optimal", "within_gap"].contains(&near.verdict.status()));
        assert!((value.clone()..=near.value().unwrap() * number("1.25")).contains(&near.bound().unwrap()));
    }
}

/// What plain branching finds, with its proofs checked.
fn by_branching(setting: &Setting, objective: &Objective) -> (Best, bool) {
    let (options, plain) =
        (Options::default().with_objective(objective.clone()), Config { eager: false, ..only(&[Tableau]) });
    let any = proven(setting, &Goal::Feasible, &options, &plain).deal().is_some();
    (best_of(&proven(setting, &Goal::Welfare, &options, &plain)), any)
}

/// Checks `config` on random settings and on `more`, which are there to make sure that its techniques run.
fn check_all(cases: u32, config: &Config, more: &[Setting]) -> Tally {
    let tally = Tally::default();
    let small = prop_oneof![4 => draw::problem(SMALL), 1 => draw::problem(Kind { wild: true, ..SMALL })];
    for_cases(cases, small, |(setting, objective)| {
        let expected = (brute_force::best(&setting, &objective), brute_force::has_nontrivial_deal(&setting));
        check(config, &setting, &objective, expected, &tally);
    });
    let against_branching = |(setting, objective): (Setting, Objective)| {
        check(config, &setting, &objective, by_branching(&setting, &objective), &tally);
    };
    for_cases(cases / 8, prop_oneof![draw::problem(DENSE), draw::problem(SPARSE)], against_branching);
    more.iter().map(|setting| (setting.clone(), Objective::default())).for_each(against_branching);
    tally
}

#[test]
fn the_default_search() {
    check_all(800, &Config::default(), &[]).assert_ran(&[ExactPrograms]);
}

#[test]
fn every_technique_at_once() {
    check_all(400, &eager(), &[]).assert_ran(&[Coarsening, Components, Shortening]);
}

/// The setting, where the city lends the first voter a huge amount that comes back.
fn with_huge_amounts(election: &Setting) -> Setting {
    let (mut builder, huge) = (copy(election), number("1e30"));
    builder.agent("city").controls("loan").steps("loan", [(1, -&huge)]).steps("refund", [(1, &huge)]);
    builder
        .agent("voter 0")
        .controls("refund")
        .steps("loan", [(1, &huge + Rational::ONE)])
        .steps("refund", [(1, -&huge)]);
    builder.build().unwrap()
}

/// A small election that has nothing to do with a larger step setting.
fn beside_steps(seed: u64) -> Setting {
    let (mut builder, lines) = (copy(&ring(seed, 4, 14, 3)), election(seed, 3, 2));
    add(&mut builder, &lines);
    builder.build().unwrap()
}

alone! {
    check_all, 120;
    plain_branching: [Tableau];
    branch_and_cut: [BranchAndCut];
    first_order: [FirstOrder];
    coarsening: [Tableau, Coarsening];
    dominance: [Tableau, Dominance];
    probing: [Tableau, Probing];
    shortening: [Tableau, Shortening];
    copies: [Tableau, Copies], on several(|seed| projects(seed, 2, 3));
    symmetry: [Tableau, Symmetry], on several(|seed| projects(seed, 2, 3));
    cases: [Tableau, Cases], on several(|seed| with_huge_amounts(&election(seed, 6, 4)));
    components: [Tableau, Components], on several(beside_steps);
    groups: [Tableau, Groups];
    payments: [Tableau, Payments], on several(|seed| election(seed, 12, 5));
    divisors: [Tableau, Divisors], on several(|seed| projects(seed, 3, 3));
    logic: [Tableau, Logic];
    cuts: [Tableau, Cuts], on several(|seed| election(seed, 8, 8));
    falling_target: [Tableau, FallingTarget];
    heuristics: [Tableau, Heuristics];
}

#[test]
fn the_answer_is_the_same_at_any_thread_count() {
    for_cases(100, prop_oneof![draw::problem(DENSE), draw::problem(SPARSE)], |(setting, objective)| {
        let [one, four] = [1, 4].map(|threads| {
            let options = Options::default().with_objective(objective.clone()).with_threads(threads);
            let answer = solve(&setting, &Goal::Welfare, &options, &eager());
            (answer.verdict, answer.stats.counts)
        });
        assert_eq!(one, four);
    });
}

#[test]
fn a_stopped_search_has_a_valid_bound() {
    for_cases(150, (prop_oneof![draw::problem(DENSE), draw::problem(SPARSE)], any::<bool>()), |(case, is_eager)| {
        let ((setting, objective), config) = (case, Config { eager: is_eager, ..Config::default() });
        let options = Options::default().with_objective(objective).with_threads(1);
        let solve = |options: Options| solve(&setting, &Goal::Welfare, &options, &config);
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
    });
}

/// Any gifts that come to 30, topped up by a half, are equally good.
#[test]
fn equally_good_gifts_are_settled_by_exact_weights() {
    let mut fund = Setting::builder();
    for donor in 0..14 {
        let (name, gift) = (format!("donor {donor}"), 3 + donor % 5 + donor / 5);
        fund.agent(&name).veto(false).controls(&name).steps(&name, [(gift, -gift)]);
        fund.total("fund").weight(&name, 1);
    }
    fund.total("fund").weight("top-up", 1);
    let cause = [(Rational::new(61, 2), 61), (40.into(), 61)];
    fund.agent("charity").controls_up_to("top-up", 1).linear("top-up", [(1, -1)]).linear("fund", cause);
    let answer = crate::solve(&fund.build().unwrap(), &Goal::Welfare, &Options::default()).unwrap();
    assert_eq!((answer.verdict.status(), answer.value()), ("optimal", Some(Rational::new(61, 2))));
    assert!(crate::tests::count(&answer, Ties) > 0);
}
