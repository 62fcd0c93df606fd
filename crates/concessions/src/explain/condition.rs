//! Reserves and limits as conditions on an outcome, and the setting that holds only some of them.

use std::collections::BTreeSet;

use concessions_model::copy::named_scores;
use concessions_model::walk::{Makeup, Utility};
use concessions_model::{AgentId, Domain, Limit, Objective, Outcome, Rational, Setting, SettingBuilder, TotalId};

/// Something that every deal must meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Condition {
    /// The reserve of this agent, who has a veto.
    Reserve(AgentId),
    /// This limit of this total.
    Limit(TotalId, Limit),
}

impl Condition {
    /// The reserve, or the value of the limit. It panics if `setting` has no such limit.
    pub fn level(self, setting: &Setting) -> &Rational {
        match self {
            Self::Reserve(agent) => setting.reserve(agent),
            Self::Limit(total, limit) => setting.limit(total, limit).expect("the setting has the limit"),
        }
    }

    /// By how much `outcome` meets it. That is negative if it does not.
    pub(super) fn room(self, setting: &Setting, outcome: &Outcome) -> Rational {
        match self {
            Self::Reserve(agent) => outcome.utility(setting, agent) - self.level(setting),
            Self::Limit(total, limit) => limit.room(self.level(setting), &outcome.total(setting, total)),
        }
    }

    /// The value that an [`Excerpt`]'s objective has where this is just met.
    pub(super) fn threshold(self, setting: &Setting) -> Rational {
        match self {
            Self::Limit(_, Limit::Max) => -self.level(setting),
            _ => self.level(setting).clone(),
        }
    }
}

/// The agent of an excerpt who owns every variable. Its curves are flat, and only keep each variable's domain.
const OWNER: &str = "owner";
/// The agent of an excerpt whose utility is the objective.
const AIM: &str = "aim";

/// A setting with the same outcomes as another and some of its conditions. It leaves out every other agent and total,
/// so it stays small, and their curves cannot make it harder.
pub(super) struct Excerpt {
    pub(super) setting: Setting,
    pub(super) objective: Objective,
}

impl Excerpt {
    /// Its deals meet all of `kept`. Its objective rises with the room of `aim`, and without one it is 0.
    pub(super) fn new(source: &Setting, kept: &[Condition], aim: Option<Condition>) -> Self {
        let mut draft = Draft { source, builder: Setting::builder(), totals: BTreeSet::new() };
        draft.add_choices();
        let mut bound = Vec::new();
        for &condition in kept {
            let level = condition.level(source);
            match condition {
                Condition::Reserve(agent) => {
                    let name = agent.index().to_string();
                    draft.add_utility(&name, agent);
                    draft.builder.agent(&name).reserve(level);
                    bound.push((name, 0));
                }
                Condition::Limit(total, Limit::Min) => _ = draft.total(total).min(level),
                Condition::Limit(total, Limit::Max) => _ = draft.total(total).max(level),
            }
        }
        draft.builder.agent(AIM).veto(false);
        match aim {
            Some(Condition::Reserve(agent)) => draft.add_utility(AIM, agent),
            Some(Condition::Limit(total, limit)) => {
                draft.total(total);
                let slope = if limit == Limit::Min { 1 } else { -1 };
                draft.builder.agent(AIM).linear(source.total_name(total), [(1, slope)]);
            }
            None => {}
        }
        let setting = draft.builder.build().expect("a part of a valid setting is valid");
        Self { objective: Objective::weighted(&setting, bound).expect("each agent is named once"), setting }
    }
}

struct Draft<'a> {
    source: &'a Setting,
    builder: SettingBuilder,
    /// The totals that have been copied.
    totals: BTreeSet<TotalId>,
}

impl Draft<'_> {
    fn add_choices(&mut self) {
        let source = self.source;
        let mut owner = self.builder.agent(OWNER);
        owner.veto(false);
        for variable in source.variables() {
            let name = source.variable_name(variable);
            owner.controls_with(name, source.max(variable).cloned());
            match source.domain(variable) {
                Domain::Continuous => owner.linear(name, [(1, 0)]),
                Domain::Whole => owner.whole(name),
                Domain::Breakpoints => owner.steps(name, source.breakpoints(variable).into_iter().map(|x| (x, 0))),
            };
        }
        for issue in source.issues() {
            let options = source.options(issue).map(|option| source.option_name(issue, option));
            self.builder.issue(source.issue_name(issue), options);
        }
    }

    /// Gives the agent called `name` the utility of `agent`.
    fn add_utility(&mut self, name: &str, agent: AgentId) {
        let source = self.source;
        let Utility { on_variables, on_issues, on_totals } = source.utility_of(agent);
        for term in on_totals {
            self.total(term.total);
            self.builder.agent(name).curve(source.total_name(term.total), term.curve.clone());
        }
        let mut copy = self.builder.agent(name);
        for term in on_variables {
            copy.curve(source.variable_name(term.variable), term.curve.clone());
        }
        for term in on_issues {
            copy.options(source.issue_name(term.issue), named_scores(source, term.issue, &term.scores));
        }
    }

    /// The copy of `total`, which starts with no limits.
    fn total(&mut self, total: TotalId) -> concessions_model::TotalBuilder<'_> {
        let source = self.source;
        let mut copy = self.builder.total(source.total_name(total));
        if self.totals.insert(total) {
            let Makeup { of_variables, of_issues } = source.makeup_of(total);
            for part in of_variables {
                let name = source.variable_name(part.variable);
                match part.weight() {
                    Some(weight) => copy.weight(name, weight),
                    None => copy.curve(name, part.curve.clone()),
                };
            }
            for part in of_issues {
                copy.options(source.issue_name(part.issue), named_scores(source, part.issue, &part.scores));
            }
        }
        copy
    }
}
