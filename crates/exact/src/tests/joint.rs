//! Small settings of version 2, on which the usual search needs few techniques. Here all of them are made to run.

use concessions_model::{Answer, Goal, Setting, Verdict};
use seeds::{Dice, joint_setting};

use super::{Tally, after_polls, check_proof, eager, one_thread, only};
use crate::Error;
use crate::run::Config;
use crate::technique::Technique::*;

/// A search of whole variables with no `max` may go on for long. It ends after this many polls.
const PATIENCE: u64 = 20_000;

/// Its proof is checked. `None` if the search needs a `max` or a `min`, or more time.
fn answer(setting: &Setting, goal: &Goal, config: &Config) -> Option<Answer> {
    let finish = |proof: Option<&mut dyn std::io::Write>| match crate::solve_as(
        config,
        setting,
        goal,
        &one_thread().with_stop(after_polls(PATIENCE)),
        proof,
    ) {
        Err(Error::NeedsMax(_) | Error::NeedsMin(_)) => None,
        answer => Some(answer.unwrap()).filter(|answer| !matches!(answer.verdict, Verdict::Stopped(..))),
    };
    let mut proof = Vec::new();
    let (plain, with_proof) = (finish(None)?, finish(Some(&mut proof))?);
    check_proof(setting, &with_proof, &proof, config);
    assert_eq!(claim(&plain), claim(&with_proof), "{goal:?} {config:?} {setting:?}");
    Some(plain)
}

fn claim(answer: &Answer) -> impl PartialEq + std::fmt::Debug + use<> {
    (answer.verdict.status(), answer.bound().filter(|_| answer.goal == Goal::Welfare))
}

#[test]
fn no_technique_changes_an_answer() {
    let (tally, ran) = (Tally::default(), [Logic, Knapsack, Coarsening, Cuts, Divisors]);
    for seed in 0..seeds::scaled(1000) {
        let dice = &mut Dice::new(seed);
        let setting = joint_setting(dice);
        if setting.classify().piecewise_linear().is_err() {
            continue;
        }
        for goal in [Goal::Welfare, Goal::Feasible] {
            let Some(usual) = answer(&setting, &goal, &Config::default()) else { continue };
            for config in [eager(), only(&[Tableau, dice.pick(&ran)])] {
                let Some(other) = answer(&setting, &goal, &config) else { continue };
                assert_eq!(claim(&usual), claim(&other), "seed {seed}: {goal:?} {config:?} {setting:?}");
                tally.add(&other);
            }
        }
    }
    tally.assert_ran(&ran);
}
