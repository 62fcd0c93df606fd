//! The VCG mechanism (Section 9).
//!
//! Each agent receives the others' welfare at the efficient outcome, less a figure that its report cannot move. So it
//! ends with the whole welfare less that figure, and does best by letting the true welfare be maximised. Vetoes are
//! ignored, since a report could then change which outcomes are allowed.
//!
//! Both terms are sums over groups that no total links, and they cancel in a group that the agent has no stake in.

mod coupled;
mod separate;

use concessions_base::connected;
use concessions_model::{AgentId, IssueId, OptionId, Options, Outcome, Rational, Setting, Subject, Total, VariableId};

use super::Standing;
use super::subproblem::{Scope, has_limit};
use crate::Error;

/// Why an agent's payment has no figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum NoPayment {
    /// With its variables at the baseline, no outcome keeps the totals' limits.
    Infeasible,
    /// Without it, the others' welfare has no bound.
    Unbounded,
    /// The search was cut short.
    Stopped,
}

/// The efficient outcome, and the payments under which no agent gains by misreporting its utility.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Payments {
    /// The outcome with the most welfare within the totals' limits, whoever would refuse it. There is none if the
    /// search for it was cut short.
    pub efficient: Option<Standing>,
    /// What each agent receives, or pays if it is negative, in order: the others' welfare at the efficient outcome,
    /// less the most that they could have with its variables at the baseline.
    pub receives: Vec<Result<Rational, NoPayment>>,
    /// No welfare that was maximised is further than this below the true maximum, and no lie gains more. It is 0
    /// unless a search left a gap.
    pub tolerance: Rational,
    /// Whether a search was cut short.
    pub is_stopped: bool,
}

impl Payments {
    /// What an outside party must put in: the sum of [`receives`](Self::receives). It is negative for a surplus.
    pub fn deficit(&self) -> Option<Rational> {
        self.receives.iter().map(|amount| amount.as_ref().ok()).sum()
    }

    /// The utility of `agent` with its payment.
    pub fn final_utility(&self, agent: AgentId) -> Option<Rational> {
        Some(&self.efficient.as_ref()?.utilities[agent.index()] + self.receives[agent.index()].as_ref().ok()?)
    }

    /// The agents whose final utility is known to be below their reserves, in order.
    pub fn below_reserve(&self, setting: &Setting) -> Vec<AgentId> {
        let is_below = |&agent: &AgentId| self.final_utility(agent).is_some_and(|has| has < *setting.reserve(agent));
        setting.agents().filter(is_below).collect()
    }
}

/// The VCG payments. The objective and the start of `options` play no part.
///
/// A variable or an issue that is in no total is settled in closed form. The others take a solve for each agent with
/// a stake in them. It fails with [`Error::NoEfficientOutcome`] if no outcome has the most welfare.
pub fn payments(setting: &Setting, options: &Options) -> Result<Payments, Error> {
    let baseline = setting.baseline().unwrap_or_else(|| Outcome::zero(setting));
    let mut draft = Draft::new(setting);
    let mut groups = Vec::new();
    for group in groups_of(setting) {
        let is_rational = |variable| setting.terms_on(variable).all(|term| term.curve.is_rational());
        match (&group.variables[..], &group.issues[..], &group.totals[..]) {
            _ if options.stop.is_due() => return Ok(Payments::stopped(setting)),
            (&[variable], [], []) if is_rational(variable) => {
                separate::variable(setting, variable, &baseline[variable], &mut draft)?;
            }
            ([], &[issue], []) => separate::issue(setting, issue, &mut draft),
            _ => groups.push(group),
        }
    }
    if !coupled::choose(setting, &groups, &baseline, options, &mut draft)? {
        return Ok(Payments::stopped(setting));
    }
    let outcome = Outcome::with_choices(setting, draft.values.clone(), draft.choices.clone());
    let efficient = Standing::at(setting, outcome.expect("every best value is in range"));
    coupled::charge(setting, &groups, &efficient.outcome, &baseline, options, &mut draft)?;
    Ok(draft.finish(efficient))
}

impl Payments {
    fn stopped(setting: &Setting) -> Self {
        let receives = vec![Err(NoPayment::Stopped); setting.agents().len()];
        Self { efficient: None, receives, tolerance: Rational::ZERO, is_stopped: true }
    }
}

/// The variables, issues and totals, grouped by the totals that are limited or cared about. Other totals are left out.
fn groups_of(setting: &Setting) -> impl Iterator<Item = Scope> {
    let matters = |&total: &_| has_limit(setting, total) || setting.total_terms_on(total).len() > 0;
    let subjects: Vec<_> = (setting.variables().map(Subject::Variable))
        .chain(setting.issues().map(Subject::Issue))
        .chain(setting.totals().filter(matters).map(Subject::Total))
        .collect();
    let links = |index: usize| {
        let totals: Vec<_> = match subjects[index] {
            Subject::Variable(variable) => setting.parts_on(variable).map(|part| part.total).collect(),
            Subject::Issue(issue) => setting.issue_parts_on(issue).map(|part| part.total).collect(),
            Subject::Total(total) => vec![total],
        };
        totals.into_iter().filter(matters)
    };
    let groups = connected(subjects.len(), links);
    groups.into_iter().map(move |group| {
        let mut scope = Scope::default();
        for index in group {
            match subjects[index] {
                Subject::Variable(variable) => scope.variables.push(variable),
                Subject::Issue(issue) => scope.issues.push(issue),
                Subject::Total(total) => scope.totals.push(total),
            }
        }
        scope
    })
}

/// The efficient outcome and the payments, as they are gathered from the groups.
struct Draft {
    values: Vec<Rational>,
    choices: Vec<OptionId>,
    receives: Vec<Result<Total, NoPayment>>,
    /// The gaps that the searches left: for the efficient outcome, and without each agent.
    gap: Rational,
    gaps_without: Vec<Rational>,
}

impl Draft {
    fn new(setting: &Setting) -> Self {
        Self {
            values: vec![Rational::ZERO; setting.variables().len()],
            choices: vec![OptionId::new(0); setting.issues().len()],
            receives: vec![Ok(Total::default()); setting.agents().len()],
            gap: Rational::ZERO,
            gaps_without: vec![Rational::ZERO; setting.agents().len()],
        }
    }

    fn set(&mut self, variable: VariableId, x: Rational) {
        self.values[variable.index()] = x;
    }

    fn choose(&mut self, issue: IssueId, option: OptionId) {
        self.choices[issue.index()] = option;
    }

    /// Adds what `agent` receives for one group. Among reasons for having no figure, the first kind prevails.
    fn pay(&mut self, agent: AgentId, amount: Result<Rational, NoPayment>) {
        match (&mut self.receives[agent.index()], amount) {
            (Ok(sum), Ok(amount)) => sum.add(&amount),
            (Err(earlier), Err(why)) => *earlier = why.min(*earlier),
            (sum, Err(why)) => *sum = Err(why),
            (Err(_), Ok(_)) => {}
        }
    }

    fn finish(self, efficient: Standing) -> Payments {
        let receives: Vec<_> = self.receives.into_iter().map(|sum| sum.map(|sum| sum.value())).collect();
        let is_stopped = receives.contains(&Err(NoPayment::Stopped));
        let tolerance = self.gap + self.gaps_without.into_iter().max().unwrap_or_default();
        Payments { efficient: Some(efficient), receives, tolerance, is_stopped }
    }
}

/// The error for a welfare that grows without limit with `variables`.
fn unbounded(setting: &Setting, variables: &[VariableId]) -> Error {
    let cause = variables.first().map(|&first| format!(" with {:?}. Give it a max", setting.variable_name(first)));
    Error::NoEfficientOutcome(format!("it grows without limit{}", cause.unwrap_or_default()))
}
