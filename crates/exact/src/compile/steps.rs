//! The usual variable, quickly: one with only steps has a level for each candidate value (Definition 9).

use concessions_model::{Point, Rational, Total, VariableId};

use super::Range;
use super::model::{Measure, Model};
use crate::problem::{Draft, Label, Link, OBJECTIVE, RowId};

static ZERO: Rational = Rational::ZERO;

/// Working memory, kept from one variable to the next.
#[derive(Default)]
pub(super) struct Steps<'a> {
    utilities: Vec<&'a Rational>,
    totals: Vec<Total>,
    worths: Vec<Rational>,
}

impl<'a> Steps<'a> {
    /// Adds `variable` to `draft`, and returns how many entries it has. `rows` has each agent's row, if any.
    pub fn add(&mut self, model: &'a Model, variable: VariableId, rows: &[Option<RowId>], draft: &mut Draft) -> usize {
        let Self { utilities, totals, worths } = self;
        let (flat, xs) = (&model.flat, model.flat.breakpoints(variable));
        utilities.clear();
        flat.terms_on(variable).for_each(|term| sample(term.curve.points(), &xs, utilities));
        let strips = || flat.terms_on(variable).zip(utilities.chunks_exact(xs.len()));

        worths.clear();
        if let Measure::Weighted { weights, .. } = &model.measure {
            totals.resize_with(xs.len(), Total::default);
            for (term, strip) in strips() {
                let (weight, sums) = (&weights[term.agent.index()], totals.iter_mut().zip(strip));
                if *weight == Rational::ONE {
                    sums.for_each(|(total, utility)| total.add(utility));
                } else if !weight.is_zero() {
                    sums.for_each(|(total, utility)| total.add_product(weight, utility));
                }
            }
            worths.extend(totals.drain(..).map(|total| total.value()));
        } else {
            let of_agents = || flat.against_baseline(variable).zip(utilities.chunks_exact(xs.len()));
            let nontrivial = |level: usize| of_agents().any(|((_, at_baseline), strip)| strip[level] != at_baseline);
            worths.extend((0..xs.len()).map(|level| Rational::from(i32::from(nontrivial(level)))));
        }

        let strips = || strips().filter_map(|(term, strip)| Some((rows[term.agent.index()]?, strip)));
        let range = model.ranges.get(&variable);
        let within = |range: &Range| xs.partition_point(|x| *x < range.min)..xs.partition_point(|x| range.reaches(x));
        let kept = range.map_or(0..xs.len(), within);
        // Even 0 is worth something where the measure is nontriviality, and the baseline lies elsewhere.
        let label = Label { base: worths[kept.start].clone(), ..model.label(variable, false) };
        draft.variable(label, xs[kept.clone()].iter().map(|x| (x.clone(), Link::Jump)));
        draft.shifted_strip(OBJECTIVE, &worths[kept.clone()]);
        for (row, strip) in strips() {
            let entries = strip[kept.clone()].iter().copied();
            match kept.start {
                0 => draft.strip(row, entries),
                _ => draft.shifted_strip(row, &entries.cloned().collect::<Vec<_>>()),
            }
        }
        utilities.len()
    }
}

/// Appends a step curve's utility at each of `xs`, which hold 0 and all its breakpoints that are in range.
fn sample<'a>(points: &'a [Point], xs: &[Rational], utilities: &mut Vec<&'a Rational>) {
    if points.len() + 1 == xs.len() && points.last().map(|point| &point.x) == xs.last() {
        utilities.push(&ZERO);
        utilities.extend(points.iter().map(|point| &point.utility));
        return;
    }
    let (mut points, mut utility) = (points.iter().peekable(), &ZERO);
    utilities.extend(xs.iter().map(|x| {
        utility = points.next_if(|point| point.x == *x).map_or(utility, |point| &point.utility);
        utility
    }));
}
