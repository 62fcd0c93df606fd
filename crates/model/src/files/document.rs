//! A setting as the plain record that the writers take.

use concessions_formats::document::{self, Agent, Baseline, Document, Issue, Quorum, Total, Variable, Worth};

use crate::walk::{Makeup, Utility};
use crate::{AgentId, BaselineKind, Domain, Interaction, IssueId, Limit, Setting, Subject, TotalId, VariableId, When};

impl Setting {
    pub(crate) fn document(&self) -> Document<'_> {
        Document {
            version: self.version(),
            name: self.name(),
            unit: self.unit(),
            agents: self.agents().map(|id| agent(self, id)).collect(),
            variables: self.variables().map(|id| variable(self, id)).collect(),
            issues: self.issues().map(|id| issue(self, id)).collect(),
            totals: self.totals().map(|id| total(self, id)).collect(),
            quorums: self.quorums().iter().map(|quorum| Quorum { votes: &quorum.votes, min: &quorum.min }).collect(),
            baseline: self.stated_baseline().filter(|_| self.baseline_kind() != BaselineKind::Unstated).map(
                |outcome| Baseline {
                    is_equilibrium: self.baseline_kind() == BaselineKind::Equilibrium,
                    values: outcome.values(),
                    choices: outcome.choices(),
                },
            ),
            high: None,
        }
    }
}

fn agent(setting: &Setting, id: AgentId) -> Agent<'_> {
    let Utility { on_variables, on_issues, on_totals, interactions } = setting.utility_of(id);
    let on_variables = on_variables.iter().map(|term| (Subject::Variable(term.variable), Worth::Curve(&term.curve)));
    let on_issues = on_issues.iter().map(|term| (Subject::Issue(term.issue), Worth::Options(term.scores.listed())));
    let on_totals = on_totals.iter().map(|term| (Subject::Total(term.total), Worth::Curve(&term.curve)));
    Agent {
        name: setting.agent_name(id),
        reserve: setting.stated_reserve(id),
        has_veto: setting.has_veto(id),
        controls: setting.controls(id).collect(),
        utility: on_variables.chain(on_issues).chain(on_totals).collect(),
        interactions: interactions.iter().map(interaction).collect(),
    }
}

fn interaction(interaction: &Interaction) -> document::Interaction<'_> {
    let when = interaction.when.iter().map(|when| match when {
        When::Range { from, below, .. } => (when.subject(), document::When::Range(from.as_ref(), below.as_ref())),
        When::Options(_, options) => (when.subject(), document::When::Options(options)),
    });
    document::Interaction { when: when.collect(), worth: &interaction.worth }
}

fn variable(setting: &Setting, id: VariableId) -> Variable<'_> {
    Variable {
        name: setting.variable_name(id),
        owner: setting.controller(id),
        max: setting.max(id),
        is_whole: setting.domain(id) == Domain::Whole,
        is_continuous: setting.variables[id.index()].is_continuous,
        unit: setting.unit_of(Subject::Variable(id)),
    }
}

fn issue(setting: &Setting, id: IssueId) -> Issue<'_> {
    let options = setting.options(id).map(|option| setting.option_name(id, option)).collect();
    Issue { name: setting.issue_name(id), options }
}

fn total(setting: &Setting, id: TotalId) -> Total<'_> {
    let Makeup { of_variables, of_issues, of_totals } = setting.makeup_of(id);
    let mut of = Vec::new();
    for part in of_variables {
        of.push((Subject::Variable(part.variable), part.weight().map_or(Worth::Curve(&part.curve), Worth::Weight)));
    }
    of.extend(of_issues.iter().map(|part| (Subject::Issue(part.issue), Worth::Options(part.scores.listed()))));
    of.extend(of_totals.iter().map(|part| (Subject::Total(part.held), Worth::Weight(&part.weight))));
    Total {
        name: setting.total_name(id),
        of,
        start: Some(setting.start(id)).filter(|start| !start.is_zero()),
        binds: setting.binds(id),
        min: setting.limit(id, Limit::Min),
        max: setting.limit(id, Limit::Max),
        unit: setting.unit_of(Subject::Total(id)),
    }
}
