//! The choice between an exact equilibrium and one within a tolerance.

use std::sync::OnceLock;

use concessions_base::{AgentId, Stop};
use concessions_math::Rational;

use crate::equilibrium::Exact;
use crate::failure::{Effort, Failure};
use crate::found::Equilibrium;
use crate::near::Near;
use crate::rules::Rules;

/// The search for a rival equilibrium gets the effort of a real one divided by this.
const RIVAL_DIVISOR: usize = 20;

/// A game, prepared for finding its equilibria under many partitions into players. Threads can share it.
#[derive(Debug)]
pub struct Game<'a> {
    rules: Rules<'a>,
    exact: Option<Exact<'a>>,
    near: OnceLock<Result<Near<'a>, Failure>>,
    /// What each search may take.
    effort: Effort,
    /// Whether an equilibrium within a tolerance is tried first, since exact ones are long.
    pub prefers_short: bool,
}

impl<'a> Game<'a> {
    /// Prepares `rules`. Equilibria can be exact if they come with `direct`: the same game with no stocks, and with only
    /// rational curves. Once `stop` is due, a long search fails as if its effort were spent.
    pub fn new(rules: Rules<'a>, direct: Option<Rules<'a>>, stop: Stop) -> Self {
        let exact = direct.map(|direct| Exact::new(direct, stop.clone()));
        Self { effort: Effort::for_rules(&rules, stop), rules, exact, near: OnceLock::new(), prefers_short: false }
    }

    /// The rules of its exact equilibria, if it can have any.
    pub fn exact_rules(&self) -> Option<&Rules<'a>> {
        self.exact.as_ref().map(Exact::rules)
    }

    /// An equilibrium in which each of `clubs` maximises the sum of its members' utilities, and every other agent its own,
    /// or why none was found. No agent may be listed twice.
    pub fn equilibrium(&self, clubs: &[&[AgentId]]) -> Result<Equilibrium, String> {
        let mut clubs: Vec<_> = clubs.iter().filter(|club| !club.is_empty()).map(|club| club.to_vec()).collect();
        clubs.iter_mut().for_each(|club| club.sort());
        let near = || self.near()?.equilibrium(&self.rules, &clubs, &self.effort);
        let Some(exact) = &self.exact else { return near().map_err(|failure| failure.describe(&self.rules)) };
        if let Some(found) = self.prefers_short.then(near).and_then(Result::ok) {
            return Ok(found);
        }
        let found = exact.values(&clubs).map(Equilibrium::exact).or_else(|failure| {
            let may_be_near = !failure.is_final() && !self.prefers_short && !self.effort.stop().is_due();
            may_be_near.then(near).and_then(Result::ok).ok_or(failure)
        });
        found.map_err(|failure| failure.describe(exact.rules()))
    }

    /// The utilities at such other equilibria with no club as a short search finds. They may be those that are known.
    pub fn rivals(&self) -> impl Iterator<Item = Vec<Rational>> {
        let is_settled = self.exact.as_ref().is_some_and(Exact::has_only_dominant_choices);
        let near = (!is_settled).then(|| self.near().ok()).flatten();
        let effort = self.effort.divided(RIVAL_DIVISOR);
        let found: Vec<_> = near.into_iter().flat_map(|near| near.others(&self.rules, &effort)).collect();
        found.into_iter().filter_map(|found| found.utilities)
    }

    fn near(&self) -> Result<&Near<'a>, Failure> {
        self.near.get_or_init(|| Near::new(&self.rules)).as_ref().map_err(Failure::clone)
    }
}
