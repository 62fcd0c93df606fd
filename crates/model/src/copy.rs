//! Writing a setting, or a part of it, into a builder again.
//!
//! This module serves the project's own crates, and is no part of the promised interface.

use crate::walk::{Makeup, Utility};
use crate::{BaselineKind, Curve, Domain, IssueId, Limit, Rational, Scores, Setting, SettingBuilder, Subject};

/// A builder that holds all of `setting` but its labels, with each curve on a subject as `curve` gives it. An
/// equilibrium is stated by its values.
pub fn copy(setting: &Setting, curve: impl Fn(Subject, &Curve) -> Curve) -> SettingBuilder {
    let mut builder = Setting::builder();
    for agent in setting.agents() {
        let mut copy = builder.agent(setting.agent_name(agent));
        copy.veto(setting.has_veto(agent));
        setting.stated_reserve(agent).inspect(|&reserve| _ = copy.reserve(reserve));
        for variable in setting.controls(agent) {
            copy.controls_with(setting.variable_name(variable), setting.max(variable).cloned());
            if setting.domain(variable) == Domain::Whole {
                copy.whole(setting.variable_name(variable));
            }
        }
        let Utility { on_variables, on_issues, on_totals } = setting.utility_of(agent);
        for term in on_variables {
            copy.curve(setting.variable_name(term.variable), curve(Subject::Variable(term.variable), &term.curve));
        }
        for term in on_issues {
            copy.options(setting.issue_name(term.issue), named_scores(setting, term.issue, &term.scores));
        }
        for term in on_totals {
            copy.curve(setting.total_name(term.total), curve(Subject::Total(term.total), &term.curve));
        }
    }
    for issue in setting.issues() {
        builder
            .issue(setting.issue_name(issue), setting.options(issue).map(|option| setting.option_name(issue, option)));
    }
    for total in setting.totals() {
        let mut copy = builder.total(setting.total_name(total));
        setting.limit(total, Limit::Min).inspect(|&min| _ = copy.min(min));
        setting.limit(total, Limit::Max).inspect(|&max| _ = copy.max(max));
        let Makeup { of_variables, of_issues } = setting.makeup_of(total);
        for part in of_variables {
            match part.weight() {
                Some(weight) => copy.weight(setting.variable_name(part.variable), weight),
                None => copy
                    .curve(setting.variable_name(part.variable), curve(Subject::Variable(part.variable), &part.curve)),
            };
        }
        for part in of_issues {
            copy.options(setting.issue_name(part.issue), named_scores(setting, part.issue, &part.scores));
        }
    }
    if let Some(baseline) = setting.baseline().filter(|_| setting.baseline_kind() != BaselineKind::Unstated) {
        let mut copy = builder.baseline();
        for variable in setting.variables() {
            copy.value(setting.variable_name(variable), &baseline[variable]);
        }
        for issue in setting.issues() {
            copy.option(setting.issue_name(issue), setting.option_name(issue, baseline.choice(issue)));
        }
    }
    builder
}

/// The options that `scores` lists, by name.
pub fn named_scores<'a>(
    setting: &'a Setting,
    issue: IssueId,
    scores: &'a Scores,
) -> impl Iterator<Item = (&'a str, &'a Rational)> {
    scores.listed().iter().map(move |(option, score)| (setting.option_name(issue, *option), score))
}

/// What no name in `setting` starts with.
pub fn unused_prefix(setting: &Setting) -> String {
    let names = setting.agent_names.iter().chain(setting.names.iter());
    "#".repeat(1 + names.map(|name| name.len() - name.trim_start_matches('#').len()).max().unwrap_or(0))
}
