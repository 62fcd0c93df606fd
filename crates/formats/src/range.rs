//! Figures that are known only within a range. A file that has any is read twice, once for each end.

use concessions_math::{Rational, figure};

/// What stands between the ends of a range in a sheet.
pub(crate) const BETWEEN: &str = "..";

/// Which figure of each range a reader takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RangeEnd {
    /// The least.
    Low,
    /// The greatest.
    High,
}

/// What a reader does with ranges, and how many it has met.
#[derive(Clone, Copy)]
pub(crate) struct Ranges {
    /// With none, a range is an error.
    end: Option<RangeEnd>,
    pub(crate) count: usize,
}

impl Ranges {
    pub(crate) fn new(end: Option<RangeEnd>) -> Self {
        Self { end, count: 0 }
    }

    /// The figure that stands for the range from `low` to `high`.
    pub(crate) fn take(&mut self, low: Rational, high: Rational) -> Result<Rational, String> {
        if low == high {
            return Ok(low);
        }
        let range = || format!("the range from {} to {}", figure(&low), figure(&high));
        if low > high {
            return Err(format!("{} is empty: write the lesser end first", range()));
        }
        self.count += 1;
        match self.end {
            Some(RangeEnd::Low) => Ok(low),
            Some(RangeEnd::High) => Ok(high),
            None => Err(format!("only ask and check take ranges: give one figure for {}, or use ask", range())),
        }
    }
}

/// Why a figure of any other kind cannot be a range.
pub(crate) const MUST_BE_EXACT: &str =
    "only a reserve, or what an option, a step or an interaction is worth to an agent, may be a range";
