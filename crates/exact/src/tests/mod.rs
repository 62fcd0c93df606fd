//! Seeded property tests of the step search. They live here to switch techniques on and off.

mod brute_force;
mod settings;
mod stopping;

use concessions_model::{Answer, Goal, Options, Setting};

use crate::run::Techniques;

/// Plain branch-and-bound, with every rare path made common.
const BARE: Techniques = Techniques {
    dominance: false,
    probing: false,
    giants: false,
    groups: false,
    knapsack: false,
    logic: false,
    cliques: false,
    cuts: false,
    falling_target: false,
    improvement: false,
    tableau: true,
    eager: true,
};

const EAGER: Techniques = Techniques { eager: true, ..Techniques::ALL };

fn solve(setting: &Setting, goal: &Goal, options: &Options, techniques: Techniques) -> Answer {
    crate::steps::solve(setting, goal, options, techniques, None).unwrap()
}

fn one_thread() -> Options {
    Options::default().with_threads(1)
}

/// Runs `test` on this many seeds.
fn for_seeds(cases: u32, test: impl Fn(u64)) {
    use proptest::test_runner::{Config, RngSeed, TestRunner};
    let cases = cases * std::env::var("CONCESSIONS_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&proptest::num::u64::ANY, |seed| {
        test(seed);
        Ok(())
    });
    result.unwrap();
}
