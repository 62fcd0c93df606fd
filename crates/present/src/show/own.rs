//! One agent's own figures, which tell nothing of any other's. The rules of [`terms`](super::terms) hold here too.

use concessions::model::walk::Utility;
use concessions::model::{AgentId, BaselineKind, Printable, Subject};
use concessions::{Deal, Rational, Setting};

use super::figure::figure;
use super::interactions::conditions;
use super::table::{Align, Table};
use super::terms::PROPOSED;

/// One part of an agent's utility in a deal.
pub struct Source {
    /// The issue, variable or total, or the conditions of an interaction.
    name: String,
    /// What the deal makes of it.
    state: String,
    pub worth: Rational,
}

/// The reserve of `agent`, unless that is its utility at an equilibrium, which follows from everybody's figures.
pub fn reserve(setting: &Setting, agent: AgentId) -> Option<&Rational> {
    match setting.baseline_kind() {
        BaselineKind::Equilibrium => setting.stated_reserve(agent),
        _ => Some(setting.reserve(agent)),
    }
}

/// All that the utility of `agent` in `deal` is the sum of.
pub fn sources(setting: &Setting, deal: &Deal, agent: AgentId) -> Vec<Source> {
    let Utility { on_variables, on_issues, on_totals, interactions } = setting.utility_of(agent);
    let outcome = deal.outcome();
    let of_amount = |subject: Subject, amount: &Rational, worth: Rational| {
        let unit = setting.unit_of(subject).map(|unit| format!(" {}", Printable(unit))).unwrap_or_default();
        Source { name: Printable(setting.subject_name(subject)).to_string(), state: figure(amount) + &unit, worth }
    };
    let mut sources = Vec::new();
    for term in on_issues {
        let option = outcome.choice(term.issue);
        sources.push(Source {
            name: Printable(setting.issue_name(term.issue)).to_string(),
            state: Printable(setting.option_name(term.issue, option)).to_string(),
            worth: term.scores.value(option).clone(),
        });
    }
    for term in on_variables {
        let amount = &outcome[term.variable];
        sources.push(of_amount(Subject::Variable(term.variable), amount, term.curve.value(amount)));
    }
    for term in on_totals {
        let amount = &deal.totals()[term.total.index()];
        sources.push(of_amount(Subject::Total(term.total), amount, term.curve.value(amount)));
    }
    for interaction in interactions {
        let holds = interaction.holds(outcome);
        sources.push(Source {
            name: conditions(setting, interaction),
            state: if holds { "yes" } else { "no" }.to_owned(),
            worth: if holds { interaction.worth.clone() } else { Rational::ZERO },
        });
    }
    sources
}

/// A row for each of `sources`.
pub fn worths(setting: &Setting, sources: &[Source]) -> Table {
    Table::whole(sources.len())
        .column("Term", Align::Text, |row| sources[row].name.clone())
        .column(PROPOSED, Align::Text, |row| sources[row].state.clone())
        .figures("Worth", |row| &sources[row].worth)
        .in_unit("Worths", setting)
}

/// The score of `agent` for every option of the issues that it cares about, with those of `deal` marked.
pub fn scores(setting: &Setting, deal: Option<&Deal>, agent: AgentId) -> Table {
    let Utility { on_variables: _, on_issues, on_totals: _, interactions: _ } = setting.utility_of(agent);
    let mut options = Vec::new();
    for term in on_issues {
        options.extend(setting.options(term.issue).map(|option| (term.issue, option, term.scores.value(option))));
    }
    let issue_name = |row: usize| {
        let (issue, option, _) = options[row];
        if option.index() == 0 { setting.issue_name(issue) } else { "" }
    };
    let option_name = |row: usize| {
        let (issue, option, _) = options[row];
        setting.option_name(issue, option)
    };
    let is_proposed = |row: usize| {
        let (issue, option, _) = options[row];
        deal.is_some_and(|deal| deal.outcome().choice(issue) == option)
    };
    Table::whole(options.len())
        .names("Issue", issue_name)
        .names("Option", option_name)
        .mark(is_proposed)
        .figures("Score", |row| options[row].2)
        .mark(is_proposed)
        .sparse("", Align::Text, |row| is_proposed(row).then(|| "proposed".to_owned()))
        .in_unit("Scores", setting)
}
