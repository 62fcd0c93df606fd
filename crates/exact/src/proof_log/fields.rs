//! The fields of one line, from a problem's rows and levels.

use std::collections::BTreeMap;

use concessions_formats::proof::Fields;
use concessions_model::{AgentId, Rational, VariableId};

use crate::problem::{LevelId, Link, Member, Name, OBJECTIVE, Problem, RowId, Source, VarId};

/// The quantity of `level`, as a proof numbers it, and its value there.
#[inline]
pub(crate) fn place_of(problem: &Problem, level: LevelId) -> (usize, &Rational) {
    (problem.quantity(problem.variable_of(level)).index(), &problem.levels[level].x)
}

/// Weights on rows, with the objective's first if it has one.
#[inline]
pub(crate) fn write_weights(
    fields: &mut Fields,
    problem: &Problem,
    weights: impl IntoIterator<Item = (RowId, Rational)>,
) {
    let mut weights = weights.into_iter().peekable();
    fields.number(&weights.next_if(|(row, _)| *row == OBJECTIVE).unwrap_or_default().1);
    let mut rows = Vec::new();
    let mut has_sums = false;
    for (row, weight) in weights {
        match &problem.rows[row].source {
            Source::Agent(number) | Source::Derived(number) => rows.push((*number, weight)),
            Source::Sum(terms) => {
                rows.extend(terms.iter().map(|(agent, factor)| (*agent, factor * &weight)));
                has_sums = true;
            }
            Source::Objective => unreachable!("a proof weighs the objective first"),
        }
    }
    fields.weights(&if has_sums { merged(rows) } else { rows });
}

/// What `variable` adds beyond its first level, given an entry for each.
pub(super) fn write_term(fields: &mut Fields, problem: &Problem, variable: VarId, entries: &[Rational]) {
    changes(problem, variable, entries, |change| {
        if !change.jump.is_zero() || !change.kink.is_zero() {
            change.write(fields);
        }
    });
}

/// The same, but it names every level, and the values `cuts` too.
pub(super) fn write_objective_term(
    fields: &mut Fields,
    problem: &Problem,
    variable: VarId,
    entries: &[Rational],
    cuts: &[Rational],
) {
    let mut all = Vec::new();
    changes(problem, variable, entries, |change| all.push(change));
    if !cuts.is_empty() {
        all.extend(cuts.iter().map(|at| Change::step(problem.quantity(variable), at, Rational::ZERO)));
        all.sort_by_key(|change| change.at);
    }
    all.iter().for_each(|change| change.write(fields));
}

/// From `at` on, `quantity` adds `jump` more, and `kink` more for each unit.
pub(super) struct Change<'a> {
    quantity: VariableId,
    at: &'a Rational,
    jump: Rational,
    kink: Rational,
}

impl<'a> Change<'a> {
    pub(super) fn step(quantity: VariableId, at: &'a Rational, jump: Rational) -> Self {
        Self { quantity, at, jump, kink: Rational::ZERO }
    }

    pub(super) fn write(&self, fields: &mut Fields) {
        fields.index(self.quantity.index()).and_number(self.at).and_number(&self.jump);
        if !self.kink.is_zero() {
            fields.and_number(&self.kink);
        }
    }
}

/// The change at each level of the function that has these `entries`, and stays level wherever no line runs.
fn changes<'a>(problem: &'a Problem, variable: VarId, entries: &[Rational], mut each: impl FnMut(Change<'a>)) {
    static ZERO: Rational = Rational::ZERO;
    let rise = |place: usize| &entries[place] - &entries[place - 1];
    let quantity = match &problem.variables[variable].label.name {
        Name::Quantity(quantity) => *quantity,
        Name::Blend(members) => {
            let rate = rise(1) / members.iter().map(|member| &member.size).sum::<Rational>();
            for Member { quantity, from, to, size } in members.iter() {
                let slope = &rate * size / (to - from);
                for (at, kink) in [(from, slope.clone()), (to, -slope)] {
                    each(Change { quantity: *quantity, at, jump: Rational::ZERO, kink });
                }
            }
            return;
        }
    };
    let mut slope = Rational::ZERO;
    for (place, level) in problem.levels_of(variable).enumerate() {
        let (link, starts_line) = (problem.levels[level].link, problem.is_joined(level + 1));
        let jump = if link == Link::Jump && place > 0 { rise(place) } else { Rational::ZERO };
        let next = if starts_line { rise(place + 1) / problem.length(level + 1) } else { Rational::ZERO };
        // A first step needs no piece of its own, and a ray has no end.
        let at = if place == 0 && !starts_line { &ZERO } else { &problem.levels[level].x };
        if link != Link::Ray {
            each(Change { quantity, at, jump, kink: &next - &slope });
        }
        slope = next;
    }
}

/// One weight for each agent that has any.
fn merged(weights: Vec<(AgentId, Rational)>) -> Vec<(AgentId, Rational)> {
    let mut sums = BTreeMap::<_, Rational>::new();
    weights.into_iter().for_each(|(agent, weight)| *sums.entry(agent).or_default() += weight);
    sums.into_iter().collect()
}
