//! The best deal, or one that reaches a target, by the solver that suits the curves and the length of their numbers.

use std::time::{Duration, Instant};

use concessions_model::flat::{Flat, Links};
use concessions_model::long::{Length, abandon_when_due};
use concessions_model::{Bound, Deal, Options, Rational, Setting, Verdict};

use crate::concave::{self, Within};
use crate::finding::{Finding, Outcome};
use crate::{Error, lines};

pub(crate) fn search(flat: &Flat, target: Option<&Rational>, options: &Options) -> Result<Outcome, Error> {
    if flat.is_curved() {
        return concave::search(flat, target, options, &Within::default(), None);
    }
    let length = Length::of(flat.setting());
    if length == Length::Short || length == Length::Long && options.gap.is_none() {
        return lines::search(flat, target, options).map(Outcome::of_lines);
    }
    on_long_lines(flat, target, options, length)
}

/// The exact optimum is thousands of digits long. Floats may meet a gap, and otherwise give a deal to fall back on.
fn on_long_lines(flat: &Flat, target: Option<&Rational>, options: &Options, length: Length) -> Result<Outcome, Error> {
    let began = Instant::now();
    let first = concave::by_floats(flat, target, options)?;
    let (Verdict::Stopped(rounded, rough_bound), _) = &first.finding else { return Ok(first) };
    let mut inner = options.clone();
    inner.start = None;
    let exact = match length {
        Length::VeryLong | Length::Huge => {
            apart(flat.setting(), target.cloned(), inner, began.elapsed()).transpose()?
        }
        Length::Short | Length::Long => Some(lines::search(flat, target, &inner)?),
    };
    let Some(mut exact) = exact.map(Outcome::of_lines) else { return Ok(first) };
    if let (Verdict::Stopped(deal, bound), _) = &mut exact.finding {
        let value = |deal: &Deal| options.objective.value(deal);
        *deal = deal.take().into_iter().chain(rounded.clone()).max_by_key(value);
        let figure = |bound: &Bound| if let Bound::Value(figure) = bound { Some(figure.clone()) } else { None };
        *bound = figure(bound).into_iter().chain(figure(rough_bound)).min().map_or(Bound::Unknown, Bound::Value);
    }
    Ok(Outcome { steps: first.steps, ..exact })
}

/// The exact search, unless the time runs out. To write a deal's figures takes up to half as long as it `took` to work
/// them out, so that much is kept back.
fn apart(
    setting: &Setting,
    target: Option<Rational>,
    mut options: Options,
    took: Duration,
) -> Option<Result<(Finding, u64), Error>> {
    if let Some(remaining) = options.stop.remaining() {
        options.stop = options.stop.after(remaining.saturating_sub(took / 2));
    }
    abandon_when_due(setting, &options, Duration::ZERO, move |setting, options| {
        let flat = Flat::new(setting, Links::Needed).expect("it has been flattened before");
        lines::search(&flat, target.as_ref(), options)
    })
}
