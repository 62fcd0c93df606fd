//! A setting written into a builder again, so that more can be added to it.
//!
//! The solvers have their own way to do this. None of it is shared, so that a field which one side forgets makes the
//! two disagree, and the proof fail.

use concessions_model::walk::{Makeup, Utility};
use concessions_model::{
    AgentId, BaselineKind, Domain, IssueId, Limit, Rational, Scores, Setting, SettingBuilder, TotalId,
};

/// A builder that holds all of `setting` but its labels, under the same ids. An equilibrium is stated by its values.
pub(crate) fn rebuild(setting: &Setting) -> SettingBuilder {
    let mut builder = Setting::builder();
    for agent in setting.agents() {
        add_agent(setting, agent, &mut builder);
    }
    for issue in setting.issues() {
        let options = setting.options(issue).map(|option| setting.option_name(issue, option));
        builder.issue(setting.issue_name(issue), options);
    }
    for total in setting.totals() {
        add_total(setting, total, &mut builder);
    }
    if setting.baseline_kind() != BaselineKind::Unstated {
        add_baseline(setting, &mut builder);
    }
    builder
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

fn add_agent(setting: &Setting, id: AgentId, builder: &mut SettingBuilder) {
    let mut agent = builder.agent(setting.agent_name(id));
    agent.veto(setting.has_veto(id));
    if let Some(reserve) = setting.stated_reserve(id) {
        agent.reserve(reserve);
    }
    for variable in setting.controls(id) {
        let name = setting.variable_name(variable);
        agent.controls_with(name, setting.max(variable).cloned());
        match setting.domain(variable) {
            Domain::Whole => _ = agent.whole(name),
            // The curves decide between these.
            Domain::Continuous | Domain::Breakpoints => {}
        }
    }
    let Utility { on_variables, on_issues, on_totals } = setting.utility_of(id);
    for term in on_variables {
        agent.curve(setting.variable_name(term.variable), term.curve.clone());
    }
    for term in on_issues {
        agent.options(setting.issue_name(term.issue), by_name(setting, term.issue, &term.scores));
    }
    for term in on_totals {
        agent.curve(setting.total_name(term.total), term.curve.clone());
    }
}

fn add_total(setting: &Setting, id: TotalId, builder: &mut SettingBuilder) {
    let mut total = builder.total(setting.total_name(id));
    if let Some(min) = setting.limit(id, Limit::Min) {
        total.min(min);
    }
    if let Some(max) = setting.limit(id, Limit::Max) {
        total.max(max);
    }
    let Makeup { of_variables, of_issues } = setting.makeup_of(id);
    for part in of_variables {
        let name = setting.variable_name(part.variable);
        match part.weight() {
            Some(weight) => total.weight(name, weight),
            None => total.curve(name, part.curve.clone()),
        };
    }
    for part in of_issues {
        total.options(setting.issue_name(part.issue), by_name(setting, part.issue, &part.scores));
    }
}

fn add_baseline(setting: &Setting, builder: &mut SettingBuilder) {
    let outcome = setting.baseline().expect("a baseline is stated");
    let mut baseline = builder.baseline();
    for (variable, x) in setting.variables().zip(outcome.values()) {
        baseline.value(setting.variable_name(variable), x);
    }
    for (issue, &option) in setting.issues().zip(outcome.choices()) {
        baseline.option(setting.issue_name(issue), setting.option_name(issue, option));
    }
}

fn by_name<'a>(
    setting: &'a Setting,
    issue: IssueId,
    scores: &'a Scores,
) -> impl Iterator<Item = (&'a str, &'a Rational)> {
    scores.listed().iter().map(move |(option, score)| (setting.option_name(issue, *option), score))
}

#[cfg(test)]
mod tests {
    use concessions_model::Curve;

    use super::*;

    #[test]
    fn every_field_is_kept() {
        let mut town = Setting::builder();
        town.issue("site", ["north", "south"]);
        town.agent("#mayor").controls_up_to("buses", 9).whole("buses").linear("buses", [(1, -2)]).reserve(-1);
        town.agent("shops").controls("gift").steps("gift", [(2, -1)]).options("site", [("south", 4)]);
        town.agent("visitors").veto(false).quadratic("cost", 1, -1);
        let gift = Curve::steps([(2, -3)]).unwrap();
        town.total("cost").weight("buses", 5).curve("gift", gift).options("site", [("north", 7)]).min(-1).max(30);
        town.total("##spare");
        town.baseline().value("buses", 1).option("site", "south");
        let town = town.build().unwrap();
        assert_eq!(rebuild(&town).build().unwrap(), town);
        assert_eq!(fresh_prefix(&town), "###");
    }
}
