//! Step settings: each technique by itself, and all together, against brute force and against each other.

use concessions_base::Random;
use concessions_model::{Deal, Goal, Objective, Options, Rational, Setting, Verdict};

use super::medium::{auction, households, projects};
use super::settings::{awkward, copy, middling, ring, seating};
use super::{Tally, alone, eager, for_seeds, one_thread, only, proven, solve, without};
use crate::run::Config;
use crate::technique::Technique::*;

/// The best value, and whether there is a nontrivial deal.
fn brute_force(setting: &Setting, objective: &Objective) -> (Rational, bool) {
    let candidates = setting.candidates().unwrap();
    let deals = candidates.outcomes().filter(|outcome| outcome.is_feasible(setting));
    deals.map(|outcome| Deal::new(setting, outcome).unwrap()).fold((Rational::ZERO, false), |(best, any), deal| {
        (best.max(objective.value(&deal)), any || !deal.outcome().is_trivial(setting))
    })
}

/// Asks every kind of question, with and without a proof. The answers follow from `best` and `has_deal`.
fn check_goals(setting: &Setting, options: &Options, config: &Config, expected: (Rational, bool), tally: &Tally) {
    let (best, has_deal) = expected;
    let ask = |goal: Goal, options: &Options| {
        let answer = solve(setting, &goal, options, config);
        tally.add(&answer);
        assert_eq!(proven(setting, &goal, options, config).deal().is_some(), answer.deal().is_some(), "{setting:?}");
        for (variable, x) in answer.deal().iter().flat_map(|deal| setting.variables().zip(deal.outcome().values())) {
            assert_eq!(*x, setting.least_equivalent(variable, x), "{setting:?}");
        }
        answer
    };
    let optimal = ask(Goal::Welfare, options);
    assert_eq!((optimal.verdict.status(), optimal.value()), ("optimal", Some(best.clone())), "{setting:?}");
    assert_eq!(ask(Goal::AtLeast(best.clone()), options).value(), Some(best.clone()), "{setting:?}");
    let beyond = &best + "1e-40".parse::<Rational>().unwrap();
    assert_eq!(ask(Goal::AtLeast(beyond), options).verdict, Verdict::None, "{setting:?}");
    match ask(Goal::Feasible, options).verdict {
        Verdict::Found(deal) => assert!(has_deal && !deal.outcome().is_trivial(setting), "{setting:?}"),
        other => assert!(!has_deal && other == Verdict::None, "{setting:?}"),
    }
    let near = ask(Goal::Welfare, &options.clone().with_gap(Rational::new(1, 10)));
    let (value, bound) = (near.value().unwrap(), near.bound().unwrap());
    assert!(value <= best && best <= bound && bound <= &value * Rational::new(11, 10), "{setting:?}");
    assert_eq!(near.verdict.status(), if value == bound { "optimal" } else { "within_gap" });
}

/// `setting` with a baseline, at which about half its variables are above 0.
fn with_baseline(setting: &Setting, seed: u64) -> Setting {
    let (mut builder, mut random) = (copy(setting), Random(seed));
    let mut baseline = builder.baseline();
    for variable in setting.variables() {
        let xs = setting.breakpoints(variable);
        baseline.value(setting.variable_name(variable), &xs[random.below(xs.len())]);
    }
    builder.build().unwrap()
}

/// Checks `config` on random settings and on `more`, which are there to make sure that its techniques run.
fn check(cases: u32, config: &Config, more: &[Setting]) -> Tally {
    let tally = Tally::default();
    for_seeds(cases, |seed| {
        let setting = awkward(seed);
        let weights = setting.agents().map(|agent| (setting.agent_name(agent), Rational::new(agent.index(), 3)));
        let objective = Objective::weighted(&setting, weights.filter(|_| seed % 5 == 0)).unwrap();
        let expected = brute_force(&setting, &objective);
        check_goals(&setting, &one_thread().with_objective(objective), config, expected, &tally);
        let moved = with_baseline(&setting, seed);
        let any = proven(&moved, &Goal::Feasible, &one_thread(), config);
        assert_eq!(any.deal().is_some(), brute_force(&moved, &Objective::default()).1, "{moved:?}");
    });
    let against_branching = |setting: &Setting| {
        let plain = |goal| solve(setting, &goal, &one_thread(), &Config { eager: false, ..only(&[Tableau]) });
        let expected = (plain(Goal::Welfare).value().unwrap(), plain(Goal::Feasible).deal().is_some());
        check_goals(setting, &one_thread(), config, expected, &tally);
    };
    for_seeds(cases.min(400) / 10, |seed| against_branching(&middling(seed)));
    more.iter().for_each(against_branching);
    tally
}

#[test]
fn the_default_search() {
    check(2000, &Config::default(), &[]).assert_ran(&[Tableau]);
}

#[test]
fn every_technique_at_once() {
    check(500, &eager(), &[]).assert_ran(&[Coarsening, Knapsack, Logic]);
}

/// Those among small settings of one kind that have only steps.
fn several(make: impl Fn(u64) -> Setting) -> Vec<Setting> {
    super::several(make).into_iter().filter(|setting| setting.classify().steps().is_ok()).collect()
}

alone! {
    check, 200;
    plain_branching: [Tableau];
    branch_and_cut: [BranchAndCut];
    sparse_cuts_and_neighbourhoods: [BranchAndCut, Cuts, Heuristics];
    first_order: [FirstOrder];
    coarsening: [Tableau, Coarsening];
    dominance: [Tableau, Dominance];
    probing: [Tableau, Probing];
    divisors: [Tableau, Divisors], on several(|seed| projects(seed, 3, 3));
    copies: [Tableau, Copies], on several(|seed| projects(seed, 3, 3));
    symmetry: [Tableau, Symmetry], on several(|seed| households(seed, 2, 3, 1 + seed as usize % 2));
    cases: [Tableau, Cases];
    groups: [Tableau, Groups];
    knapsack: [Tableau, Knapsack];
    logic: [Tableau, Logic];
    cliques: [Tableau, Logic, Cliques], on vec![seating(5, 4), seating(4, 4)];
    cuts: [Tableau, Cuts];
    falling_target: [Tableau, FallingTarget];
    heuristics: [Tableau, Heuristics];
    packing: [Tableau, Heuristics, Packing], on several(|seed| auction(seed, 8, 20));
}

#[test]
fn the_answer_is_the_same_at_any_thread_count() {
    for_seeds(120, |seed| {
        let setting = if seed % 3 == 0 { awkward(seed) } else { middling(seed) };
        for (goal, gap) in [(Goal::Welfare, 0), (Goal::Welfare, 1), (Goal::Feasible, 0)] {
            let [one, two, five] = [1, 2, 5].map(|threads| {
                let options = Options::default().with_threads(threads).with_gap(Rational::new(gap, 20));
                let answer = solve(&setting, &goal, &options, &eager());
                (answer.verdict, answer.stats.counts)
            });
            assert!(one == two && one == five, "{setting:?}");
        }
    });
}

#[test]
fn two_agents_with_many_variables_agree_with_branching() {
    let tally = Tally::default();
    for_seeds(30, |seed| {
        let setting = ring(seed, 2, 40, 1);
        let best = solve(&setting, &Goal::Welfare, &one_thread(), &without(&[Knapsack])).value().unwrap();
        check_goals(&setting, &one_thread(), &Config::default(), (best.clone(), best.is_positive()), &tally);
    });
    tally.assert_ran(&[Knapsack]);
}
