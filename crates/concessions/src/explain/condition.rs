//! Reserves and limits as conditions on an outcome, and the setting that holds only some of them.

use std::collections::BTreeSet;

use concessions_model::copy;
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
    /// Its deals meet all of `kept`, and the `quorums` at these places. Its objective rises with the room of `aim`, and without one it is 0.
    pub(super) fn new(source: &Setting, kept: &[Condition], quorums: &[usize], aim: Option<Condition>) -> Self {
        let mut draft = Draft { source, builder: Setting::builder() };
        draft.add_choices();
        let quorums: Vec<_> = quorums.iter().map(|&place| &source.quorums()[place]).collect();
        let mut agents: BTreeSet<_> =
            quorums.iter().flat_map(|quorum| &quorum.votes).map(|(agent, _)| *agent).collect();
        let mut totals = BTreeSet::new();
        for &condition in kept {
            match condition {
                Condition::Reserve(agent) => agents.insert(agent),
                Condition::Limit(total, _) => totals.insert(total),
            };
        }
        let aimed = if let Some(Condition::Reserve(agent)) = aim { Some(agent) } else { None };
        totals.extend(if let Some(Condition::Limit(total, _)) = aim { Some(total) } else { None });
        draft.add_totals(totals, agents.iter().copied().chain(aimed));

        let name = |agent: AgentId| agent.index().to_string();
        for &agent in &agents {
            copy::utility(source, agent, draft.builder.agent(name(agent)).veto(false).reserve(source.reserve(agent)));
        }
        for &condition in kept {
            let level = condition.level(source);
            match condition {
                Condition::Reserve(agent) => _ = draft.builder.agent(name(agent)).veto(true),
                Condition::Limit(total, Limit::Min) => _ = draft.builder.total(source.total_name(total)).min(level),
                Condition::Limit(total, Limit::Max) => _ = draft.builder.total(source.total_name(total)).max(level),
            }
        }
        for quorum in quorums {
            draft.builder.quorum(quorum.votes.iter().map(|(agent, votes)| (name(*agent), votes)), &quorum.min);
        }
        let bound = agents.iter().map(|&agent| (name(agent), 0));
        draft.builder.agent(AIM).veto(false);
        match aim {
            Some(Condition::Reserve(agent)) => copy::utility(source, agent, &mut draft.builder.agent(AIM)),
            Some(Condition::Limit(total, limit)) => {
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
                Domain::Continuous => owner.continuous(name),
                Domain::Whole => owner.whole(name),
                Domain::Breakpoints => owner.steps(name, source.breakpoints(variable).into_iter().map(|x| (x, 0))),
            };
        }
        for issue in source.issues() {
            let options = source.options(issue).map(|option| source.option_name(issue, option));
            self.builder.issue(source.issue_name(issue), options);
        }
    }

    /// Copies `totals`, those that `agents` care about, and all that these hold, without their limits.
    fn add_totals(&mut self, mut totals: BTreeSet<TotalId>, agents: impl Iterator<Item = AgentId>) {
        let source = self.source;
        let mut under_roots = BTreeSet::new();
        for agent in agents {
            let Utility { on_variables: _, on_issues: _, on_totals, interactions: _ } = source.utility_of(agent);
            totals.extend(on_totals.iter().map(|term| term.total));
            under_roots.extend(on_totals.iter().filter(|term| !term.curve.is_rational()).map(|term| term.total));
        }
        for total in source.totals().rev() {
            let Makeup { of_variables: _, of_issues: _, of_totals } = source.makeup_of(total);
            if totals.contains(&total) {
                totals.extend(of_totals.iter().map(|part| part.held));
            }
        }
        for total in totals {
            let mut copy = self.builder.total(source.total_name(total));
            copy::makeup(source, total, &mut copy);
            // A power or a logarithm has no value below 0.
            if under_roots.contains(&total) {
                copy.min(0);
            }
        }
    }
}
