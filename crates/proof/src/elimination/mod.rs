//! Proofs by the eliminations of Algorithm 1.
//!
//! Every feasible outcome stays within an upper bound for each variable (Lemma 2). An agent's own curve never rises
//! and its others never fall, so a curve's value or limit at the bound is its extreme over all that is left.

#[cfg(test)]
mod tests;

use std::collections::BinaryHeap;

use concessions_model::{AgentId, Curve, Outcome, Printable, Rational, Setting, Shape, VariableId};

use crate::supremum::{Sum, Supremum};
use crate::text::{Move, Step};
use crate::{Checked, Checker, Error};

pub(crate) struct Elimination<'a> {
    setting: &'a Setting,
    /// The outcome that the bounds must come to be equivalent to.
    claim: Outcome,
    bounds: Vec<Supremum>,
    /// For each agent, the most that it can get from the others' variables.
    gains: Vec<Sum>,
    /// For each variable, the agents who gain from it, by the bound below which their gain must be worked out again.
    watchers: Vec<BinaryHeap<(Supremum, AgentId)>>,
    /// For each variable, its place in the slide that is being checked.
    places: Vec<Option<u32>>,
}

/// The preconditions of section 5.
pub(crate) fn check_class(setting: &Setting) -> Result<(), Error> {
    let class = setting.classify();
    let holds = class.concessions().and(class.only_negative_externalities()).and(class.one_variable_per_agent());
    holds.map_err(|witness| Error::Answer(format!("Algorithm 1 does not apply, since {witness}")))
}

/// The curve's value from its last breakpoint on, unless it has a slope there.
pub(crate) fn limit(curve: &Curve) -> Option<Rational> {
    let last = curve.points().last().map_or(Rational::ZERO, |point| point.x.clone());
    curve.slope_above(&last).is_zero().then(|| curve.value(&last))
}

/// The value or limit of `curve` at `bound`.
fn reach(curve: &Curve, bound: &Supremum) -> Supremum {
    match bound {
        Supremum::Finite { value, attained: true } => Supremum::closed(curve.value(value)),
        Supremum::Finite { value, attained: false } => {
            Supremum::Finite { value: curve.value_below(value), attained: curve.slope_below(value).is_zero() }
        }
        Supremum::Infinite => limit(curve).map_or(Supremum::Infinite, Supremum::closed),
    }
}

fn is_within(x: &Rational, bound: &Supremum) -> bool {
    Supremum::closed(x.clone()) <= *bound
}

/// The curve's reach stays as it is at `bound` while the bound is at least this.
fn steady_down_to(curve: &Curve, bound: &Supremum) -> Supremum {
    let Shape::Steps(points) = curve.shape() else { return Supremum::Infinite };
    let within = &points[..points.partition_point(|point| is_within(&point.x, bound))];
    Supremum::closed(within.last().map_or(Rational::ZERO, |point| point.x.clone()))
}

impl<'a> Elimination<'a> {
    pub(crate) fn new(setting: &'a Setting, claim: Outcome) -> Result<Self, Error> {
        check_class(setting)?;
        let start = |variable| setting.max(variable).cloned().map_or(Supremum::Infinite, Supremum::closed);
        let bounds: Vec<_> = setting.variables().map(start).collect();
        let mut gains = vec![Sum::default(); setting.agents().len()];
        let watchers = setting.variables().zip(&bounds).map(|(variable, bound)| {
            let mut watchers = BinaryHeap::with_capacity(setting.terms_on(variable).len());
            for term in setting.terms_on(variable).filter(|term| term.agent != setting.owner(variable)) {
                gains[term.agent.index()].add(&reach(&term.curve, bound));
                watchers.push((steady_down_to(&term.curve, bound), term.agent));
            }
            watchers
        });
        let watchers = watchers.collect();
        Ok(Self { setting, claim, places: vec![None; bounds.len()], bounds, gains, watchers })
    }

    /// Makes `bound` the variable's bound, if it is lower.
    fn lower(&mut self, variable: VariableId, bound: Supremum) {
        let (old, watchers) = (&mut self.bounds[variable.index()], &mut self.watchers[variable.index()]);
        if bound >= *old {
            return;
        }
        let mut updated = Vec::new();
        while let Some(&(_, agent)) = watchers.peek().filter(|(steady, _)| bound < *steady) {
            watchers.pop();
            let curve = self.setting.curve(agent, variable).expect("a watcher has a curve");
            self.gains[agent.index()].remove(&reach(curve, old));
            self.gains[agent.index()].add(&reach(curve, &bound));
            updated.push((steady_down_to(curve, &bound), agent));
        }
        watchers.extend(updated);
        *old = bound;
    }

    /// Step 7 for one agent.
    fn eliminate(&mut self, agent: AgentId) {
        let gain = &self.gains[agent.index()];
        let Some(variable) = self.setting.controls(agent).next().filter(|_| gain.infinite == 0) else { return };
        let Some(own) = self.setting.curve(agent, variable) else { return };
        let affords = |utility: &Rational| !Sum { value: utility + &gain.value, ..*gain }.is_below_zero(false);
        let (points, bound) = (own.points(), &self.bounds[variable.index()]);
        let afforded = points.partition_point(|point| is_within(&point.x, bound) && affords(&point.utility));
        let last = points[..afforded].last().map_or(Rational::ZERO, |point| point.x.clone());
        let slope = own.slope_above(&last);
        if let (Shape::Steps(_), Some(next)) = (own.shape(), points.get(afforded)) {
            self.lower(variable, Supremum::open(next.x.clone()));
        } else if slope.is_negative() {
            let value = &last - (own.value(&last) + &gain.value) / slope;
            self.lower(variable, Supremum::Finite { value, attained: gain.open == 0 });
        }
    }

    fn slide(&mut self, moves: Vec<Move>) -> Checked {
        let setting = self.setting;
        let about = |variable, cause| format!("\"{}\" {cause}", Printable(setting.variable_name(variable)));
        let mut rates = Vec::new();
        for (place, Move { variable, to, rate }) in moves.iter().enumerate() {
            let rate = match (&self.bounds[variable.index()], rate) {
                (Supremum::Finite { value, .. }, None) => value - to,
                (Supremum::Infinite, Some(rate)) => rate.clone(),
                _ => return Err(about(*variable, "has the wrong kind of bound: l is for finite ones, f for infinite")),
            };
            if to.is_negative() || !rate.is_positive() || self.places[variable.index()].replace(place as u32).is_some()
            {
                return Err(about(*variable, "must be listed once, and fall to a value of at least 0"));
            }
            rates.push(rate);
        }
        for (place, listed) in moves.iter().enumerate() {
            self.check_owner(&moves, &rates, place).map_err(|cause| about(listed.variable, cause))?;
        }
        for Move { variable, to, .. } in moves {
            self.places[variable.index()] = None;
            self.lower(variable, Supremum::closed(to));
        }
        Ok(())
    }

    /// Checks that the variable at `place` cannot be the earliest on which a feasible outcome touches the path.
    fn check_owner(&self, moves: &[Move], rates: &[Rational], place: usize) -> Result<(), &'static str> {
        // The owner's utility at the new bounds and at the old, and its slope along the path.
        let (mut new, mut old, mut slope) = (Sum::default(), Sum::default(), Rational::ZERO);
        let mut gains_from_earlier = false;
        for term in self.setting.terms_of(self.setting.owner(moves[place].variable)) {
            let (curve, bound) = (&term.curve, &self.bounds[term.variable.index()]);
            let at_bound = reach(curve, bound);
            old.add(&at_bound);
            let Some(other) = self.places[term.variable.index()].map(|other| other as usize) else {
                new.add(&at_bound);
                continue;
            };
            let to = &moves[other].to;
            let next = curve.points().get(curve.points().partition_point(|point| point.x <= *to));
            if next.is_some_and(|point| !matches!(bound, Supremum::Finite { value, .. } if *value <= point.x)) {
                return Err("has an owner with a breakpoint inside the slide");
            }
            new.value += curve.value(to);
            let rise = curve.slope_above(to) * &rates[other];
            gains_from_earlier |= other < place && rise.is_positive();
            slope += rise;
        }
        let own = &self.bounds[moves[place].variable.index()];
        let far_end = if *own == Supremum::Infinite { slope } else { slope + &new.value };
        let inside = !far_end.is_positive() && new.is_below_zero(gains_from_earlier || far_end.is_negative());
        let at_top = !matches!(own, Supremum::Finite { attained: true, .. }) || old.is_below_zero(gains_from_earlier);
        if inside && at_top { Ok(()) } else { Err("has an owner who is not shown to be worse off along the slide") }
    }
}

impl Checker for Elimination<'_> {
    fn step(&mut self, step: Step) -> Checked {
        match step {
            Step::Eliminate(agent) => self.eliminate(agent),
            Step::Slide(moves) => self.slide(moves)?,
            _ => return Err("a proof by eliminations has only the steps e, l and f".to_owned()),
        }
        Ok(())
    }

    fn end(&self) -> Checked {
        for term in self.setting.terms() {
            let (curve, variable) = (&term.curve, term.variable);
            if reach(curve, &self.bounds[variable.index()]) != Supremum::closed(curve.value(&self.claim[variable])) {
                let (name, claimed) = (Printable(self.setting.variable_name(variable)), &self.claim[variable]);
                return Err(format!("values of \"{name}\" above {claimed} matter, and have not been eliminated"));
            }
        }
        Ok(())
    }
}
