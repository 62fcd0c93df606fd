//! Seeded property tests. They live here to switch techniques on and off.

mod cliffs;
mod jobs;
mod joint;
mod known;
pub(crate) mod medium;
mod mutations;
mod programs;
mod session;
pub(crate) mod settings;
mod slopes;
mod soak;
mod steps;
mod stopping;

use std::collections::BTreeMap;
use std::sync::Mutex;

use concessions_model::{Answer, Goal, Options, Rational, Setting};
use seeds::{after_polls, seeded};

use crate::run::Config;
use crate::technique::{Technique, Techniques};

/// Every technique, with every rare path made common.
fn eager() -> Config {
    Config { eager: true, ..Config::default() }
}

/// The same with only these techniques.
fn only(techniques: &[Technique]) -> Config {
    Config { techniques: Techniques::ALL.without(Technique::ALL).with(techniques), ..eager() }
}

/// The usual search, less these techniques.
fn without(techniques: &[Technique]) -> Config {
    Config { techniques: Techniques::ALL.without(techniques), ..Config::default() }
}

fn solve(setting: &Setting, goal: &Goal, options: &Options, config: &Config) -> Answer {
    crate::solve_as(config, setting, goal, options, None).unwrap()
}

/// Solves with a proof, and has that checked if the answer can have one.
fn proven(setting: &Setting, goal: &Goal, options: &Options, config: &Config) -> Answer {
    let mut proof = Vec::new();
    let answer = crate::solve_as(config, setting, goal, options, Some(&mut proof)).unwrap();
    check_proof(setting, &answer, &proof, &(options, config));
    answer
}

/// Has `proof` checked if `answer` can have one. `how` tells how it was found.
fn check_proof(setting: &Setting, answer: &Answer, proof: &[u8], how: &dyn std::fmt::Debug) {
    if !["unattained", "stopped"].contains(&answer.verdict.status())
        && let Err(error) = concessions_proof::check(setting, answer, proof)
    {
        let proof = String::from_utf8_lossy(&proof[..proof.len().min(5000)]);
        panic!("{error}\n{:?} {how:?} {:?}\n{proof}{setting:?}", answer.goal, answer.verdict);
    }
}

/// What `technique` did for `answer`.
fn count(answer: &Answer, technique: Technique) -> u64 {
    answer.stats.counts.iter().find(|(name, _)| *name == technique.name()).map_or(0, |(_, count)| *count)
}

/// What the techniques have done over many answers.
#[derive(Default)]
struct Tally(Mutex<BTreeMap<&'static str, u64>>);

impl Tally {
    fn add(&self, answer: &Answer) {
        let mut tally = self.0.lock().unwrap();
        answer.stats.counts.iter().for_each(|(name, count)| *tally.entry(name).or_default() += count);
    }

    fn assert_ran(&self, techniques: &[Technique]) {
        let tally = self.0.lock().unwrap();
        techniques
            .iter()
            .for_each(|technique| assert!(tally.contains_key(technique.name()), "{technique:?} never ran"));
    }
}

/// A test for each set of techniques, which must all run. It calls `check` with so many random cases, and with the
/// settings after `on`.
macro_rules! alone {
    ($check:ident, $cases:literal; $($test:ident: $techniques:expr $(, on $more:expr)?;)*) => {$(
        #[test]
        fn $test() {
            let more: Vec<Vec<Setting>> = vec![$($more)?];
            $check($cases, &only(&$techniques), &more.concat()).assert_ran(&$techniques);
        }
    )*};
}
use alone;

/// Small settings of one kind.
fn several(make: impl Fn(u64) -> Setting) -> Vec<Setting> {
    (0..24).map(make).collect()
}

fn one_thread() -> Options {
    Options::default().with_threads(1)
}

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

/// Runs `test` on this many values of `strategy`.
fn for_cases<S: proptest::strategy::Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    seeds::run(proptest::test_runner::Config { max_shrink_iters: 0, ..seeded(cases) }, strategy, test);
}

fn for_seeds(cases: u32, test: impl Fn(u64)) {
    for_cases(cases, proptest::num::u64::ANY, test);
}
