//! The limits of a run, and the numbers that they take.

use std::num::ParseIntError;
use std::time::Duration;

use concessions_model::{NumberError, Options, Rational, Stop};

const MOST_THREADS: usize = 1024;

/// Why a parameter does not take a number.
#[derive(Debug, thiserror::Error)]
pub enum BadNumber {
    #[error(transparent)]
    Unreadable(#[from] NumberError),
    #[error(transparent)]
    NotWhole(#[from] ParseIntError),
    #[error("it must not be negative")]
    Negative,
    #[error("{0} is not in 0..={MOST_THREADS}")]
    Threads(i64),
}

/// A gap or a weight.
pub fn not_negative(text: &str) -> Result<Rational, BadNumber> {
    let number: Rational = text.parse()?;
    if number.is_negative() { Err(BadNumber::Negative) } else { Ok(number) }
}

/// A time limit. One that is too long to count is never reached.
pub fn seconds(text: &str) -> Result<Duration, BadNumber> {
    Ok(Duration::try_from_secs_f64(not_negative(text)?.to_f64()).unwrap_or(Duration::MAX))
}

/// A number of threads, where 0 is one for each core.
pub fn threads(text: &str) -> Result<usize, BadNumber> {
    let number: i64 = text.parse()?;
    usize::try_from(number).ok().filter(|&threads| threads <= MOST_THREADS).ok_or(BadNumber::Threads(number))
}

/// The limits that every request takes.
pub struct Limits {
    pub time_limit: Option<Duration>,
    pub gap: Option<Rational>,
    pub threads: Option<usize>,
}

impl Limits {
    /// The options that these limits ask for, once this much of the time is `spent`.
    pub fn options(self, spent: Duration) -> Options {
        let mut options = Options::default().with_threads(self.threads.unwrap_or(0));
        options.gap = self.gap;
        if let Some(limit) = self.time_limit {
            options.stop = Stop::default().after(limit.saturating_sub(spent));
        }
        options
    }
}
