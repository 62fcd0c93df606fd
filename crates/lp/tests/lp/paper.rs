//! Theorem 7's own formulation: a variable for each curve's utility, and a row for each of its segments.

use concessions_lp::model::{Objective, Rational, Setting, Stop};
use concessions_lp::program::{Program, Range, Solution};

/// The best value of `objective`, or `None` if it is unbounded.
pub fn optimum(setting: &Setting, objective: &Objective) -> Option<Rational> {
    let mut constants = vec![Rational::ZERO; setting.agents().len()];
    let mut values = vec![Vec::new(); setting.variables().len()];
    let mut utilities = Vec::new();
    for term in setting.terms() {
        let mut utility = vec![(term.agent.index(), Rational::ONE)];
        for x in std::iter::once(&Rational::ZERO).chain(term.curve.points().iter().map(|point| &point.x)) {
            let slope = term.curve.slope_above(x);
            utility.push((constants.len(), -Rational::ONE));
            values[term.variable.index()].push((constants.len(), slope.clone()));
            constants.push(term.curve.value(x) - slope * x);
        }
        utilities.push((objective.weight(term.agent), utility));
    }
    for (variable, max) in setting.variables().filter_map(|variable| Some((variable, setting.max(variable)?))) {
        values[variable.index()].push((constants.len(), -Rational::ONE));
        constants.push(max.clone());
    }
    let mut program = Program::new(constants);
    values.into_iter().for_each(|entries| program.add_column(Rational::ZERO, Range::Unlimited, entries));
    // A utility has either sign, so it is the difference of two columns.
    for (weight, entries) in utilities {
        program.add_column(-weight, Range::Unlimited, entries.iter().map(|(row, entry)| (*row, -entry)));
        program.add_column(weight.clone(), Range::Unlimited, entries);
    }
    match program.solve(&Stop::default()).unwrap() {
        Solution::Optimal { value, .. } => Some(value),
        Solution::Unbounded { .. } => None,
        Solution::Infeasible { .. } => panic!("the default outcome is feasible"),
    }
}
