//! Shares the seeds of one family among the cores, and gathers what comes of them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, iter, panic, thread};

use crate::agreement::{Agreement, sights, try_case};
use crate::draw;
use crate::excuse::Excuse;
use crate::family::Family;
use crate::tally::Tally;

pub const DEFAULT_SEEDS: Range<u64> = 0..1250;
/// A family's run ends after this many, as they are then likely to have one cause.
const MOST_FAULTS: usize = 20;
/// A seed that has run this long is named, though it does not fail. A solver that never polls shows in no other way.
const LONG: Duration = Duration::from_secs(60);

pub fn seeds() -> Range<u64> {
    let Ok(range) = env::var("CONCESSIONS_SOAK_SEEDS") else { return DEFAULT_SEEDS };
    let (first, end) = range.split_once("..").expect("the seeds are given as FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

/// Draws and tries one case. It gives the sights and the excuses, or the disagreement with its case.
fn try_seed(family: Family, seed: u64) -> Result<(Vec<String>, BTreeSet<Excuse>), String> {
    let case = panic::catch_unwind(|| draw::case(family, seed)).map_err(|_| "drawing it panics")?;
    if seeds().count() == 1 {
        eprintln!("{family:?}, seed {seed}: {case}");
    }
    let tried = panic::catch_unwind(panic::AssertUnwindSafe(|| try_case(&case))).unwrap_or(Err("a panic".into()));
    let Agreement { answers, excuses } = tried.map_err(|fault| format!("{fault}\n{case}"))?;
    Ok((sights(&case, &answers), excuses))
}

/// Names, once each, the `running` seeds that were started long ago.
fn name_long_runs(family: Family, running: &mut BTreeMap<u64, Instant>) {
    running.retain(|seed, start| {
        let is_long = start.elapsed() > LONG;
        if is_long {
            eprintln!("{family:?}, seed {seed} has run for {LONG:?}");
        }
        !is_long
    });
}

/// Tries the cases of `family` on every core. It gives their tally, and the seeds that disagree.
pub fn try_family(family: Family) -> (Tally, Vec<u64>) {
    let queue = Mutex::new(seeds().filter(|seed| seed % family.stride() == 0));
    let running = Mutex::new(BTreeMap::new());
    let next = || {
        let seed = queue.lock().unwrap().next()?;
        running.lock().unwrap().insert(seed, Instant::now());
        Some(seed)
    };
    let mut tally = Tally::new(family);
    let mut faults = Vec::new();
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for sender in vec![sender; thread::available_parallelism().map_or(1, usize::from)] {
            // A worker ends when the seeds do, or once nobody listens.
            scope.spawn(move || iter::from_fn(next).try_for_each(|seed| sender.send((seed, try_seed(family, seed)))));
        }
        while faults.len() < MOST_FAULTS {
            name_long_runs(family, &mut running.lock().unwrap());
            let (seed, result) = match results.recv_timeout(LONG / 4) {
                Ok(received) => received,
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => break,
            };
            running.lock().unwrap().remove(&seed);
            match result {
                Ok((sights, excuses)) => tally.add(seed, sights, &excuses),
                Err(fault) => {
                    eprintln!("{family:?}, seed {seed} disagrees: {fault}");
                    faults.push(seed);
                }
            }
            if seed > seeds().start && seed % 10_000 == 0 {
                eprintln!("{family:?}: reached seed {seed}");
            }
        }
    });
    (tally, faults)
}
