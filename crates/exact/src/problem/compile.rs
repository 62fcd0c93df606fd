//! A step setting as a [`Problem`]: a level for each candidate value (Definition 9), a row for each agent.

use concessions_model::{Objective, Point, Rational, Setting, Total};

use super::draft::Draft;
use super::{OBJECTIVE, Problem, Source};

static ZERO: Rational = Rational::ZERO;

impl Problem {
    /// Without an objective, the problem maximises the number of variables with a nontrivial value.
    pub fn compile(setting: &Setting, objective: Option<&Objective>) -> Self {
        let rows = std::iter::once(Source::Objective).chain(setting.agents().map(Source::Agent));
        let size: usize = setting.terms().iter().map(|term| term.curve.points().len() + 1).sum();
        let mut draft = Draft::new(rows.map(|source| (source, Rational::ZERO)), size + size / 4);
        let (mut utilities, mut totals, mut worths) = (Vec::new(), Vec::new(), Vec::new());
        for variable in setting.variables() {
            let xs = setting.breakpoints(variable);
            utilities.clear();
            setting.terms_on(variable).for_each(|term| sample(term.curve.points(), &xs, &mut utilities));
            let strips = || setting.terms_on(variable).zip(utilities.chunks_exact(xs.len()));

            worths.clear();
            if let Some(objective) = objective {
                totals.resize_with(xs.len(), Total::default);
                for (term, strip) in strips() {
                    let (weight, sums) = (objective.weight(term.agent), totals.iter_mut().zip(strip));
                    if *weight == Rational::ONE {
                        sums.for_each(|(total, utility)| total.add(utility));
                    } else {
                        sums.for_each(|(total, utility)| total.add_product(weight, utility));
                    }
                }
                worths.extend(totals.drain(..).map(|total| total.value()));
            } else {
                let nontrivial = |level: usize| strips().any(|(_, strip)| !strip[level].is_zero());
                worths.extend((0..xs.len()).map(|level| Rational::from(i32::from(nontrivial(level)))));
            }

            draft.variable(variable, Rational::ZERO, xs.iter().cloned());
            draft.strip(OBJECTIVE, worths.iter());
            strips().for_each(|(term, strip)| draft.strip(1 + term.agent.index(), strip.iter().copied()));
        }
        draft.finish()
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
