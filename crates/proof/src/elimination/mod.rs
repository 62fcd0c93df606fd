//! Proofs by the eliminations of Algorithm 1.
//!
//! Every feasible outcome stays within an upper bound for each variable (Lemma 2). An agent's own curve never rises
//! and its others never fall, so a curve's value or limit at the bound is its extreme over all that is left.
//! Utilities are measured from reserves, and [`totals`] gives each total a bound of its own.

mod additive;
#[cfg(test)]
mod tests;
mod totals;

use std::borrow::Cow;
use std::collections::BinaryHeap;

use concessions_model::walk::curve_on;
use concessions_model::{AgentId, Curve, Domain, Outcome, Printable, Rational, Setting, VariableId};

use crate::checker::Checker;
use crate::error::{Checked, Error};
use crate::supremum::{Sum, Supremum};
use crate::text::{Move, Step};
use additive::{terms_of, terms_on};

/// What the bounds must come to show.
pub(crate) enum Claim<'a> {
    /// They are equivalent to this outcome.
    Maximal(&'a Outcome),
    /// Every feasible outcome is trivial.
    NoDeal,
    /// No outcome is feasible.
    Infeasible,
}

pub(crate) struct Elimination<'a> {
    /// The setting as the user gave it, but with its interactions and stocks as totals over the variables.
    given: &'a Setting,
    /// The same, with its totals as variables.
    setting: Cow<'a, Setting>,
    claim: Claim<'a>,
    bounds: Vec<Supremum>,
    /// For each agent, the most that it can get from the others' variables, less its reserve.
    gains: Vec<Sum>,
    /// For each variable, the agents who gain from it, by the bound below which their gain must be worked out again.
    watchers: Vec<BinaryHeap<(Supremum, AgentId)>>,
    /// For each variable, its place in the slide that is being checked.
    places: Vec<Option<u32>>,
}

/// A setting that has passed the tests of section 5, in the form that they were made on.
fn form(setting: &Setting) -> &Setting {
    setting.one_way().expect("the tests fail without this form")
}

/// The preconditions of section 5.
pub(crate) fn check_class(setting: &Setting) -> Result<(), Error> {
    let class = setting.classify();
    let holds = class.concessions().and(class.only_negative_externalities()).and(class.one_variable_per_agent());
    let holds = holds.and(class.one_way_totals()).and(class.nobody_outvoted());
    let holds = holds.and_then(|()| form(setting).classify().no_sums());
    holds.map_err(|witness| Error::Answer(format!("Algorithm 1 does not apply, since {witness}")))
}

/// The curve's value from its last breakpoint on, unless it has a slope there.
fn limit(curve: &Curve) -> Option<Rational> {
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
    if !curve.is_steps() {
        return Supremum::Infinite;
    }
    let points = curve.points();
    let within = &points[..points.partition_point(|point| is_within(&point.x, bound))];
    Supremum::closed(within.last().map_or(Rational::ZERO, |point| point.x.clone()))
}

/// `bound`, closed at the greatest whole number within it if the variable takes no others.
fn rounded(setting: &Setting, variable: VariableId, bound: Supremum) -> Supremum {
    match (setting.domain(variable), bound) {
        (Domain::Whole, Supremum::Finite { value, attained: true }) => Supremum::closed(value.floor()),
        (Domain::Whole, Supremum::Finite { value, .. }) => Supremum::closed(value.ceil() - Rational::ONE),
        (_, bound) => bound,
    }
}

/// The start of a sum that measures the agent's utility from its reserve.
fn less_reserve(setting: &Setting, agent: AgentId) -> Sum {
    Sum { value: -setting.reserve(agent), ..Sum::default() }
}

impl<'a> Elimination<'a> {
    pub(crate) fn new(given: &'a Setting, claim: Claim<'a>) -> Result<Self, Error> {
        check_class(given)?;
        let given = form(given);
        let setting = totals::as_variables(given);
        let max = |variable| setting.max(variable).cloned().map_or(Supremum::Infinite, Supremum::closed);
        let bounds: Vec<_> = setting.variables().map(|variable| rounded(&setting, variable, max(variable))).collect();
        let mut gains: Vec<_> = setting.agents().map(|agent| less_reserve(&setting, agent)).collect();
        let watchers = setting.variables().zip(&bounds).map(|(variable, bound)| {
            let mut watchers = BinaryHeap::with_capacity(terms_on(&setting, variable).len());
            for term in terms_on(&setting, variable).filter(|term| term.agent != setting.owner(variable)) {
                gains[term.agent.index()].add(&reach(&term.curve, bound));
                watchers.push((steady_down_to(&term.curve, bound), term.agent));
            }
            watchers
        });
        let watchers = watchers.collect();
        Ok(Self { given, setting, claim, places: vec![None; bounds.len()], bounds, gains, watchers })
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
            let curve = curve_on(terms_of(&self.setting, agent), variable).expect("a watcher has a curve");
            self.gains[agent.index()].remove(&reach(curve, old));
            self.gains[agent.index()].add(&reach(curve, &bound));
            updated.push((steady_down_to(curve, &bound), agent));
        }
        watchers.extend(updated);
        *old = bound;
    }

    /// Whether the agent refuses every outcome within the bounds.
    fn refuses_all(&self, agent: AgentId) -> bool {
        self.setting.has_veto(agent) && self.gains[agent.index()].is_below_zero(false)
    }

    /// Step 7 for one agent.
    fn eliminate(&mut self, agent: AgentId) {
        let Some(variable) = self.setting.controls(agent).next() else { return };
        if let Some(bound) = self.affordable(agent, variable) {
            self.lower(variable, bound);
        }
        self.lower(variable, rounded(&self.setting, variable, self.bounds[variable.index()].clone()));
    }

    /// A bound on the values of its `variable` that the agent can afford, if its gain sets one.
    fn affordable(&self, agent: AgentId, variable: VariableId) -> Option<Supremum> {
        if self.refuses_all(agent) {
            return Some(Supremum::closed(Rational::ZERO));
        }
        let gain = &self.gains[agent.index()];
        let own = curve_on(terms_of(&self.setting, agent), variable)
            .filter(|_| gain.infinite == 0 && self.setting.has_veto(agent))?;
        let affords = |utility: &Rational| !Sum { value: utility + &gain.value, ..*gain }.is_below_zero(false);
        let (points, bound) = (own.points(), &self.bounds[variable.index()]);
        let afforded = points.partition_point(|point| is_within(&point.x, bound) && affords(&point.utility));
        let last = points[..afforded].last().map_or(Rational::ZERO, |point| point.x.clone());
        let slope = own.slope_above(&last);
        if let Some(next) = points.get(afforded).filter(|_| own.is_steps()) {
            Some(Supremum::open(next.x.clone()))
        } else if slope.is_negative() {
            let value = &last - (own.value(&last) + &gain.value) / slope;
            Some(Supremum::Finite { value, attained: gain.open == 0 })
        } else {
            None
        }
    }

    fn slide(&mut self, moves: Vec<Move>) -> Checked {
        let setting = self.given;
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
        let owner = self.setting.owner(moves[place].variable);
        if !self.setting.has_veto(owner) {
            return Err("has an owner without a veto");
        }
        // The owner's utility at the new bounds and at the old, and its slope along the path.
        let mut new = less_reserve(&self.setting, owner);
        let (mut old, mut slope) = (new.clone(), Rational::ZERO);
        let mut gains_from_earlier = false;
        for term in terms_of(&self.setting, owner) {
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
        let given = self.given;
        let may_have_no_deal = given.classify().plain().is_err();
        if may_have_no_deal && self.setting.agents().any(|agent| self.refuses_all(agent)) {
            // No outcome is feasible. The outcome of a maximal answer was checked to be, so this is one of the others.
            return Ok(());
        }
        let zero = Outcome::zero(given);
        let claim = match self.claim {
            Claim::Maximal(outcome) => outcome,
            Claim::NoDeal if zero.is_trivial(given) => &zero,
            Claim::NoDeal | Claim::Infeasible => return Err("every reserve and limit is still within reach".to_owned()),
        };
        let distances =
            given.totals().zip(claim.totals(given)).map(|(total, value)| (value - given.start(total)).abs());
        let values: Vec<_> = claim.values().iter().cloned().chain(distances).collect();
        for term in given.agents().flat_map(|agent| terms_of(&self.setting, agent)) {
            let (curve, variable) = (&term.curve, term.variable);
            let claimed = &values[variable.index()];
            if reach(curve, &self.bounds[variable.index()]) != Supremum::closed(curve.value(claimed)) {
                let name = Printable(given.variable_name(variable));
                return Err(format!("values of \"{name}\" above {claimed} matter, and have not been eliminated"));
            }
        }
        Ok(())
    }
}
