//! Seeded settings of every kind. `cargo xtask soak` runs many more seeds than the default here.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Mutex;
use std::{env, panic, thread};

use concessions::{Answer, Goal, Rational, Verdict};

use crate::audit::Question;
use crate::random_case::Case;

const DEFAULT_SEEDS: Range<u64> = 0..3000;
/// The run ends after this many, as they are then likely to have one cause.
const MOST_FAULTS: usize = 20;

fn seeds() -> Range<u64> {
    let Ok(range) = env::var("CONCESSIONS_SOAK_SEEDS") else { return DEFAULT_SEEDS };
    let (first, end) = range.split_once("..").expect("the seeds are given as FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

/// The answers to the case's question and, after a best value, to whether that and a hair more can be had.
fn try_case(case: &Case) -> Result<Vec<Answer>, String> {
    let ask = |goal: &Goal| {
        let answers = Question::new(&case.setting, goal, &case.options).put_to_all(case.patience);
        answers.map_err(|fault| format!("{goal:?}, {fault}"))
    };
    let mut answers = ask(&case.goal)?;
    if let Some(best) = answers.first().and_then(Answer::bound).filter(|_| case.probes_best) {
        answers.extend(ask(&Goal::AtLeast(&best + Rational::power_of_two(-70)))?);
        answers.extend(ask(&Goal::AtLeast(best))?);
    }
    Ok(answers)
}

/// The corners of version 2 that the cases must reach.
const TRAITS: [&str; 4] = ["no deal at all", "negative best welfare", "a negative total", "no veto"];

fn traits(case: &Case, answers: &[Answer]) -> impl Iterator<Item = &'static str> {
    let setting = &case.setting;
    let best = answers.first().filter(|answer| answer.goal == Goal::Welfare);
    let deal = best.and_then(Answer::deal);
    let holds = [
        best.is_some_and(|answer| answer.verdict == Verdict::None),
        deal.is_some_and(|deal| deal.welfare().is_negative()),
        deal.is_some_and(|deal| deal.totals().iter().any(Rational::is_negative)),
        deal.is_some() && setting.version() == 2 && !setting.agents().any(|agent| setting.has_veto(agent)),
    ];
    TRAITS.into_iter().zip(holds).filter_map(|(name, holds)| holds.then_some(name))
}

#[test]
fn rare_cases_agree() {
    let cases: [(&str, &[u64]); _] = [
        ("an empty part", &[11_333, 92_258, 107_429, 114_313]),
        ("a gain that slopes only on a total", &[68_779, 92_102]),
        ("an idle step beside a parabola", &[76_275]),
        ("a bound beyond a variable's last breakpoint", &[19_862, 20_776]),
        ("conflict learning where 0 differs from the baseline", &[240_748, 352_111]),
        ("an even total of long whole variables, which is best if odd", &[287_437]),
        ("a deal just under a limit, and a gap", &[861_240]),
        ("a flat tangent that hides a change from the baseline", &[905_437]),
    ];
    for (what, seeds) in cases {
        for &seed in seeds {
            try_case(&Case::new(seed)).unwrap_or_else(|fault| panic!("{what}, seed {seed}: {fault}"));
        }
    }
}

#[test]
fn solvers_brute_force_and_proofs_agree() {
    let queue = Mutex::new(seeds());
    let (tally, faults) = (Mutex::new(BTreeMap::<_, u64>::new()), Mutex::new(Vec::new()));
    let next = || queue.lock().unwrap().next().filter(|_| faults.lock().unwrap().len() < MOST_FAULTS);
    let work = || {
        while let Some(seed) = next() {
            let case = Case::new(seed);
            match panic::catch_unwind(panic::AssertUnwindSafe(|| try_case(&case))).unwrap_or(Err("a panic".into())) {
                Ok(answers) => {
                    let mut tally = tally.lock().unwrap();
                    answers.iter().for_each(|a| *tally.entry((a.method.name(), a.verdict.status())).or_default() += 1);
                    traits(&case, &answers).for_each(|name| *tally.entry(("with", name)).or_default() += 1);
                }
                Err(fault) => {
                    let Case { setting, goal, options, .. } = case;
                    eprintln!("seed {seed}: {fault}\n{goal:?} with {options:?}\n{setting:?}");
                    faults.lock().unwrap().push(seed);
                }
            }
            if seed % 10_000 == 9_999 {
                eprintln!("reached seed {seed}");
            }
        }
    };
    thread::scope(|scope| {
        (0..thread::available_parallelism().map_or(1, usize::from)).for_each(|_| _ = scope.spawn(work))
    });

    let (tally, faults) = (tally.into_inner().unwrap(), faults.into_inner().unwrap());
    tally.iter().for_each(|((method, status), count)| eprintln!("{count:>8} {method} {status}"));
    assert!(faults.is_empty(), "disagreements at the seeds {faults:?}: `cargo xtask soak 1 SEED` repeats one");
    eprintln!("no disagreement on the seeds {:?}", seeds());
    if seeds() == DEFAULT_SEEDS {
        for status in
            ["optimal", "maximal", "found", "none", "within_gap", "unbounded", "unattained"].into_iter().chain(TRAITS)
        {
            assert!(tally.keys().any(|key| key.1 == status), "no case gives {status}");
        }
    }
}
