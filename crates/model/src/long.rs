//! Work on very long numbers, in which one step of arithmetic can outlast a time limit.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use concessions_math::Kind;

use crate::{Curve, Options, Rational, Setting};

/// A number is short if its numerator and its denominator each have no more bits than this.
const SHORT: u32 = 40;
/// With this many bits in numbers that are not short, exact solutions are very long.
const VERY_LONG: u64 = 200_000;
/// And with this many for each number of a curve, it is huge.
const HUGE: u64 = 20_000;
const POLL_INTERVAL: Duration = Duration::from_millis(2);

/// How long the numbers of a setting's curves are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Length {
    /// As people type them.
    Short,
    /// As floating point prints them.
    Long,
    /// So many of those that one step of an exact linear program can take a noticeable time.
    VeryLong,
    /// Some curve's are so long that one step of any arithmetic can.
    Huge,
}

#[inline]
pub(crate) fn bits_unless_short(number: &Rational) -> u64 {
    match number.to_words() {
        Some((numerator, denominator)) if (numerator.unsigned_abs() | denominator) >> SHORT == 0 => 0,
        Some(_) => 128,
        None => long_bits(number),
    }
}

#[cold]
fn long_bits(number: &Rational) -> u64 {
    number.numerator().bits() + number.denominator().bits()
}

fn bits(curve: &Curve) -> u64 {
    match curve.kind() {
        Kind::Steps(points) | Kind::Linear(points) => {
            points.iter().map(|point| bits_unless_short(&point.x) + bits_unless_short(&point.utility)).sum()
        }
        Kind::Quadratic(a, b) | Kind::Power(a, b) | Kind::Log(a, b) => bits_unless_short(a) + bits_unless_short(b),
        Kind::Sum(parts) => parts.iter().map(bits).sum(),
    }
}

impl Length {
    /// The length of the numbers in `setting`.
    pub fn of(setting: &Setting) -> Self {
        let mut all = 0;
        for curve in setting.all_curves() {
            let bits = bits(curve);
            if bits > HUGE * 2 * curve.points().len().max(1) as u64 {
                return Self::Huge;
            }
            all += bits;
        }
        match all {
            0 => Self::Short,
            1..VERY_LONG => Self::Long,
            _ => Self::VeryLong,
        }
    }
}

/// Runs `job` on a thread of its own, and leaves it behind if it is not done within `grace` of the stop condition.
/// The thread then ends when it next polls.
pub fn abandon_when_due<T: Send + 'static>(
    setting: &Setting,
    options: &Options,
    grace: Duration,
    job: impl FnOnce(&Setting, &Options) -> T + Send + 'static,
) -> Option<T> {
    let (sender, receiver) = channel();
    let owned = (setting.clone(), options.clone());
    let thread = std::thread::spawn(move || _ = sender.send(job(&owned.0, &owned.1)));
    loop {
        let is_due = options.stop.is_due();
        match receiver.recv_timeout(if is_due { grace } else { POLL_INTERVAL }) {
            Ok(result) => return Some(result),
            Err(RecvTimeoutError::Timeout) if is_due => return None,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => std::panic::resume_unwind(thread.join().err()?),
        }
    }
}
