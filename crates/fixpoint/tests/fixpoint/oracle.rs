//! An exact answer that shares nothing with the solver: every choice of one piece for each variable is a
//! system of inequalities, and Fourier and Motzkin's elimination projects it on each variable.

use concessions_fixpoint::Interval;
use concessions_fixpoint::model::{Rational, Setting};

/// `constant + slopes · x` is at least 0, or above 0 if `strict`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Inequality {
    slopes: Vec<Rational>,
    constant: Rational,
    strict: bool,
}

/// For each variable, the least interval that holds its value in every feasible outcome.
pub fn suprema(setting: &Setting) -> Vec<Interval> {
    let count = setting.variables().len();
    let mut cells = vec![(Vec::new(), Vec::new())];
    for variable in setting.variables() {
        let bound = |slope: i32, constant: Rational, strict| {
            let slopes = (0..count).map(|at| if at == variable.index() { slope } else { 0 }.into()).collect();
            Inequality { slopes, constant, strict }
        };
        let breakpoints = setting.breakpoints(variable);
        for (starts, walls) in std::mem::take(&mut cells) {
            for (piece, start) in breakpoints.iter().enumerate() {
                let next = breakpoints.get(piece + 1).map(|next| bound(-1, next.clone(), true));
                let end = next.or_else(|| setting.max(variable).map(|max| bound(-1, max.clone(), false)));
                let walls = walls.iter().cloned().chain([bound(1, -start, false)]).chain(end);
                cells.push(([&starts[..], std::slice::from_ref(start)].concat(), walls.collect()));
            }
        }
    }
    let mut best = vec![Interval::Closed(Rational::ZERO); count];
    for (starts, mut system) in cells {
        for agent in setting.agents().filter(|&agent| setting.controls(agent).len() > 0) {
            let mut row = Inequality { slopes: vec![Rational::ZERO; count], constant: Rational::ZERO, strict: false };
            for term in setting.terms_of(agent) {
                let start = &starts[term.variable.index()];
                row.slopes[term.variable.index()] = term.curve.slope_above(start);
                row.constant += term.curve.value(start) - term.curve.slope_above(start) * start;
            }
            system.push(row);
        }
        for (kept, best) in best.iter_mut().enumerate() {
            let line = (0..count).filter(|&other| other != kept).fold(system.clone(), |rows, at| eliminate(&rows, at));
            let fails = |row: &Inequality| row.constant.is_negative() || (row.strict && row.constant.is_zero());
            if eliminate(&line, kept).iter().any(fails) {
                break;
            }
            let ends = line.iter().filter(|row| row.slopes[kept].is_negative()).map(|row| {
                let end = -&row.constant / &row.slopes[kept];
                if row.strict { Interval::Open(end) } else { Interval::Closed(end) }
            });
            *best = ends.min().unwrap_or(Interval::Unlimited).max(best.clone());
        }
    }
    best
}

fn eliminate(system: &[Inequality], at: usize) -> Vec<Inequality> {
    let with_sign = |sign| system.iter().filter(move |row| row.slopes[at].signum() == sign);
    let mut rest: Vec<_> = with_sign(0).cloned().collect();
    for (lower, upper) in with_sign(1).flat_map(|lower| with_sign(-1).map(move |upper| (lower, upper))) {
        let mix = |low: &Rational, high: &Rational| low / &lower.slopes[at] - high / &upper.slopes[at];
        rest.push(Inequality {
            slopes: lower.slopes.iter().zip(&upper.slopes).map(|(low, high)| mix(low, high)).collect(),
            constant: mix(&lower.constant, &upper.constant),
            strict: lower.strict || upper.strict,
        });
    }
    rest.sort();
    rest.dedup();
    rest
}
