//! The figures that must be known before the layouts read them: weights, ratings, costs and budgets.

use concessions_base::Brief;
use concessions_math::Rational;

use super::page::{Holds, Page};
use crate::error::ReadError;
use crate::options::{DecimalMark, ReadOptions};
use crate::range::BETWEEN;
use crate::sheet::line::Entry;
use crate::sheet::number;
use crate::sheet::table::Cell;

/// A number, or a range such as `12..16`.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Figure {
    pub(super) low: Rational,
    pub(super) high: Rational,
}

impl Figure {
    /// The figure in `cell`, which is in the column called `title`. It may be a percentage.
    pub(super) fn read(cell: &Entry, title: &str, options: &ReadOptions) -> Result<Self, String> {
        let whole = Cell { saved: &cell.saved, is_number: cell.is_number };
        let [low, high] = number::ends(whole).unwrap_or([whole; 2]);
        let figure = Self { low: one_number(low, title, options)?, high: one_number(high, title, options)? };
        if figure.low > figure.high {
            let (title, text) = (Brief(title), Brief(cell.text()));
            return Err(format!("in the column \"{title}\", the range {text} must have its lower end first"));
        }
        Ok(figure)
    }

    /// The figure in `cell` with either decimal mark, for telling what a cell is. It is never passed on.
    pub(super) fn guess(cell: &Entry) -> Option<Self> {
        Self::read(cell, "", &ReadOptions::default().with_decimal(DecimalMark::Point)).ok()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.low.is_zero() && self.high.is_zero()
    }

    /// All that the product can be, where `weight` is not negative.
    pub(super) fn times(&self, weight: &Self) -> Self {
        let low = (&self.low * &weight.low).min(&self.low * &weight.high);
        let high = (&self.high * &weight.low).max(&self.high * &weight.high);
        Self { low, high }
    }

    /// It is written in fractions, which mean the same with either decimal mark.
    pub(super) fn to_cell(&self) -> Entry {
        let Self { low, high } = self;
        let saved = if low == high { low.to_string() } else { format!("{low}{BETWEEN}{high}") };
        Entry { saved, is_number: true }
    }
}

pub(super) fn is_figure(cell: &Entry) -> bool {
    Figure::guess(cell).is_some()
}

/// Whether two cells are spelled alike, or hold the same figure.
pub(super) fn agree(a: &Entry, b: &Entry) -> bool {
    a.text() == b.text() || Figure::guess(a).is_some_and(|a| Some(a) == Figure::guess(b))
}

/// Fixes the decimal mark of a page, before the figures that show it are rewritten.
pub(super) fn settle_mark(page: &mut Page) -> Result<(), ReadError> {
    let with_figures = (0..page.holds.len()).filter(|&position| page.holds[position] != Holds::Other);
    let mark = number::decimal_mark(&page.table_of(|_| true), with_figures, &page.options);
    page.options.decimal = Some(mark.map_err(|error| page.origin.own(error))?);
    Ok(())
}

fn one_number(cell: Cell, title: &str, options: &ReadOptions) -> Result<Rational, String> {
    let text = cell.text();
    let percentage = text.strip_suffix('%');
    let cell = Cell { saved: percentage.unwrap_or(text), ..cell };
    let with = |mark| number::in_cell(cell, title, mark, options.spelling);
    // A percentage has had no say in the decimal mark, so one that reads in only one way is read so.
    let number = match (with(DecimalMark::Point), with(DecimalMark::Comma), options.decimal) {
        (Ok(_), Ok(number), Some(DecimalMark::Comma)) => number,
        (Ok(a), Ok(b), None) if a != b => {
            return Err(format!("{} is ambiguous: write it with no mark for thousands", Brief(text)));
        }
        (Ok(number), ..) | (_, Ok(number), _) => number,
        (Err(cause), ..) => return Err(cause),
    };
    Ok(if percentage.is_some() { &number / &Rational::from(100) } else { number })
}
