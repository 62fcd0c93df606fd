//! A search that is stopped at any point returns a deal and a bound that both hold.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use concessions_model::{Goal, Stop, Verdict};

use super::settings::{middling, ring};
use super::{after_polls, eager, for_seeds, one_thread, solve, without};
use crate::run::Config;
use crate::technique::Technique;

#[test]
fn a_stopped_search_brackets_the_best() {
    let stops = AtomicU64::new(0);
    for_seeds(60, |seed| {
        let setting = middling(seed);
        let best = solve(&setting, &Goal::Welfare, &one_thread(), &Config::default()).value().unwrap();
        let config = Config {
            eager: true,
            ..without(if seed % 5 == 0 {
                &[Technique::Tableau, Technique::Coarsening]
            } else {
                &[Technique::Coarsening]
            })
        };
        for polls in std::iter::successors(Some(0), |polls| Some(polls + 1 + polls / 3)) {
            let options = || one_thread().with_stop(after_polls(polls));
            let answer = solve(&setting, &Goal::Welfare, &options(), &config);
            assert!(answer.value().unwrap() <= best && best <= answer.bound().unwrap(), "{polls} {setting:?}");
            assert_ne!(solve(&setting, &Goal::AtLeast(best.clone()), &options(), &config).verdict, Verdict::None);
            if answer.verdict.status() == "optimal" {
                break;
            }
            assert_eq!(answer.verdict.status(), "stopped");
            stops.fetch_add(1, Relaxed);
        }
    });
    assert!(stops.into_inner() > 200);
}

#[test]
fn a_time_limit_that_has_passed_stops_the_search() {
    let options = one_thread().with_stop(Stop::default().after(Duration::ZERO));
    assert_eq!(solve(&ring(1, 30, 200, 29), &Goal::Welfare, &options, &Config::default()).verdict.status(), "stopped");
}

#[test]
fn progress_brackets_the_best() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&reports);
    let options = one_thread().with_progress(move |progress| sink.lock().unwrap().push(progress.clone()));
    let best = solve(&ring(2, 8, 40, 7), &Goal::Welfare, &options, &eager()).value();
    let reports = reports.lock().unwrap();
    assert!(reports.len() > 1);
    assert!(reports.iter().all(|report| report.best <= best && best <= report.bound));
}
