//! Sparse settings, taken apart.
//!
//! Every variable starts at its best corner. Only the agents who are then worse off become constraints. These
//! fall into groups that share no variable, and each group is searched alone. If the joined result leaves
//! nobody else worse off it is the best deal, because leaving out constraints can only raise the optimum.
//! Otherwise those agents are added, and only the groups that changed are searched again.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::num::NonZeroUsize;

use concessions_model::{AgentId, Options, Outcome, Progress, Rational, Setting};
use rayon::prelude::*;

use super::ladder::{Corner, Ladder};
use super::ledger::{Ledger, Quest};
use super::table::Table;
use super::{Plan, Searched, tree};

/// Variables and agents, each in order.
type Group = (Vec<usize>, Vec<usize>);

/// Searches for the best deal, unless the setting does not fall apart. `Err` then holds some deal's values.
pub(super) fn search(
    setting: &Setting,
    ladders: &[Ladder],
    gap: &Rational,
    options: &Options,
    plan: Plan,
) -> Result<Searched, Vec<Rational>> {
    let alone: Vec<_> = ladders.iter().map(best_corner).collect();
    let mut binding = vec![false; setting.agents().len()];
    for (ladder, _) in ladders.iter().zip(&alone).filter(|(_, best)| best.is_none()) {
        ladder.agents.iter().for_each(|&agent| binding[agent] = true);
    }
    let mut values: Vec<_> = alone.iter().map(|best| best.map_or(Rational::ZERO, |corner| corner.x.clone())).collect();
    let (mut solved, mut nodes) = (BTreeMap::<Group, Searched>::new(), 0);
    loop {
        let groups = split(setting, ladders, &binding);
        if groups.iter().any(|group| 2 * group.0.len() > ladders.len()) {
            return Err(withdraw(setting, values));
        }
        solved.retain(|group, _| groups.binary_search(group).is_ok());
        let new: Vec<_> = groups.into_iter().filter(|group| !solved.contains_key(group)).collect();
        let search = |(variables, agents): &Group| {
            let table = Table::new(variables.iter().map(|&variable| &ladders[variable]).collect(), agents.clone());
            let ledger = Ledger::new(Quest::Best(gap.clone()), variables.len());
            tree::search(&table, ledger, options, Plan { reporting: false, ..plan })
        };
        let results = in_parallel(&new, options.threads, plan, search);
        nodes += results.iter().map(|searched| searched.nodes).sum::<u64>();
        solved.extend(new.into_iter().zip(results));

        let mut bounds: Vec<_> = alone.iter().map(|best| best.map(|corner| corner.gains.worth.clone())).collect();
        for ((variables, _), Searched { ledger, .. }) in &solved {
            for (&variable, value) in variables.iter().zip(&ledger.values) {
                (values[variable], bounds[variable]) = (value.clone(), Some(Rational::ZERO));
            }
            bounds[variables[0]].clone_from(&ledger.bound);
        }
        let bound: Option<Rational> = bounds.into_iter().sum();
        let ledgers = || solved.values().map(|searched| &searched.ledger);
        let stopped = ledgers().any(|ledger| ledger.stopped);
        let utilities = utilities(setting, &values);
        let losers: Vec<_> = (0..binding.len()).filter(|&agent| utilities[agent].is_negative()).collect();
        if ledgers().any(|ledger| ledger.rates.is_some() || (losers.is_empty() && !stopped && ledger.is_unattained())) {
            return Err(withdraw(setting, values));
        }
        if stopped || losers.is_empty() {
            let values = withdraw(setting, values);
            let (worth, start) = (worth(ladders, &values), Ledger::new(Quest::Best(gap.clone()), 0));
            let proof = if plan.proving { proof(&solved) } else { String::new() };
            return Ok(Searched { ledger: Ledger { values, worth, bound, stopped, ..start }, nodes, proof });
        }
        losers.into_iter().for_each(|agent| binding[agent] = true);
        if plan.reporting {
            options.report(|| Progress::new(None, bound, nodes));
        }
    }
}

/// The first corner that is worth most, unless more is to be had only at an open corner or along the tail.
fn best_corner(ladder: &Ladder) -> Option<&Corner> {
    let best = ladder.corners.iter().rev().max_by_key(|corner| (&corner.gains.worth, !corner.open))?;
    (!best.open && ladder.tail.as_ref().is_none_or(|tail| !tail.worth.is_positive())).then_some(best)
}

/// The groups of the `binding` agents, in order.
fn split(setting: &Setting, ladders: &[Ladder], binding: &[bool]) -> Vec<Group> {
    let (mut waiting, mut taken, mut groups) = (binding.to_vec(), vec![false; ladders.len()], Vec::new());
    for first in 0..binding.len() {
        if !std::mem::take(&mut waiting[first]) {
            continue;
        }
        let (mut variables, mut agents, mut next) = (Vec::new(), vec![first], 0);
        while let Some(&agent) = agents.get(next) {
            for variable in setting.terms_of(AgentId::new(agent)).iter().map(|term| term.variable.index()) {
                if !std::mem::replace(&mut taken[variable], true) {
                    variables.push(variable);
                    agents
                        .extend(ladders[variable].agents.iter().filter(|&&other| std::mem::take(&mut waiting[other])));
                }
            }
            next += 1;
        }
        variables.sort_unstable();
        agents.sort_unstable();
        groups.push((variables, agents));
    }
    groups.sort_unstable();
    groups
}

fn in_parallel(
    groups: &[Group],
    threads: Option<NonZeroUsize>,
    plan: Plan,
    search: impl Fn(&Group) -> Searched + Sync,
) -> Vec<Searched> {
    let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let threads = threads.map_or(cores, NonZeroUsize::get).min(cores).min(groups.len());
    let size: usize = groups.iter().map(|group| group.0.len()).sum();
    match (threads > 1 && size >= plan.worth_threads)
        .then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build())
    {
        Some(Ok(pool)) => pool.install(|| groups.par_iter().with_max_len(1).map(&search).collect()),
        _ => groups.iter().map(search).collect(),
    }
}

fn utilities(setting: &Setting, values: &[Rational]) -> Vec<Rational> {
    Outcome::new(setting, values.to_vec()).expect("every corner is in range").utilities(setting)
}

/// The objective at `values`.
pub(super) fn worth(ladders: &[Ladder], values: &[Rational]) -> Rational {
    ladders.iter().zip(values).map(|(ladder, x)| ladder.worth_at(x)).sum()
}

/// Makes a deal of `values`: whoever is worse off has the variable that harms it most put back to 0, until
/// nobody is. In a sparse setting, most of the outcome survives.
pub(super) fn withdraw(setting: &Setting, mut values: Vec<Rational>) -> Vec<Rational> {
    let mut utilities = utilities(setting, &values);
    let mut suspects: Vec<_> = setting.agents().collect();
    while let Some(agent) = suspects.pop() {
        let terms = setting.terms_of(agent).iter().filter(|_| utilities[agent.index()].is_negative());
        let Some((_, worst)) =
            terms.map(|term| (term.curve.value(&values[term.variable.index()]), term.variable)).min()
        else {
            continue;
        };
        let x = std::mem::take(&mut values[worst.index()]);
        for term in setting.terms_on(worst) {
            utilities[term.agent.index()] -= term.curve.value(&x);
            suspects.extend(utilities[term.agent.index()].is_negative().then_some(term.agent));
        }
    }
    values
}

fn proof(solved: &BTreeMap<Group, Searched>) -> String {
    let mut text = String::new();
    for ((variables, _), searched) in solved {
        _ = write!(text, "g {}", searched.ledger.bound.clone().unwrap_or_default());
        variables.iter().for_each(|variable| _ = write!(text, " {variable}"));
        _ = write!(text, "\n{}", searched.proof);
    }
    text + "s\n"
}
