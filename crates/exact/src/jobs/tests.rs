//! The rounds of a divided search. A small setting is solved before its target has far to fall, so these tests set
//! the pace themselves.

use std::collections::BTreeSet;
use std::time::Duration;

use concessions_model::{Goal, Options, Rational, Setting};

use super::job::{Sequel, Task};
use super::{Division, Job, Report};
use crate::tests::medium::election;
use crate::tests::settings::{middling, ring};
use crate::tree::Pace;

fn run(job: &Job, setting: &Setting) -> Report {
    job.run(setting, &Options::default().with_threads(1)).unwrap()
}

fn best(setting: &Setting) -> Rational {
    crate::solve(setting, &Goal::Welfare, &Options::default().with_threads(1)).unwrap().value().unwrap()
}

/// A division whose whole has been split, and whose target begins to fall from well above `best`.
fn in_rounds(setting: &Setting, best: &Rational, options: &Options) -> Division {
    let mut division = Division::with_proof(setting, &Goal::Welfare, options).unwrap();
    let mut report = division.next_job(1).unwrap().split(setting, options).unwrap();
    if let Sequel::Parts { pace, .. } = &mut report.sequel {
        let margin = best / Rational::from(20);
        *pace = Some(Pace { top: best + &margin, depth: margin / Rational::from(4), factor: 1.6 }.into());
    }
    division.receive(report).unwrap();
    division
}

fn check_proof(division: Division, setting: &Setting) {
    let (answer, mut proof) = (division.answer(), Vec::new());
    division.write_proof(&mut proof).unwrap();
    concessions_proof::check(setting, &answer, &proof[..]).unwrap();
}

#[test]
fn the_jobs_share_a_falling_target_and_their_proofs_join() {
    let mut most_aims = 0;
    for setting in [middling(1), middling(2), middling(3), ring(3, 8, 120, 7), election(1, 20, 8)] {
        let best = best(&setting);
        for (gap, workers) in [(Rational::ZERO, 1), (Rational::ZERO, 3), (Rational::new(1, 100), 2)] {
            let mut division = in_rounds(&setting, &best, &Options::default().with_gap(gap.clone()));
            let (mut aims, mut reports) = (Vec::new(), Vec::new());
            while !division.is_over() {
                while let Some(job) = (reports.len() < workers).then(|| division.next_job(workers)).flatten() {
                    aims.extend(job.aim.as_ref().map(|aim| aim.above.clone()));
                    reports.push(run(&job, &setting));
                }
                // The newest comes back first, so the others fall rounds behind. Each comes twice.
                let report = reports.pop().expect("a search that is not over has a job");
                division.receive(report.clone()).unwrap();
                division.receive(report).unwrap();
                assert!(division.answer().bound().is_none_or(|bound| bound >= best));
            }
            let value = division.answer().value().unwrap();
            assert!(value <= best && best <= &value + gap * &value);
            assert!(aims.is_sorted_by(|earlier, later| earlier >= later));
            most_aims = most_aims.max(BTreeSet::from_iter(aims).len());
            check_proof(division, &setting);
        }
    }
    assert!(most_aims >= 3, "no search had more than {most_aims} rounds");
}

#[test]
fn a_deal_above_the_aim_settles_the_parts_that_have_finished_its_round() {
    let setting = ring(3, 8, 120, 7);
    let best = best(&setting);
    let mut division = in_rounds(&setting, &best, &Options::default());
    let mut last_round = None;
    while let Some(job) = division.next_job(1) {
        if let Some(aim) = job.aim.as_ref().filter(|aim| aim.above < best) {
            assert_eq!(*last_round.get_or_insert(aim.round), aim.round);
        }
        let is_searched_again = job.aim.is_none() && last_round.is_none();
        assert!(!is_searched_again, "the target fell straight to the best deal so far");
        division.receive(run(&job, &setting)).unwrap();
    }
    assert!(last_round.is_some());
    assert_eq!((division.answer().verdict.status(), division.answer().value()), ("optimal", Some(best)));
}

#[test]
fn a_second_worker_looks_for_deals_beside_the_first_job() {
    let (setting, options) = (middling(1), Options::default());
    let mut division = Division::with_proof(&setting, &Goal::Welfare, &options).unwrap();
    let [first, second] = [0, 1].map(|_| division.next_job(2).unwrap());
    assert_eq!((first.task, second.task), (Task::Search, Task::Scout));
    assert!(division.next_job(2).is_none());
    // Given the time, it ends the search by itself.
    division.receive(run(&Job { slice: None, ..second }, &setting)).unwrap();
    assert_eq!((division.is_over(), division.answer().value()), (true, Some(best(&setting))));
    check_proof(division, &setting);
}

#[test]
fn a_part_that_took_most_of_a_round_is_split_before_the_next() {
    let setting = ring(3, 8, 120, 7);
    let best = best(&setting);
    let mut division = in_rounds(&setting, &best, &Options::default());
    let large = division.next_job(1).unwrap();
    division.receive(Report { nodes: 1 << 40, time: Duration::from_secs(60), ..run(&large, &setting) }).unwrap();
    let mut later = Vec::new();
    while let Some(job) = division.next_job(1) {
        later.extend((job.part == large.part).then_some(job.task));
        division.receive(run(&job, &setting)).unwrap();
    }
    assert_eq!(later.first(), Some(&Task::Split));
    assert_eq!(division.answer().value(), Some(best));
    check_proof(division, &setting);
}
