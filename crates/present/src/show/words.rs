//! The phrases that sentences and tables share: counts, lists, amounts, and what a setting is like.

use concessions::model::{AgentId, BaselineKind, Printable, VariableId};
use concessions::{Answer, Deal, Explanation, Goal, Rational, Setting};

use super::figure::figure;

/// `1 agent`, `2 agents`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", figure(&number.into()), if number == 1 { "" } else { "s" })
}

/// `a`, `a and b`, `a, b and c`, or the first few and how many more.
pub fn list<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    const NAMED: usize = 4;
    let more = names.len().checked_sub(NAMED).filter(|&more| more > 1);
    let named = names.take(NAMED + usize::from(more.is_none())).map(|name| Printable(name).to_string());
    let items: Vec<_> = named.chain(more.map(|more| format!("{} more", figure(&more.into())))).collect();
    match items.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

pub fn agents(setting: &Setting, agents: &[AgentId]) -> String {
    list(agents.iter().map(|&agent| setting.agent_name(agent)))
}

pub fn variables(setting: &Setting, variables: &[VariableId]) -> String {
    list(variables.iter().map(|&variable| setting.variable_name(variable)))
}

/// Who decides `variable`.
pub fn owner(setting: &Setting, variable: VariableId) -> &str {
    setting.controller(variable).map_or("(joint)", |agent| setting.agent_name(agent))
}

/// An amount of utility, with its unit if the setting has one.
pub fn utility(setting: &Setting, value: &Rational) -> String {
    with_unit(setting, figure(value))
}

pub fn with_unit(setting: &Setting, figure: String) -> String {
    match setting.unit() {
        Some(unit) => format!("{figure} {}", Printable(unit)),
        None => figure,
    }
}

/// How many agents, variables, issues and totals there are.
pub fn size(setting: &Setting) -> String {
    let (variables, issues, totals) = (setting.variables().len(), setting.issues().len(), setting.totals().len());
    let counts = [
        Some(count(setting.agents().len(), "agent")),
        (variables > 0 || issues == 0).then(|| count(variables, "variable")),
        (issues > 0).then(|| count(issues, "issue")),
        (totals > 0).then(|| count(totals, "total")),
    ];
    counts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// Whether any agent's gain differs from its utility.
pub fn has_reserves(setting: &Setting) -> bool {
    setting.agents().any(|agent| !setting.reserve(agent).is_zero())
}

/// Whether any limit holds even with no deal.
pub fn has_binds(setting: &Setting) -> bool {
    setting.totals().any(|total| !setting.binds(total).is_empty())
}

/// What a deal must meet, such as `every reserve and limit`.
pub fn conditions(setting: &Setting) -> String {
    let has_vetoes = setting.agents().any(|agent| setting.has_veto(agent));
    let has_quorums = !setting.quorums().is_empty();
    let has_limits = setting.limits().next().is_some() || !(has_vetoes || has_quorums);
    let kinds = [(has_vetoes, "reserve"), (has_limits, "limit"), (has_quorums, "quorum")];
    let present: Vec<_> = kinds.into_iter().filter_map(|(is_present, kind)| is_present.then_some(kind)).collect();
    format!("every {}", list(present.into_iter()))
}

/// The welfare with no deal, if there is a baseline.
pub fn baseline_welfare(setting: &Setting) -> Option<Rational> {
    match setting.baseline_kind() {
        BaselineKind::Unstated
            if !has_reserves(setting) && setting.agents().all(|agent| setting.stated_reserve(agent).is_none()) =>
        {
            (setting.issues().len() == 0).then_some(Rational::ZERO)
        }
        _ => setting.baseline().map(|outcome| outcome.utilities(setting).into_iter().sum()),
    }
}

/// What happens with no deal, if the setting states that.
pub fn baseline(setting: &Setting) -> Option<String> {
    let what = match setting.baseline_kind() {
        BaselineKind::Unstated => return None,
        BaselineKind::Equilibrium => "The baseline, at which each agent does what is best for itself,",
        _ => "The baseline",
    };
    let tolerance = match setting.baseline_tolerance() {
        exact if exact.is_zero() => String::new(),
        most => format!(" It is rounded, and nobody could gain more than {} there.", utility(setting, most)),
    };
    Some(format!("{what} has welfare {}.{tolerance}", utility(setting, &baseline_welfare(setting)?)))
}

/// The setting's name and size.
pub fn title(setting: &Setting) -> String {
    match setting.name() {
        Some(name) => format!("{} ({})", Printable(name), size(setting)),
        None => size(setting),
    }
}

/// Whether the answer has an outcome, and that changes nothing for anybody.
pub fn does_nothing(setting: &Setting, answer: &Answer) -> bool {
    answer.deal().is_some_and(|deal| deal.outcome().is_trivial(setting)) && Deal::baseline(setting).is_some()
}

/// What the best outcome that nobody would refuse is called, above a column.
pub fn best_title(setting: &Setting, explanation: &Explanation) -> &'static str {
    match explanation.best.goal {
        _ if does_nothing(setting, &explanation.best) => "Doing nothing",
        Goal::Welfare | Goal::WelfareThenLeximin => "Best deal",
        _ => "This deal",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_list_is_cut() {
        let first = |number| list(["a", "b", "c", "d", "e", "f"][..number].iter().copied());
        assert_eq!([1, 2, 5, 6].map(first), ["a", "a and b", "a, b, c, d and e", "a, b, c, d and 2 more"]);
    }
}
