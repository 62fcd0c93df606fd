//! Probing: suppose that a variable stays in its lowest stretch, or leaves it, and propagate. If a row then
//! cannot be met, the opposite holds in every solution.
//!
//! This finds the switches that a whole deal hangs on: without them nothing can happen, and nothing is not
//! enough. Once they are fixed, rows show their real form, such as a clause or a knapsack.

use std::cmp::Reverse;

use super::Domains;
use crate::problem::{RowId, VarId};
use crate::proof_log::ProofLog;
use crate::query::Work;
use crate::run::Run;
use crate::technique::Technique;

/// Probing ends after this many variables in a row yield nothing.
const PATIENCE: usize = 24;

/// Probes the most influential variables, or returns a row that no solution can meet.
pub(crate) fn probe(domains: &mut Domains, log: &mut ProofLog, run: &Run) -> Result<(), RowId> {
    let mut meter = run.meter();
    let problem = domains.problem;
    let wasted_limit = 4 * problem.size() as Work + 2000;
    let (mut barren, mut useful_until) = (0, domains.work);
    for variable in by_influence(domains) {
        let before = domains.work;
        let Some(split) = domains.second_stretch(variable) else { continue };
        barren += 1;
        for upper in [false, true] {
            let mark = domains.mark();
            domains.split(split, upper);
            let result = domains.propagate();
            if result.is_err() {
                log.branch(problem, split, upper);
                domains.record(mark, result, log);
            }
            domains.undo(mark);
            if result.is_err() {
                run.count(Technique::Probing, 1);
                domains.split(split, !upper);
                domains.settle(log)?;
                (barren, useful_until) = (0, domains.work);
                break;
            }
        }
        let stopped = meter.spend((domains.work - before) as usize);
        if stopped || barren >= PATIENCE || domains.work - useful_until > wasted_limit {
            break;
        }
    }
    Ok(())
}

/// Variables that touch the most rows come first, and among them those that take most of a row's slack.
fn by_influence(domains: &Domains) -> Vec<VarId> {
    let problem = domains.problem;
    let influence = |variable: VarId| {
        let strips = problem.strips_of(variable);
        let share = strips[1..].iter().map(|strip| {
            let last = problem.entries(strip).last().map_or(0, |entry| entry.abs());
            last as f32 / (domains.slack(strip.row) + 1) as f32
        });
        Reverse((strips.len() as u32, share.fold(0.0, f32::max).to_bits()))
    };
    let mut order: Vec<_> = problem.variable_ids().map(|variable| (influence(variable), variable)).collect();
    order.sort_unstable();
    order.into_iter().map(|(_, variable)| variable).collect()
}
