//! How an agent's whole utility moves with one variable, directly and through totals.
//!
//! For each total, the other variables are taken to put it wherever in their range is worst. They may be unable to
//! do so for several totals at once, or between their steps. So a move that is found is only possible, while one
//! that is not found is ruled out.

use concessions_math::shapes::{Between, moves};

use super::range::{End, Range};
use crate::walk::{Makeup, Utility, curve_on};
use crate::{AgentId, Curve, Domain, Part, Rational, Setting, TotalId, VariableId};

/// A whole variable with a `max` above this is judged as if it were continuous.
const MOST_WHOLE_VALUES: i64 = 1 << 10;

/// What the variables can add to each total. Issues are left out, and the setting is direct.
pub(super) struct Totals<'a> {
    setting: &'a Setting,
    /// The greatest value of each variable.
    tops: Vec<Option<Rational>>,
    /// For each total and each k, the range of the sum of its start and its first k parts.
    first: Vec<Vec<Range>>,
    /// That of its last k parts.
    last: Vec<Vec<Range>>,
}

/// One way in which a variable reaches an agent: by `part` of a total, to which the other variables add `rest`.
struct Channel<'a> {
    part: &'a Curve,
    rest: Range,
    utility: Curve,
}

impl<'a> Totals<'a> {
    pub(super) fn new(setting: &'a Setting) -> Self {
        let top = |variable| match setting.domain(variable) {
            Domain::Breakpoints => setting.breakpoints(variable).pop(),
            Domain::Whole | Domain::Continuous => setting.greatest(variable),
        };
        let tops: Vec<_> = setting.variables().map(top).collect();
        let range = |part: &Part| Range::new(&Rational::ZERO, tops[part.variable.index()].as_ref()).values(&part.curve);
        let first = setting
            .totals()
            .map(|total| running_sums(setting.start(total), parts_of(setting, total).iter().map(range)))
            .collect();
        let last = setting
            .totals()
            .map(|total| running_sums(&Rational::ZERO, parts_of(setting, total).iter().rev().map(range)))
            .collect();
        Self { setting, tops, first, last }
    }

    /// The values of `total`.
    pub(super) fn range(&self, total: TotalId) -> &Range {
        &self.first[total.index()][parts_of(self.setting, total).len()]
    }

    /// The parts of `total` that rise (`sign` 1) or fall (`sign` -1) somewhere.
    pub(super) fn moving(&self, total: TotalId, sign: i64) -> impl Iterator<Item = &'a Part> {
        let does_move =
            move |part: &&Part| moves(&part.curve, self.tops[part.variable.index()].as_ref(), sign).is_some();
        parts_of(self.setting, total).iter().filter(does_move)
    }

    /// The totals that hold `variable` and that `agent` has a curve on, each with the variable's place in it.
    pub(super) fn linking(
        &self,
        agent: AgentId,
        variable: VariableId,
    ) -> impl Iterator<Item = (TotalId, usize, &'a Curve)> {
        let Utility { on_variables: _, on_issues: _, on_totals, interactions: _ } = self.setting.utility_of(agent);
        on_totals.iter().filter_map(move |term| {
            let place =
                parts_of(self.setting, term.total).binary_search_by_key(&variable, |part| part.variable).ok()?;
            Some((term.total, place, &term.curve))
        })
    }

    /// A span of `variable` over which the utility of `agent` may rise (`sign` 1) or fall (`sign` -1).
    pub(super) fn possible_move(&self, agent: AgentId, variable: VariableId, sign: i64) -> Option<Between> {
        let setting = self.setting;
        let signed = |curve: &Curve| if sign > 0 { curve.clone() } else { curve.negated() };
        let Utility { on_variables, on_issues: _, on_totals: _, interactions: _ } = setting.utility_of(agent);
        let direct = curve_on(on_variables, variable).map_or_else(|| Curve::line(Rational::ZERO), signed);
        let channel = |(total, place, curve): (TotalId, usize, &Curve)| {
            let parts = parts_of(setting, total);
            let rest = self.first[total.index()][place].plus(&self.last[total.index()][parts.len() - 1 - place]);
            Channel { part: &parts[place].curve, rest, utility: signed(curve) }
        };
        let channels: Vec<_> = self.linking(agent, variable).map(channel).collect();
        let top = self.tops[variable.index()].as_ref();
        let few = top.and_then(Rational::to_i64).filter(|&top| top <= MOST_WHOLE_VALUES);
        let levels = match (setting.domain(variable), few) {
            (Domain::Breakpoints, _) => setting.breakpoints(variable),
            (Domain::Whole, Some(top)) => (0..=top).map(Rational::from).collect(),
            _ => return rising_piece(&direct, &channels, top),
        };
        let rises =
            |two: &&[Rational]| may_leap(&direct, &channels, |curve| (curve.value(&two[0]), curve.value(&two[1])));
        levels.windows(2).find(rises).map(|two| (two[0].clone(), two[1].clone()))
    }
}

/// What variables add to `total`.
fn parts_of(setting: &Setting, total: TotalId) -> &[Part] {
    let Makeup { of_variables, of_issues: _, of_totals: _ } = setting.makeup_of(total);
    of_variables
}

fn running_sums(start: &Rational, ranges: impl Iterator<Item = Range>) -> Vec<Range> {
    let mut sums = vec![Range::at(start.clone())];
    for (count, range) in ranges.enumerate() {
        sums.push(sums[count].plus(&range));
    }
    sums
}

/// The first piece of a continuous variable on which, or at whose end, the utility may rise.
fn rising_piece(direct: &Curve, channels: &[Channel], top: Option<&Rational>) -> Option<Between> {
    let starts = Curve::breakpoints(channels.iter().map(|channel| channel.part).chain([direct]), top);
    let ends = starts[1..].iter().map(Some).chain([top]);
    let rises = |&(from, to): &(&Rational, Option<&Rational>)| {
        let leaps_at = |x| may_leap(direct, channels, |curve| (curve.value_below(x), curve.value(x)));
        Some(from) != to && (may_climb(direct, channels, &Range::new(from, to)) || to.is_some_and(leaps_at))
    };
    let (from, to) = starts.iter().zip(ends).find(rises)?;
    Some((from.clone(), to.cloned().unwrap_or_else(|| from + Rational::ONE)))
}

/// Whether the utility may rise when each curve on the variable goes from one of its two `values` to the other.
fn may_leap(direct: &Curve, channels: &[Channel], values: impl Fn(&Curve) -> (Rational, Rational)) -> bool {
    let (before, after) = values(direct);
    let rises = channels.iter().map(|Channel { part, rest, utility }| {
        let (before, after) = values(part);
        let shift = after - &before;
        rest.plus(&Range::at(before)).greatest_rise(utility, &shift)
    });
    rises.fold(End::At(after - before), |sum, rise| &sum + &rise) > End::ZERO
}

/// Whether the utility may rise along `piece`, in which no curve on the variable has a breakpoint.
fn may_climb(direct: &Curve, channels: &[Channel], piece: &Range) -> bool {
    let slopes = channels.iter().map(|Channel { part, rest, utility }| {
        let (rates, total) = (piece.slopes(part), rest.plus(&piece.values_before_end(part)));
        let meets_step = |rate: &End| rate.signum() != 0 && total.has_jump(utility, rate.signum());
        if meets_step(&rates.least) || meets_step(&rates.most) {
            return End::Infinity;
        }
        rates.greatest_product(&total.slopes(utility))
    });
    slopes.fold(piece.slopes(direct).most, |sum, slope| &sum + &slope) > End::ZERO
}
