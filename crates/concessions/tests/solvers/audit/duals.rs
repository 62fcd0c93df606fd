//! The audit of a bound by its dual weights, for fixtures that are too large for brute force.

use concessions::model::{Answer, Rational, Shape, Subject, VariableId};

use super::fault::{Checked, require};
use crate::question::Question;

impl Question<'_> {
    /// Checks the bound of an answer by its dual weights, in a setting of concave quadratics and single lines,
    /// in which each variable has a `max`.
    pub fn check_duals(&self, answer: &Answer) -> Checked {
        let (duals, bound) = answer.duals.as_ref().zip(answer.bound()).ok_or("it has no duals")?;
        require(!duals.iter().any(Rational::is_negative), "a dual weight is negative")?;
        let peak = |variable: VariableId| {
            let (mut a, mut b) = (Rational::ZERO, Rational::ZERO);
            for term in self.setting.terms_on(variable) {
                let (linear, square) = match term.curve.shape() {
                    Shape::Quadratic(linear, square) => (linear.clone(), square.clone()),
                    Shape::Linear([_]) => (term.curve.value(&Rational::ONE), Rational::ZERO),
                    _ => return None,
                };
                let weight = self.weight(term.agent, Subject::Variable(variable)) + &duals[term.agent.index()];
                (a, b) = (a + &weight * linear, b + &weight * square);
            }
            let x =
                b.is_negative().then(|| -&a / (&b + &b))?.clamp(Rational::ZERO, self.setting.max(variable)?.clone());
            Some((a + b * &x) * x)
        };
        let peaks: Option<Rational> = self.setting.variables().map(peak).sum();
        let owed: Rational =
            self.setting.agents().zip(duals).map(|(agent, dual)| dual * self.setting.reserve(agent)).sum();
        require(peaks.is_some_and(|peaks| peaks - owed <= bound), "the dual weights do not prove the bound")
    }
}
