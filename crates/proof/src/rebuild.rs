//! What of a setting goes into a builder again as it is: who decides what, and the baseline.

use concessions_model::{Domain, IssueId, Rational, Scores, Setting, SettingBuilder};

/// A builder with the agents, their vetoes and reserves, the variables and the issues.
pub(crate) fn add_choices(setting: &Setting) -> SettingBuilder {
    let mut builder = Setting::builder();
    for id in setting.agents() {
        let mut agent = builder.agent(setting.agent_name(id));
        agent.veto(setting.has_veto(id)).reserve(setting.reserve(id));
        for variable in setting.controls(id) {
            let name = setting.variable_name(variable);
            agent.controls_with(name, setting.max(variable).cloned());
            match setting.domain(variable) {
                Domain::Whole => _ = agent.whole(name),
                // The curve that makes it so may move to a helper. In version 1, a variable with only steps is called so too.
                Domain::Continuous if setting.version() > 2 => _ = agent.continuous(name),
                Domain::Continuous | Domain::Breakpoints => {}
            }
        }
    }
    for id in setting.variables().filter(|&variable| setting.controller(variable).is_none()) {
        let mut variable = builder.variable(setting.variable_name(id));
        setting.max(id).inspect(|&max| _ = variable.max(max));
        match setting.domain(id) {
            Domain::Whole => _ = variable.whole(),
            Domain::Continuous => _ = variable.continuous(),
            Domain::Breakpoints => {}
        }
    }
    for issue in setting.issues() {
        let options = setting.options(issue).map(|option| setting.option_name(issue, option));
        builder.issue(setting.issue_name(issue), options);
    }
    builder
}

/// States the baseline by its values, if there is one.
pub(crate) fn add_baseline(setting: &Setting, builder: &mut SettingBuilder) {
    let Some(outcome) = setting.baseline() else { return };
    let mut baseline = builder.baseline();
    for (variable, x) in setting.variables().zip(outcome.values()) {
        baseline.value(setting.variable_name(variable), x);
    }
    for (issue, &option) in setting.issues().zip(outcome.choices()) {
        baseline.option(setting.issue_name(issue), setting.option_name(issue, option));
    }
}

pub(crate) fn by_name<'a>(
    setting: &'a Setting,
    issue: IssueId,
    scores: &'a Scores,
) -> impl Iterator<Item = (&'a str, &'a Rational)> {
    scores.listed().iter().map(move |(option, score)| (setting.option_name(issue, *option), score))
}

/// What no name of an agent, a variable, an issue or a total starts with.
pub(crate) fn fresh_prefix(setting: &Setting) -> String {
    let agents = setting.agents().map(|agent| setting.agent_name(agent));
    let variables = setting.variables().map(|variable| setting.variable_name(variable));
    let issues = setting.issues().map(|issue| setting.issue_name(issue));
    let totals = setting.totals().map(|total| setting.total_name(total));
    let names = agents.chain(variables).chain(issues).chain(totals);
    let longest_run = names.map(|name| name.bytes().take_while(|&byte| byte == b'#').count()).max();
    "#".repeat(longest_run.unwrap_or(0) + 1)
}
