//! The VCG mechanism (Section 9).
//!
//! Each agent receives the others' welfare at the efficient outcome, less a figure that its report cannot move. So it
//! ends with the whole welfare less that figure, and does best by letting the true welfare be maximised. Vetoes and quorums are
//! ignored, since a report could then change which outcomes are allowed.
//!
//! Both terms are sums over groups that no total links, and they cancel in a group that the agent has no stake in.

mod coupled;
mod record;
mod separate;

use concessions_base::connected;
use concessions_model::walk::Uses;
use concessions_model::{Options, Outcome, Setting, Subject};

use super::Standing;
use super::subproblem::{Backdrop, Scope, has_limit};
use crate::Error;
use record::Draft;

pub use record::{NoPayment, Payments};

/// The VCG payments. The objective and the start of `options` play no part.
///
/// A variable or an issue that is in no total is settled in closed form. The others take a solve for each agent with
/// a stake in them. It fails with [`Error::NoEfficientOutcome`] if no outcome has the most welfare.
pub fn payments(setting: &Setting, options: &Options) -> Result<Payments, Error> {
    let setting = setting.direct()?;
    let baseline = setting.baseline().unwrap_or_else(|| Outcome::zero(setting));
    let mut draft = Draft::new(setting);
    let is_rational = |variable| {
        let Uses { mut in_utilities, in_totals: _, in_interactions: _ } = setting.uses_of(variable);
        in_utilities.all(|term| term.curve.is_rational())
    };
    let mut groups = Vec::new();
    for group in groups_of(setting) {
        match (&group.variables[..], &group.issues[..], &group.totals[..]) {
            _ if options.stop.is_due() => return Ok(Payments::stopped(setting)),
            (&[variable], [], []) if is_rational(variable) => {
                separate::variable(setting, variable, &baseline[variable], &options.stop, &mut draft)?;
            }
            ([], &[issue], []) => separate::issue(setting, issue, &mut draft),
            _ => groups.push(group),
        }
    }
    let baseline = Backdrop::new(setting, &baseline);
    if !coupled::choose(setting, &groups, &baseline, options, &mut draft)? {
        return Ok(Payments::stopped(setting));
    }
    let outcome = Outcome::with_choices(setting, draft.values.clone(), draft.choices.clone());
    let efficient = Standing::at(setting, outcome.expect("every best value is in range"));
    coupled::charge(setting, &groups, &Backdrop::new(setting, &efficient.outcome), &baseline, options, &mut draft)?;
    Ok(draft.finish(efficient))
}

/// The variables, issues and totals, grouped by the totals that are limited or cared about. Other totals are left out.
fn groups_of(setting: &Setting) -> impl Iterator<Item = Scope> {
    let matters = |&total: &_| has_limit(setting, total) || setting.is_used(total);
    let subjects: Vec<_> = (setting.variables().map(Subject::Variable))
        .chain(setting.issues().map(Subject::Issue))
        .chain(setting.totals().filter(matters).map(Subject::Total))
        .collect();
    let links = |index: usize| {
        let totals: Vec<_> = match subjects[index] {
            Subject::Variable(variable) => {
                let Uses { in_utilities: _, in_totals, in_interactions: _ } = setting.uses_of(variable);
                in_totals.map(|part| part.total).collect()
            }
            Subject::Issue(issue) => {
                let Uses { in_utilities: _, in_totals, in_interactions: _ } = setting.uses_of_issue(issue);
                in_totals.map(|part| part.total).collect()
            }
            Subject::Total(total) => vec![total],
        };
        totals.into_iter().filter(matters)
    };
    let groups = connected(subjects.len(), links);
    groups.into_iter().map(move |group| {
        let mut scope = Scope::default();
        for index in group {
            match subjects[index] {
                Subject::Variable(variable) => scope.variables.push(variable),
                Subject::Issue(issue) => scope.issues.push(issue),
                Subject::Total(total) => scope.totals.push(total),
            }
        }
        scope
    })
}
