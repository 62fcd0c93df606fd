//! Settings with curves that bend: parabolas, powers and logarithms.
//!
//! A concave setting is the linear program's. One that is mostly curves is searched in a tree over ranges. Whatever
//! is left, or is mostly steps, is enclosed between two settings of straight lines.

mod enclosure;
mod grid;
mod spatial;

use concessions_lp::{WORTH_HAVING, gap_for_curves, is_within, near_enough};
use concessions_model::flat::{Flat, Role, Values};
use concessions_model::{Bound, Deal, Goal, Objective, Options, Outcome, Rational, Term, VariableId, Verdict};

use crate::error::{Error, SlopeError};
use crate::run::Run;

/// The best deal and the least bound so far, and what they mean for a goal.
struct Standing<'a> {
    flat: &'a Flat<'a>,
    goal: &'a Goal,
    options: &'a Options,
    /// The gap that ends the search.
    gap: Rational,
    best: Option<Deal>,
    bound: Option<Rational>,
}

pub(crate) fn solve(flat: &Flat, goal: &Goal, run: &Run) -> Result<Verdict, Error> {
    let (setting, options) = (flat.setting(), run.options);
    let is_exact = options.gap.as_ref().is_some_and(|gap| !gap.is_positive()) && can_be_exact(flat);
    let gap = if is_exact { Rational::ZERO } else { gap_for_curves(options) };
    let mut standing = Standing { flat, goal, options, gap, best: None, bound: None };
    options.starting_deal(setting).into_iter().chain(Deal::baseline(setting)).for_each(|deal| standing.offer(deal));
    if setting.classify().concave().is_ok() && !is_exact {
        match concessions_lp::solve(setting, goal, options) {
            Err(concessions_lp::Error::Undecided) => {}
            Ok(answer) if answer.cause().is_some() && setting.classify().plain().is_err() => {
                standing.bound = answer.bound();
                answer.deal().into_iter().for_each(|deal| standing.offer(deal.clone()));
            }
            answer => return Ok(answer.map_err(SlopeError::from)?.verdict),
        }
    } else {
        check_ends(flat)?;
        if !is_exact && standing.search_ranges(run) {
            return Ok(Verdict::None);
        }
    }
    match standing.verdict()? {
        // Even with no time left, the first enclosure of a small setting gives a bound.
        None | Some(Verdict::Stopped(Some(_), Bound::Unknown)) => enclosure::search(standing, run),
        Some(verdict) => Ok(verdict),
    }
}

/// Whether some curve on `quantity` bends.
fn bends(flat: &Flat, quantity: VariableId) -> bool {
    flat.terms_on(quantity).any(|term| term.curve.bend() != 0)
}

/// Whether every curve that bends is rational and is read at finitely many values, all of which a grid can hold.
fn can_be_exact(flat: &Flat) -> bool {
    let is_spaced = |quantity: VariableId| match flat.role(quantity) {
        Role::Above(total, _) => {
            let span = flat.setting().span(*total);
            span.least.is_some() && (span.step.is_some() || span.least == span.most)
        }
        _ => *flat.values(quantity) == Values::Whole,
    };
    let mut bending = flat.quantities().filter(|&quantity| bends(flat, quantity));
    flat.setting().classify().rational().is_ok()
        && bending.all(|quantity| flat.max(quantity).is_some() && is_spaced(quantity))
}

/// A curve that bends upwards lies below no line unless it ends.
fn check_ends(flat: &Flat) -> Result<(), SlopeError> {
    let is_endless = |term: &&Term| term.curve.bend() > 0 && flat.max(term.variable).is_none();
    let Some(term) = flat.terms().iter().find(is_endless) else { return Ok(()) };
    let holder = match flat.link(term.agent) {
        Some((total, _)) => flat.setting().total_name(total),
        None => flat.setting().agent_name(term.agent),
    };
    Err(SlopeError::Convex { agent: holder.to_owned(), variable: flat.name(term.variable).to_owned() })
}

impl Standing<'_> {
    /// Takes over what the tree over ranges finds, and says whether that is that there is no deal at all.
    fn search_ranges(&mut self, run: &Run) -> bool {
        let for_any_deal = (*self.goal == Goal::Feasible).then(|| {
            let options = Options::default().with_stop(self.options.stop.clone()).with_objective(Objective::default());
            options.with_gap(Rational::new(1, WORTH_HAVING))
        });
        let run = run.with_options(for_any_deal.as_ref().unwrap_or(self.options));
        let target = if let Goal::AtLeast(target) = self.goal { Some(target) } else { None };
        let findings = spatial::search(self.flat, target, self.best.clone(), &run);
        findings.best.into_iter().for_each(|deal| self.offer(deal));
        self.bound = findings.bound.filter(|_| for_any_deal.is_none()).and_then(|bound| Some(bound).max(self.value()));
        findings.is_empty
    }

    /// The objective at the best deal.
    fn value(&self) -> Option<Rational> {
        self.best.as_ref().map(|deal| self.options.objective.value(deal))
    }

    /// Keeps `deal` if it is better for the goal.
    fn offer(&mut self, deal: Deal) {
        let is_better = match self.goal {
            Goal::Feasible => self.best.is_none() || !deal.outcome().is_trivial(self.flat.setting()),
            _ => Some(self.options.objective.value(&deal)) > self.value(),
        };
        if is_better {
            self.best = Some(self.lowered(deal));
        }
    }

    /// `deal`, with each variable that has only steps at the least value that gives everybody the same.
    fn lowered(&self, deal: Deal) -> Deal {
        let (setting, outcome) = (self.flat.setting(), deal.outcome());
        let values = self.flat.lowered(outcome.values().to_vec(), |_, _| true);
        if values == outcome.values() {
            return deal;
        }
        let lowered = Outcome::with_choices(setting, values, outcome.choices().to_vec());
        lowered.and_then(|outcome| Deal::new(setting, outcome)).unwrap_or(deal)
    }

    /// The verdict, if the best deal and the bound settle one.
    fn verdict(&self) -> Result<Option<Verdict>, SlopeError> {
        Ok(match (self.goal, self.best.clone().zip(self.value()), &self.bound) {
            (Goal::Feasible, Some((deal, _)), _) if !deal.outcome().is_trivial(self.flat.setting()) => {
                Some(Verdict::Found(deal))
            }
            (Goal::AtLeast(target), Some((deal, value)), _) if value >= *target => Some(Verdict::Found(deal)),
            (Goal::AtLeast(target), _, Some(bound)) if bound < target => Some(Verdict::None),
            (Goal::Welfare, Some((deal, value)), Some(bound)) if is_within(&self.gap, &value, bound) => {
                Some(near_enough(deal, bound.clone(), self.options)?)
            }
            _ if self.options.stop.is_due() => Some(self.stopped()),
            _ => None,
        })
    }

    fn stopped(&self) -> Verdict {
        match self.goal {
            Goal::Feasible => Verdict::Stopped(None, Bound::Unknown),
            _ => Verdict::Stopped(self.best.clone(), self.bound.clone().map_or(Bound::Unknown, Bound::Value)),
        }
    }
}
