//! Numbers in profiles, and issues whose options are a range of them.

use concessions_math::{NumberError, Rational, figure, in_full};

use super::document::Name;
use super::source::{Source, mistake};
use crate::error::ReadError;

/// The most characters in a number. It is less than in a setting, since a weight is multiplied into every option.
const MAX_LENGTH: usize = 1000;
/// The most options that the ranges of one file may give, together.
const MAX_OPTIONS: usize = 100_000;
/// How far from 1 the sum of the weights may lie before that is more than rounding.
const WEIGHT_SLACK: f64 = 1e-4;

pub(super) fn parse(text: &str) -> Result<Rational, NumberError> {
    if text.len() > MAX_LENGTH { Err(NumberError::TooLong(MAX_LENGTH)) } else { text.parse() }
}

/// Both formats expect weights that sum to 1.
pub(super) fn note_sum_of_weights(source: &Source, line: usize, sum: &Rational) {
    if (sum.to_f64() - 1.0).abs() > WEIGHT_SLACK {
        source.note(line, format_args!("the weights sum to {}, not 1, and are taken as they are", figure(sum)));
    }
}

/// Lists the ranges of one file, within [`MAX_OPTIONS`].
#[derive(Default)]
pub(super) struct Ranges {
    listed: usize,
}

impl Ranges {
    /// The numbers from `low` up to `high`, `step` apart.
    pub(super) fn list(&mut self, line: usize, [low, high, step]: [&Rational; 3]) -> Result<Vec<Rational>, ReadError> {
        if !step.is_positive() {
            return Err(mistake(line, format_args!("the step is {}, but it must be above 0", figure(step))));
        }
        if low > high {
            return Err(mistake(line, format_args!("the range from {} to {} is empty", figure(low), figure(high))));
        }
        let count = ((high - low) / step).floor() + Rational::ONE;
        let room = MAX_OPTIONS - self.listed;
        let Some(count) = count.to_i64().and_then(|count| usize::try_from(count).ok()).filter(|&count| count <= room)
        else {
            let cause = format!(
                "the range has {} numbers, each of which becomes an option, but a file's ranges may have only \
                 {MAX_OPTIONS} in all",
                figure(&count)
            );
            return Err(mistake(line, cause));
        };
        self.listed += count;
        Ok((0..count).map(|steps| low + step * Rational::from(steps)).collect())
    }
}

/// An option for each of `numbers`, which a range on `line` gave.
pub(super) fn options(numbers: &[Rational], line: usize) -> Vec<Name> {
    numbers.iter().map(|number| Name { text: in_full(number), line }).collect()
}
