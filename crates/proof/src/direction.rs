//! Proofs of `unbounded`: a half-line of feasible outcomes that gains without limit.
//!
//! Along it each utility is straight between breakpoints, so both sides of each and the last slope decide.

use concessions_model::{AgentId, Objective, Printable, Rational, Ray, Setting, Total};

use crate::text::Step;
use crate::{Checked, Checker};

pub(crate) struct Direction<'a> {
    setting: &'a Setting,
    ray: &'a Ray,
    /// What must grow. Without it, some curve must change without limit.
    objective: Option<&'a Objective>,
    shown: bool,
}

impl<'a> Direction<'a> {
    pub(crate) fn new(setting: &'a Setting, ray: &'a Ray, objective: Option<&'a Objective>) -> Self {
        Self { setting, ray, objective, shown: false }
    }

    /// The last slope of the agent's utility along the half-line, if that utility is never negative.
    fn last_slope(&self, agent: AgentId, rates: &[Option<&Rational>]) -> Option<Rational> {
        // Each breakpoint ahead: when it comes, the jump there, and the change of slope.
        let (mut events, mut slope) = (Vec::new(), Rational::ZERO);
        for term in self.setting.terms_of(agent) {
            let Some(rate) = rates[term.variable.index()] else { continue };
            let (curve, start) = (&term.curve, &self.ray.from.outcome()[term.variable]);
            slope += curve.slope_above(start) * rate;
            for x in curve.points().iter().map(|point| &point.x).filter(|&x| x > start) {
                let bend = (curve.slope_above(x) - curve.slope_below(x)) * rate;
                events.push(((x - start) / rate, curve.value(x) - curve.value_below(x), bend));
            }
        }
        events.sort();
        let (mut now, mut utility) = (Rational::ZERO, self.ray.from.utilities()[agent.index()].clone());
        for together in events.chunk_by(|a, b| a.0 == b.0) {
            let before = utility + &slope * (&together[0].0 - now);
            utility = &before + together.iter().map(|event| &event.1).sum::<Rational>();
            slope += together.iter().map(|event| &event.2).sum::<Rational>();
            now = together[0].0.clone();
            if before.is_negative() || utility.is_negative() {
                return None;
            }
        }
        (!slope.is_negative()).then_some(slope)
    }
}

impl Checker for Direction<'_> {
    fn step(&mut self, step: Step) -> Checked {
        let (Step::Direction(direction), false) = (step, self.shown) else {
            return Err("the only step in a proof of unbounded is one u".to_owned());
        };
        if direction != self.ray.direction || !direction.is_sorted_by(|a, b| a.0 < b.0) {
            return Err("this is not the answer's direction, in the order of the variables".to_owned());
        }
        let setting = self.setting;
        let mut rates = vec![None; setting.variables().len()];
        for (variable, rate) in &direction {
            if !rate.is_positive() || setting.max(*variable).is_some() {
                let name = Printable(setting.variable_name(*variable));
                return Err(format!("to grow, \"{name}\" needs a positive rate and no max"));
            }
            rates[variable.index()] = Some(rate);
        }
        let mut gain = Total::default();
        for agent in setting.agents() {
            let worse_off = || format!("\"{}\" would come to be worse off", Printable(setting.agent_name(agent)));
            let slope = self.last_slope(agent, &rates).ok_or_else(worse_off)?;
            self.objective.iter().for_each(|objective| gain.add_product(objective.weight(agent), &slope));
        }
        self.shown = match self.objective {
            Some(_) => gain.value().is_positive(),
            None => (direction.iter().flat_map(|(variable, _)| setting.terms_on(*variable)))
                .any(|term| crate::elimination::limit(&term.curve).is_none()),
        };
        if self.shown { Ok(()) } else { Err("nothing gains without limit in this direction".to_owned()) }
    }

    fn end(&self) -> Checked {
        if self.shown { Ok(()) } else { Err("the direction is missing".to_owned()) }
    }
}
