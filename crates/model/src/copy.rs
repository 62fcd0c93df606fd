//! Writing a setting, or a part of it, into a builder again.
//!
//! This module serves the project's own crates, and is no part of the promised interface.

use concessions_formats::draft::Variable;

use crate::walk::{Makeup, Utility};
use crate::{
    AgentBuilder, AgentId, Curve, Domain, Interaction, InteractionBuilder, IssueId, Limit, Outcome, Rational, Scores,
    Setting, SettingBuilder, Subject, TotalBuilder, TotalId, When,
};

/// A builder that holds all of `setting` but its labels, with each curve on a subject as `curve` gives it. An
/// equilibrium is stated by its values.
pub fn copy(setting: &Setting, curve: impl Fn(Subject, &Curve) -> Curve) -> SettingBuilder {
    let mut builder = choices(setting);
    for agent in setting.agents() {
        utility_with(setting, agent, &mut builder.agent(setting.agent_name(agent)), &curve);
    }
    for total in setting.totals() {
        let mut copy = builder.total(setting.total_name(total));
        limits(setting, total, &mut copy);
        makeup_with(setting, total, &mut copy, &curve);
    }
    quorums(setting, &mut builder);
    setting.stated_baseline().inspect(|outcome| baseline(setting, outcome, &mut builder));
    builder
}

/// A builder with the agents, their vetoes and stated reserves, the variables and the issues.
pub(crate) fn choices(setting: &Setting) -> SettingBuilder {
    let mut builder = Setting::builder();
    for agent in setting.agents() {
        let mut copy = builder.agent(setting.agent_name(agent));
        copy.veto(setting.has_veto(agent));
        setting.stated_reserve(agent).inspect(|&reserve| _ = copy.reserve(reserve));
    }
    let draft = builder.draft();
    for (id, variable) in setting.variables().zip(&setting.variables) {
        let name = draft.names.intern(setting.variable_name(id)) as u32;
        // The curves decide between the other domains.
        let domain = if variable.domain == Domain::Whole { Domain::Whole } else { Domain::Continuous };
        draft.variables.push(Variable { name, domain, unit: None, ..variable.clone() });
    }
    for issue in setting.issues() {
        let options = setting.options(issue).map(|option| setting.option_name(issue, option));
        builder.issue(setting.issue_name(issue), options);
    }
    builder
}

/// Gives `copy` the utility of `agent`.
pub fn utility(setting: &Setting, agent: AgentId, copy: &mut AgentBuilder) {
    utility_with(setting, agent, copy, |_, curve| curve.clone());
}

fn utility_with(setting: &Setting, agent: AgentId, copy: &mut AgentBuilder, curve: impl Fn(Subject, &Curve) -> Curve) {
    let Utility { on_variables, on_issues, on_totals, interactions } = setting.utility_of(agent);
    for term in on_variables {
        copy.curve(setting.variable_name(term.variable), curve(Subject::Variable(term.variable), &term.curve));
    }
    for term in on_issues {
        copy.options(setting.issue_name(term.issue), named_scores(setting, term.issue, &term.scores));
    }
    for term in on_totals {
        copy.curve(setting.total_name(term.total), curve(Subject::Total(term.total), &term.curve));
    }
    for interaction in interactions {
        conditions(setting, interaction, &mut copy.interaction(&interaction.worth));
    }
}

/// Gives `copy` the conditions of `interaction`.
pub(crate) fn conditions(setting: &Setting, interaction: &Interaction, copy: &mut InteractionBuilder) {
    for when in &interaction.when {
        let name = setting.subject_name(when.subject());
        match when {
            When::Range { from, below, .. } => copy.range(name, from.clone(), below.clone()),
            When::Options(issue, options) => {
                copy.options(name, options.iter().map(|&option| setting.option_name(*issue, option)))
            }
        };
    }
}

/// Gives `copy` the limits of `total`, and the agents whom they bind.
pub(crate) fn limits(setting: &Setting, total: TotalId, copy: &mut TotalBuilder) {
    setting.limit(total, Limit::Min).inspect(|&min| _ = copy.min(min));
    setting.limit(total, Limit::Max).inspect(|&max| _ = copy.max(max));
    setting.binds(total).iter().for_each(|&agent| _ = copy.binds(setting.agent_name(agent)));
}

/// Gives `copy` the start and the parts of `total`.
pub fn makeup(setting: &Setting, total: TotalId, copy: &mut TotalBuilder) {
    makeup_with(setting, total, copy, |_, curve| curve.clone());
}

fn makeup_with(setting: &Setting, total: TotalId, copy: &mut TotalBuilder, curve: impl Fn(Subject, &Curve) -> Curve) {
    let Makeup { of_variables, of_issues, of_totals } = setting.makeup_of(total);
    copy.start(setting.start(total));
    for part in of_variables {
        let name = setting.variable_name(part.variable);
        match part.weight() {
            Some(weight) => copy.weight(name, weight),
            None => copy.curve(name, curve(Subject::Variable(part.variable), &part.curve)),
        };
    }
    for part in of_issues {
        copy.options(setting.issue_name(part.issue), named_scores(setting, part.issue, &part.scores));
    }
    for part in of_totals {
        copy.weight(setting.total_name(part.held), &part.weight);
    }
}

pub(crate) fn quorums(setting: &Setting, builder: &mut SettingBuilder) {
    for quorum in setting.quorums() {
        builder.quorum(quorum.votes.iter().map(|(agent, votes)| (setting.agent_name(*agent), votes)), &quorum.min);
    }
}

/// States `outcome` as the baseline.
pub(crate) fn baseline(setting: &Setting, outcome: &Outcome, builder: &mut SettingBuilder) {
    let mut copy = builder.baseline();
    for variable in setting.variables() {
        copy.value(setting.variable_name(variable), &outcome[variable]);
    }
    for issue in setting.issues() {
        copy.option(setting.issue_name(issue), setting.option_name(issue, outcome.choice(issue)));
    }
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

/// `name` for something that is added to `builder`, with marks after it if that is taken.
pub(crate) fn fresh_name(setting: &Setting, builder: &mut SettingBuilder, mut name: String) -> String {
    let draft = builder.draft();
    while [&setting.names, &draft.names, &draft.agent_names].iter().any(|names| names.find(&name).is_some()) {
        name.push('\'');
    }
    name
}
