//! The line on a terminal that says what a long run is doing.
//!
//! A thread of its own draws it, so that it moves in every phase, whether or not a solver reports. Where standard
//! error is no terminal there is no such thread.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::Duration;

use concessions::{Progress, Rational, Stop};
use concessions_present::{figure, percent};
use console::Term;

use crate::clock;

/// A run that ends sooner shows no progress.
const QUIET: Duration = Duration::from_millis(500);
/// The time from one drawing to the next.
const TICK: Duration = Duration::from_millis(100);

static IS_SHOWN: AtomicBool = AtomicBool::new(false);
static LINE: Mutex<Line> = Mutex::new(Line { phase: None, report: None, is_drawn: false });

/// What a run is doing.
pub enum Phase {
    Reading,
    Equilibrium,
    Generating,
    /// Until this condition stops the solver.
    Solving(Stop),
    /// The same, among so many of these things.
    Listing(Stop, Rational, &'static str),
    Checking,
    Writing,
}

struct Line {
    /// Without one, nothing is drawn.
    phase: Option<Phase>,
    /// The solver's latest, in this phase.
    report: Option<Progress>,
    is_drawn: bool,
}

/// Whether anybody sees the line.
pub fn is_shown() -> bool {
    IS_SHOWN.load(Ordering::Relaxed)
}

/// From now on the line is drawn, if standard error is a terminal.
pub fn begin() {
    let is_terminal = io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|kind| kind != "dumb");
    IS_SHOWN.store(is_terminal, Ordering::Relaxed);
}

/// Shows `phase` from now on.
pub fn enter(phase: Phase) {
    static TICKER: Once = Once::new();
    if !is_shown() {
        return;
    }
    let mut line = line();
    line.phase = Some(phase);
    line.report = None;
    // If no thread is to be had, the run goes on without the line.
    TICKER.call_once(|| drop(thread::Builder::new().spawn(tick)));
}

/// Shows a solver's figures beside the phase.
pub fn report(progress: &Progress) {
    line().report = Some(progress.clone());
}

/// Keeps the line off the screen while `write` runs.
pub fn suspend(write: impl FnOnce()) {
    let mut line = line();
    line.clear();
    write();
}

/// Takes the line off the screen, before a result is printed.
pub fn end() {
    let mut line = line();
    line.clear();
    line.phase = None;
}

fn line() -> MutexGuard<'static, Line> {
    LINE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn tick() {
    thread::sleep(QUIET.saturating_sub(clock::elapsed()));
    loop {
        line().draw();
        thread::sleep(TICK);
    }
}

impl Line {
    fn draw(&mut self) {
        if let Some(phase) = &self.phase {
            self.is_drawn = overwrite(&describe(phase, self.report.as_ref(), clock::elapsed())).is_ok();
        }
    }

    fn clear(&mut self) {
        if self.is_drawn {
            self.is_drawn = overwrite("").is_err();
        }
    }
}

/// Replaces the cursor's line, and never wraps it, so that the commands of a pipeline can share it.
fn overwrite(text: &str) -> io::Result<()> {
    let terminal = Term::buffered_stderr();
    let (_, columns) = terminal.size();
    let fitting: String = text.chars().take(usize::from(columns).saturating_sub(1)).collect();
    terminal.clear_line()?;
    terminal.write_str(&fitting)?;
    terminal.flush()
}

fn describe(phase: &Phase, report: Option<&Progress>, elapsed: Duration) -> String {
    let (name, hint) = match phase {
        Phase::Reading => ("reading", None),
        Phase::Equilibrium => ("finding the equilibrium", None),
        Phase::Generating => ("generating", None),
        Phase::Solving(stop) | Phase::Listing(stop, ..) if stop.is_due() => ("stopping", None),
        Phase::Solving(_) => ("solving", Some("(Ctrl-C stops here)")),
        Phase::Listing(..) => ("listing", Some("(Ctrl-C stops here)")),
        Phase::Checking => ("checking", None),
        Phase::Writing => ("writing", None),
    };
    let best = report.and_then(|report| report.best.as_ref());
    let bound = report.and_then(|report| report.bound.as_ref());
    let gap = best.filter(|best| !best.is_zero()).zip(bound);
    let examined = match (phase, report) {
        (Phase::Listing(_, all, things), Some(report)) => {
            Some(format!("{} of {} {things}", figure(&report.steps.into()), figure(all)))
        }
        _ => None,
    };
    let parts = [
        Some(format!("{:.1} s  {name}", elapsed.as_secs_f64())),
        examined,
        best.map(|best| format!("best {}", figure(best))),
        bound.map(|bound| format!("bound {}", figure(bound))),
        gap.map(|(best, bound)| format!("gap {}", percent(&(bound - best), &best.abs()))),
        hint.map(str::to_owned),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("  ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn progress_shows_what_is_known() {
        let line = |is_due: bool, best: Option<i32>, bound: Option<i32>| {
            let phase = Phase::Solving(Stop::default().when(move || is_due));
            let report = Progress::new(best.map(Into::into), bound.map(Into::into), 7);
            describe(&phase, Some(&report), Duration::from_millis(1500))
        };
        let whole = "1.5 s  solving  best 200  bound 203  gap 1.5%  (Ctrl-C stops here)";
        assert_eq!(line(false, Some(200), Some(203)), whole);
        assert_eq!(line(false, None, None), "1.5 s  solving  (Ctrl-C stops here)");
        assert_eq!(line(true, Some(0), Some(203)), "1.5 s  stopping  best 0  bound 203");
    }
}
