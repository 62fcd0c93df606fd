//! What each party would gain by breaking a deal alone.

use std::collections::BTreeSet;

use concessions_game::{NoReply, Replies};
use concessions_model::walk::Utility;
use concessions_model::{AgentId, Deal, Options, Rational, Setting, TotalId};

use super::subproblem::{Backdrop, Counted, Optimum, Scope, Subproblem};
use crate::Amount;
use crate::threads;

/// The stop is polled after every so many best replies. They are quick, so a small setting has its exact gains even
/// where the search for the deal took all the time.
const REPLIES_PER_POLL: usize = 256;

/// How far a deal is from enforcing itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Walkouts {
    /// For each agent, in order, the most that it gains by changing its own variables while the others keep to the
    /// deal. Issues stay as they were agreed, and only the limits of totals that list it still bind it.
    pub gains: Vec<Amount>,
    /// Whether a search was cut short.
    pub is_stopped: bool,
}

/// What each agent gains by walking out of `deal` alone.
///
/// Most gains are exact best replies. One that is irrational or hard takes a solve, with the gap and the stop of
/// `options`. The gains for which that leaves no time are unknown.
pub fn walkouts(setting: &Setting, deal: &Deal, options: &Options) -> Walkouts {
    let Some((setting, deal)) = setting.direct().ok().and_then(|direct| Some((direct, direct.adopt(deal)?))) else {
        return Walkouts { gains: vec![Amount::UNKNOWN; setting.agents().len()], is_stopped: false };
    };
    let replies = Replies::new(setting.rules(), options.stop.clone());
    let mut walkouts = Walkouts { gains: Vec::new(), is_stopped: false };
    let mut hard = Vec::new();
    let mut binding = vec![Vec::new(); setting.agents().len()];
    for total in setting.totals() {
        setting.binds(total).iter().for_each(|agent| binding[agent.index()].push(total));
    }
    for agent in setting.agents() {
        if (agent.index() + 1).is_multiple_of(REPLIES_PER_POLL) && options.stop.is_due() {
            walkouts.gains.resize(setting.agents().len(), Amount::UNKNOWN);
            walkouts.is_stopped = true;
            return walkouts;
        }
        let reply = match binding[agent.index()].is_empty() {
            true => replies.gain(agent, deal.outcome().values(), deal.totals()),
            false => Err(NoReply::NotFound),
        };
        walkouts.gains.push(match reply {
            Ok(gain) => Amount::Between(gain.clone(), gain),
            Err(NoReply::Unbounded) => Amount::Infinite,
            Err(NoReply::NotFound) => {
                hard.push(agent);
                Amount::UNKNOWN
            }
        });
    }
    let backdrop = &Backdrop::new(setting, deal.outcome());
    let searched = threads::map(&hard, options, |&agent, options| {
        search(setting, backdrop, agent, &binding[agent.index()], options)
    });
    for (agent, (gain, is_stopped)) in hard.iter().zip(searched) {
        walkouts.gains[agent.index()] = gain;
        walkouts.is_stopped |= is_stopped;
    }
    walkouts
}

/// The gain, and whether the search for it was cut short.
fn search(
    setting: &Setting,
    deal: &Backdrop,
    agent: AgentId,
    binding: &[TotalId],
    options: &Options,
) -> (Amount, bool) {
    if options.stop.is_due() {
        return (Amount::UNKNOWN, true);
    }
    let Utility { on_variables: _, on_issues: _, on_totals, interactions: _ } = setting.utility_of(agent);
    let totals: BTreeSet<_> = on_totals.iter().map(|term| term.total).chain(binding.iter().copied()).collect();
    let scope = &Scope {
        variables: setting.controls(agent).collect(),
        issues: Vec::new(),
        totals: totals.into_iter().collect(),
    };
    let counted = Counted::Only(agent);
    let agreed = scope.worth(setting, counted, deal);
    let gain = |worth: &Rational| (worth - &agreed).max(Rational::ZERO);
    let subproblem = Subproblem { setting, scope, counted, rest: deal, limited: binding };
    match subproblem.solve(Some(deal.outcome), options) {
        Ok(Optimum::Reached(point, bound)) => (Amount::Between(gain(&point.worth), gain(&bound)), false),
        Ok(Optimum::Approached(bound)) => (Amount::Between(gain(&bound), gain(&bound)), false),
        Ok(Optimum::Unbounded(_)) => (Amount::Infinite, false),
        Ok(Optimum::Stopped(point)) => {
            (Amount::AtLeast(point.map(|point| gain(&point.worth)).unwrap_or_default()), true)
        }
        // The solvers may refuse a total that only its limits kept finite.
        Ok(Optimum::Infeasible) | Err(_) => (Amount::UNKNOWN, false),
    }
}
