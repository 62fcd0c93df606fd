//! The figures of a setting that may be known only within a range.

use crate::walk::Utility;
use crate::{AgentId, Curve, IssueId, OptionId, Outcome, Point, Rational, Setting, Subject};

/// One of an agent's figures.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Figure {
    /// Its stated reserve.
    Reserve,
    /// What this option of this issue is worth to it.
    Option(IssueId, OptionId),
    /// The utility of its step at this amount of a variable or a total.
    Step(Subject, Rational),
    /// The worth of its interaction at this position.
    Interaction(usize),
}

impl Figure {
    /// Whether it is part of the utility of `agent` at `outcome`, which has these `totals`. A reserve never is.
    #[doc(hidden)]
    pub fn is_earned(&self, setting: &Setting, agent: AgentId, outcome: &Outcome, totals: &[Rational]) -> bool {
        match self {
            Self::Reserve => false,
            Self::Option(issue, option) => outcome.choice(*issue) == *option,
            Self::Step(subject, from) => {
                let x = match *subject {
                    Subject::Variable(variable) => &outcome[variable],
                    Subject::Total(total) => &totals[total.index()],
                    Subject::Issue(_) => return false,
                };
                x >= from && next_step(setting, agent, *subject, from).is_none_or(|next| x < next)
            }
            Self::Interaction(position) => setting.interactions_of(agent)[*position].holds(outcome),
        }
    }
}

/// Where the step of `agent` at the amount `from` of `subject` gives way to another.
pub(super) fn next_step<'a>(
    setting: &'a Setting,
    agent: AgentId,
    subject: Subject,
    from: &Rational,
) -> Option<&'a Rational> {
    let curve = match subject {
        Subject::Variable(variable) => setting.terms.get(agent.index(), variable.index()).map(|term| &term.curve),
        Subject::Total(total) => setting.total_terms.get(agent.index(), total.index()).map(|term| &term.curve),
        Subject::Issue(_) => None,
    };
    let points = steps_of(curve?);
    points.get(points.partition_point(|point| point.x <= *from)).map(|point| &point.x)
}

/// The steps of `curve`, which may be one part of a sum.
fn steps_of(curve: &Curve) -> &[Point] {
    curve.parts().iter().find(|part| part.is_steps()).map_or(&[], Curve::points)
}

/// Every figure that `agent` states, with its value.
pub(super) fn stated(setting: &Setting, agent: AgentId) -> Vec<(Figure, &Rational)> {
    let Utility { on_variables, on_issues, on_totals, interactions } = setting.utility_of(agent);
    let mut figures = Vec::new();
    figures.extend(setting.stated_reserve(agent).map(|reserve| (Figure::Reserve, reserve)));
    for term in on_issues {
        figures.extend(term.scores.listed().iter().map(|(option, score)| (Figure::Option(term.issue, *option), score)));
    }
    let on_variables = on_variables.iter().map(|term| (Subject::Variable(term.variable), &term.curve));
    let on_totals = on_totals.iter().map(|term| (Subject::Total(term.total), &term.curve));
    for (subject, curve) in on_variables.chain(on_totals) {
        figures.extend(steps_of(curve).iter().map(|point| (Figure::Step(subject, point.x.clone()), &point.utility)));
    }
    figures.extend(interactions.iter().enumerate().map(|(position, one)| (Figure::Interaction(position), &one.worth)));
    figures
}

/// Gives each stated figure the value that `new` has for it, if any. The baseline stays the same outcome.
pub(super) fn rewrite<'a>(setting: &mut Setting, new: impl Fn(AgentId, &Figure) -> Option<&'a Rational>) {
    let update = |agent: AgentId, figure: Figure, value: &mut Rational| {
        if let Some(new) = new(agent, &figure) {
            value.clone_from(new);
        }
    };
    let update_steps = |agent: AgentId, subject: Subject, curve: &mut Curve| {
        let mut points = steps_of(curve).to_vec();
        for point in &mut points {
            update(agent, Figure::Step(subject, point.x.clone()), &mut point.utility);
        }
        if points != steps_of(curve) {
            let steps = Curve::steps(points).expect("the amounts are those of a curve");
            let others = curve.parts().iter().filter(|part| !part.is_steps()).cloned();
            *curve = Curve::sum(others.chain([steps]));
        }
    };

    for (&agent, reserve) in &mut setting.participation.reserves {
        update(agent, Figure::Reserve, reserve);
    }
    for term in setting.issue_terms.cells_mut() {
        for (option, score) in &mut term.scores.0 {
            update(term.agent, Figure::Option(term.issue, *option), score);
        }
    }
    for term in setting.terms.cells_mut() {
        update_steps(term.agent, Subject::Variable(term.variable), &mut term.curve);
    }
    for term in setting.total_terms.cells_mut() {
        update_steps(term.agent, Subject::Total(term.total), &mut term.curve);
    }
    for agent in setting.agents() {
        let interactions = &mut setting.interactions[setting.interaction_runs.get(agent.index())];
        for (position, interaction) in interactions.iter_mut().enumerate() {
            update(agent, Figure::Interaction(position), &mut interaction.worth);
        }
    }
    setting.value_baseline();
    setting.note_version();
}
