//! From names to ids, for interactions, quorums and the agents whom totals bind.

use std::collections::BTreeSet;

use concessions_base::table::{Runs, Table};
use concessions_formats::draft::{self, Draft, Site};

use super::error::{Cause, SettingError};
use crate::setting::{Issue, Mention};
use crate::{AgentId, Interaction, Quorum, Rational, Subject, UnknownName, When};

type Result<T> = std::result::Result<T, SettingError>;

/// The interactions, sorted by agent. `subject` gives what has a name that is mentioned at a site.
pub(super) fn interactions(
    draft: &Draft,
    issues: &[Issue],
    subject: impl Fn(Site, usize) -> Result<Subject>,
) -> Result<Vec<Interaction>> {
    let mut interactions = Vec::with_capacity(draft.interactions.len());
    for (number, draft::Interaction { agent, when, worth }) in draft.interactions.iter().enumerate() {
        let site = Site::Interaction(number);
        let (mut conditions, mut seen) = (Vec::new(), BTreeSet::new());
        for (name, given) in when {
            let subject = subject(site, *name)?;
            let condition =
                if seen.insert(subject) { condition(draft, issues, subject, given) } else { Err(Cause::Repeated) };
            conditions.extend(condition.map_err(|cause| cause.in_draft(draft, site, Some(*name)))?);
        }
        conditions.sort_by_key(When::subject);
        interactions.push(Interaction { agent: *agent, when: conditions.into(), worth: worth.clone() });
    }
    interactions.sort_by_key(|interaction| interaction.agent);
    Ok(interactions)
}

/// `None` for a range that holds every value.
fn condition(
    draft: &Draft,
    issues: &[Issue],
    subject: Subject,
    given: &draft::When,
) -> std::result::Result<Option<When>, Cause> {
    match (subject, given) {
        (Subject::Issue(_), draft::When::Options(names)) if names.is_empty() => Err(Cause::NoOptionAsked),
        (Subject::Issue(issue), draft::When::Options(names)) => {
            let option = |&name: &usize| issues[issue.index()].option(draft.option_names.get(name));
            let options: BTreeSet<_> =
                names.iter().map(option).collect::<std::result::Result<_, _>>().map_err(Cause::UnknownOption)?;
            Ok(Some(When::Options(issue, options.into_iter().collect())))
        }
        (Subject::Variable(variable), draft::When::Range { from, below }) => {
            let from = from.clone().filter(Rational::is_positive);
            let least = from.clone().unwrap_or_default();
            if let Some(below) = below.as_ref().filter(|&below| *below <= least) {
                return Err(Cause::EmptyRange(least, below.clone()));
            }
            Ok((from.is_some() || below.is_some()).then(|| When::Range { variable, from, below: below.clone() }))
        }
        (Subject::Issue(_), draft::When::Range { .. }) => Err(Cause::RangeOfIssue),
        (Subject::Variable(_), draft::When::Options(_)) => Err(Cause::OptionsOfVariable),
        (Subject::Total(_), _) => Err(Cause::ConditionOnTotal),
    }
}

/// Each agent's run of `interactions`, and the table of their conditions by variable and issue.
pub(super) fn index(interactions: &[Interaction], draft: &Draft) -> (Runs, Table<Mention>) {
    let variables = draft.variables.len();
    let mut mentions = Vec::new();
    for (interaction, Interaction { when, .. }) in (0..).zip(interactions) {
        for when in when {
            let place = match when {
                When::Range { variable, .. } => variable.index(),
                When::Options(issue, _) => variables + issue.index(),
            };
            mentions.push(Mention { interaction, place: place as u32, steps: when.indicator().1 });
        }
    }
    let runs = Runs::new(draft.agent_names.len(), interactions.iter().map(|interaction| interaction.agent.index()));
    (runs, Table::new(interactions.len(), variables + draft.issues.len(), mentions))
}

pub(super) fn quorums(draft: &Draft) -> Result<Vec<Quorum>> {
    let quorum = |(number, draft::Quorum { votes, min }): (usize, &draft::Quorum)| {
        let site = Site::Quorum(number);
        if let Some((name, votes)) = votes.iter().find(|(_, votes)| votes.is_negative()) {
            return Err(Cause::NegativeVotes(votes.clone()).about_agent(draft, site, *name));
        }
        let members = agents(draft, site, votes.iter().map(|(name, _)| *name))?;
        let mut votes: Box<[_]> = members.into_iter().zip(votes.iter().map(|(_, votes)| votes.clone())).collect();
        votes.sort();
        let all: Rational = votes.iter().map(|(_, votes)| votes).sum();
        if all < *min {
            return Err(Cause::TooFewVotes(all, min.clone()).in_draft(draft, site, None));
        }
        Ok(Quorum { votes, min: min.clone() })
    };
    draft.quorums.iter().enumerate().map(quorum).collect()
}

/// For each total, the agents whom it binds, in order.
pub(super) fn binds(draft: &Draft) -> Result<Vec<Box<[AgentId]>>> {
    let bound = |(number, sum): (usize, &draft::Sum)| {
        let mut agents = agents(draft, Site::Total(number), sum.binds.iter().copied())?;
        agents.sort();
        Ok(agents.into())
    };
    draft.totals.iter().enumerate().map(bound).collect()
}

/// The agents whose names have these numbers among those that are mentioned. None may come twice.
fn agents(draft: &Draft, site: Site, numbers: impl Iterator<Item = usize>) -> Result<Vec<AgentId>> {
    let mut seen = BTreeSet::new();
    let agent = |number: usize| {
        let name = draft.mentioned_agents.get(number);
        let cause = match draft.agent_names.find(name) {
            Some(agent) if seen.insert(agent) => return Ok(AgentId::new(agent)),
            Some(_) => Cause::Repeated,
            None => Cause::NoAgent(UnknownName::new("agent", name, draft.agent_names.iter()).suggestion),
        };
        Err(cause.about_agent(draft, site, number))
    };
    numbers.map(agent).collect()
}
