//! Groups that a total links, or that have irrational curves. Each takes a solve, and one more for each agent in it.

use concessions_model::{AgentId, Options, Rational, Setting, VariableId};

use super::super::subproblem::{Backdrop, Counted, Optimum, Scope, Subproblem};
use super::record::{Draft, NoPayment, unbounded};
use crate::Error;
use crate::threads;

/// Gives each of `groups` its best values, and says whether there was time for that.
pub(super) fn choose(
    setting: &Setting,
    groups: &[Scope],
    baseline: &Backdrop,
    options: &Options,
    draft: &mut Draft,
) -> Result<bool, Error> {
    let optima = threads::map(groups, options, |scope, options| {
        let subproblem = Subproblem { setting, scope, counted: Counted::All, rest: baseline, limited: &scope.totals };
        subproblem.solve(None, options)
    });
    let none = |why: &str| Err(Error::NoEfficientOutcome(why.to_owned()));
    let mut is_finished = true;
    for (group, optimum) in groups.iter().zip(optima) {
        match optimum? {
            Optimum::Reached(point, bound) => {
                draft.gap += bound - point.worth;
                group.variables.iter().zip(point.values).for_each(|(&variable, x)| draft.set(variable, x));
                group.issues.iter().zip(point.choices).for_each(|(&issue, option)| draft.choose(issue, option));
            }
            Optimum::Approached(_) => return none("it is approached at a step, but never reached"),
            Optimum::Unbounded(variables) => return Err(unbounded(setting, &variables)),
            Optimum::Infeasible => return none("none keeps the limits of the totals"),
            Optimum::Stopped(_) => is_finished = false,
        }
    }
    Ok(is_finished)
}

/// Pays each agent for each of `groups` in which it has a variable or a curve.
pub(super) fn charge(
    setting: &Setting,
    groups: &[Scope],
    efficient: &Backdrop,
    baseline: &Backdrop,
    options: &Options,
    draft: &mut Draft,
) -> Result<(), Error> {
    let stakes = |group| stakeholders(setting, group).into_iter().map(move |agent| (group, agent));
    let stakes: Vec<_> = groups.iter().flat_map(stakes).collect();
    let charges = threads::map(&stakes, options, |&(group, agent), options| {
        Removal { setting, group, agent, efficient, baseline }.payment(options)
    });
    for (&(_, agent), charge) in stakes.iter().zip(charges) {
        let charge = charge?;
        if let Ok(Charge { gap, .. }) = &charge {
            draft.gaps_without[agent.index()] += gap;
        }
        draft.pay(agent, charge.map(|charge| charge.receives));
    }
    Ok(())
}

fn stakeholders(setting: &Setting, group: &Scope) -> Vec<AgentId> {
    let mut agents: Vec<_> = group.variables.iter().filter_map(|&variable| setting.controller(variable)).collect();
    for &variable in &group.variables {
        agents.extend(Counted::All.on_variable(setting, variable).map(|term| term.agent));
    }
    for &issue in &group.issues {
        agents.extend(Counted::All.on_issue(setting, issue).map(|term| term.agent));
    }
    for &total in &group.totals {
        agents.extend(Counted::All.on_total(setting, total).map(|term| term.agent));
    }
    agents.sort();
    agents.dedup();
    agents
}

/// What one agent receives for one group, and how much less that may truly be.
struct Charge {
    receives: Rational,
    gap: Rational,
}

/// One group without one agent.
struct Removal<'a> {
    setting: &'a Setting,
    group: &'a Scope,
    agent: AgentId,
    efficient: &'a Backdrop<'a>,
    baseline: &'a Backdrop<'a>,
}

impl Removal<'_> {
    fn payment(&self, options: &Options) -> Result<Result<Charge, NoPayment>, Error> {
        if options.stop.is_due() {
            return Ok(Err(NoPayment::Stopped));
        }
        let Self { setting, group, agent, efficient, baseline } = *self;
        let counted = Counted::AllBut(agent);
        let is_own = |&variable: &VariableId| setting.controller(variable) == Some(agent);
        let (own, free) = group.variables.iter().copied().partition(is_own);
        let scope = &Scope { variables: free, ..group.clone() };
        let subproblem = Subproblem { setting, scope, counted, rest: baseline, limited: &scope.totals };
        let (without, gap) = match subproblem.solve(Some(efficient.outcome), options)? {
            Optimum::Reached(point, bound) => (point.worth.clone(), bound - point.worth),
            Optimum::Approached(bound) => (bound, Rational::ZERO),
            Optimum::Unbounded(_) => return Ok(Err(NoPayment::Unbounded)),
            Optimum::Infeasible => return Ok(Err(NoPayment::Infeasible)),
            Optimum::Stopped(_) => return Ok(Err(NoPayment::Stopped)),
        };
        let from_own = Scope { variables: own, ..Scope::default() }.worth(setting, counted, baseline);
        Ok(Ok(Charge { receives: group.worth(setting, counted, efficient) - without - from_own, gap }))
    }
}
