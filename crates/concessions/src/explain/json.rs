//! The JSON form of an explanation. As in an answer, every figure is an exact rational in a string.

use concessions_fixpoint::Dropout;
use concessions_model::{Answer, Deal, Rational, Setting};
use serde::Serialize;
use serde_json::value::RawValue;

use super::{Account, Ceiling, Condition, Conflict, Explanation, Impasse, LimitCost, Member, Unconstrained};
use crate::json::{Named, Range, by_agent, names, pretty, range};

#[derive(Serialize)]
struct Written<'a, A, U, T, W> {
    version: u32,
    best: Box<RawValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    efficient: Option<Box<RawValue>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tie: Option<T>,
    accounts: Named<'a, A>,
    unconstrained: Option<U>,
    cost: Option<Range>,
    holdouts: Vec<&'a str>,
    side_payments: Named<'a, &'a Rational>,
    maximal: Option<Box<RawValue>>,
    dropouts: Vec<WrittenDropout<'a>>,
    walkouts: Option<W>,
    #[serde(flatten)]
    version_2: Option<Added<'a>>,
    /// For each agent, the places among its interactions of those that the deal earns.
    #[serde(skip_serializing_if = "Option::is_none")]
    earned: Option<Named<'a, Vec<usize>>>,
}

/// The fields that version 2 adds at the top.
#[derive(Serialize)]
struct Added<'a> {
    shortfall: Option<&'a Rational>,
    limit_costs: Vec<WrittenLimitCost<'a>>,
    conflict: Option<WrittenConflict<'a>>,
    stopped: bool,
}

#[derive(Serialize)]
struct WrittenDropout<'a> {
    agent: &'a str,
    variable: &'a str,
    because_of: Vec<&'a str>,
    offered: &'a Rational,
    cost: &'a Rational,
    in_circle: bool,
}

#[derive(Serialize)]
#[serde(untagged)]
enum WrittenCondition<'a> {
    Reserve { agent: &'a str, reserve: &'a Rational },
    Limit { total: &'a str, limit: &'static str, at: &'a Rational },
}

#[derive(Serialize)]
struct WrittenLimitCost<'a> {
    #[serde(flatten)]
    limit: WrittenCondition<'a>,
    cost: Option<Range>,
    #[serde(skip_serializing_if = "Option::is_none")]
    price: Option<&'a Rational>,
}

#[derive(Serialize)]
struct WrittenConflict<'a> {
    minimal: bool,
    members: Vec<WrittenMember<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    quorums: Vec<usize>,
}

#[derive(Serialize)]
struct WrittenMember<'a> {
    #[serde(flatten)]
    condition: WrittenCondition<'a>,
    give: Option<Range>,
    strict: bool,
}

impl Explanation {
    /// The JSON form, ending in a newline. `setting` must be the one that was explained.
    pub fn to_json(&self, setting: &Setting) -> String {
        let version = self.best.version(setting);
        let dropouts = self.maximal.iter().flat_map(|maximal| &maximal.dropouts);
        let added = || Added {
            shortfall: Some(&self.unconstrained.shortfall),
            limit_costs: self.limit_costs.iter().map(|cost| limit_cost(setting, cost)).collect(),
            conflict: self.conflict.as_ref().map(|found| conflict(setting, found)),
            stopped: self.is_stopped,
        };
        pretty(&Written {
            version,
            best: nested(setting, &self.best),
            efficient: self.efficient.as_ref().map(|efficient| nested(setting, efficient)),
            tie: self.tie.as_ref().map(|deal| deal.summary(setting)),
            accounts: by_agent(setting, self.accounts.iter().map(|one| account(version, one))),
            unconstrained: Some(unconstrained(setting, version, &self.unconstrained)),
            cost: self.cost().map(|cost| Range { at_least: cost.start().clone(), at_most: Some(cost.end().clone()) }),
            holdouts: names(setting, &self.unconstrained.holdouts()),
            side_payments: by_agent(setting, &self.unconstrained.payments),
            maximal: self.maximal.as_ref().map(|maximal| nested(setting, &maximal.answer)),
            dropouts: dropouts.map(|one| dropout(setting, one)).collect(),
            walkouts: self.walkouts.as_ref().map(|found| found.by_name(setting)),
            version_2: (version > 1).then(added),
            earned: self.best.deal().filter(|_| version > 2).map(|deal| earned(setting, deal)),
        })
    }
}

impl Impasse {
    /// The JSON form of an explanation, with `null` for the unconstrained best.
    pub fn to_json(&self, setting: &Setting) -> String {
        let conflict = self.conflict.as_ref().map(|found| conflict(setting, found));
        pretty(&Written::<(), (), (), ()> {
            version: setting.version(),
            best: nested(setting, &self.best),
            efficient: None,
            tie: None,
            accounts: Named(Vec::new()),
            unconstrained: None,
            cost: None,
            holdouts: Vec::new(),
            side_payments: Named(Vec::new()),
            maximal: None,
            dropouts: Vec::new(),
            walkouts: None,
            version_2: Some(Added { shortfall: None, limit_costs: Vec::new(), conflict, stopped: self.is_stopped }),
            earned: None,
        })
    }
}

fn earned<'a>(setting: &'a Setting, deal: &Deal) -> Named<'a, Vec<usize>> {
    let places = |agent| {
        let interactions = setting.interactions_of(agent).iter().enumerate();
        interactions.filter(|(_, interaction)| interaction.holds(deal.outcome())).map(|(place, _)| place).collect()
    };
    by_agent(setting, setting.agents().map(places))
}

fn nested(setting: &Setting, answer: &Answer) -> Box<RawValue> {
    // Line breaks within strings are escaped, so this indents and changes nothing else.
    RawValue::from_string(answer.to_json(setting).trim_end().replace('\n', "\n  ")).expect("an answer is JSON")
}

fn account(version: u32, account: &Account) -> Named<'_, &Rational> {
    let Account { own, from_others, from_issues, from_totals, from_interactions, net, gain } = account;
    let mut fields = vec![("own", own), ("from_others", from_others), ("net", net)];
    if version > 1 {
        fields.splice(2..2, [("from_issues", from_issues), ("from_totals", from_totals)]);
        fields.push(("gain", gain));
    }
    if version > 2 {
        fields.insert(4, ("from_interactions", from_interactions));
    }
    Named(fields)
}

fn unconstrained<'a>(setting: &'a Setting, version: u32, found: &'a Unconstrained) -> impl Serialize + 'a {
    #[derive(Serialize)]
    struct Written<'a, O> {
        status: &'static str,
        welfare: Option<&'a Rational>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        because_of: Vec<&'a str>,
        outcome: O,
        utilities: Named<'a, &'a Rational>,
        #[serde(flatten)]
        version_2: Option<Added<'a>>,
    }
    #[derive(Serialize)]
    struct Added<'a> {
        gains: Named<'a, &'a Rational>,
        totals: Named<'a, Rational>,
        bound: Option<Rational>,
    }
    let (status, causes) = match &found.ceiling {
        _ if found.unproven.is_some() => ("unproven", &[][..]),
        Ceiling::Reached(_) => ("optimal", &[][..]),
        Ceiling::Approached(_, variables) => ("unattained", &variables[..]),
        Ceiling::Unbounded(variables) => ("unbounded", &variables[..]),
    };
    let total = |total| (setting.total_name(total), found.outcome.total(setting, total));
    let added = || Added {
        gains: by_agent(setting, &found.gains),
        totals: Named(setting.totals().map(total).collect()),
        bound: found.supremum().at_most,
    };
    Written {
        status,
        welfare: found.ceiling.welfare(),
        because_of: causes.iter().map(|&variable| setting.variable_name(variable)).collect(),
        outcome: found.outcome.by_name(setting),
        utilities: by_agent(setting, &found.utilities),
        version_2: (version > 1).then(added),
    }
}

fn dropout<'a>(setting: &'a Setting, dropout: &'a Dropout) -> WrittenDropout<'a> {
    WrittenDropout {
        agent: setting.agent_name(dropout.agent),
        variable: setting.variable_name(dropout.variable),
        because_of: names(setting, &dropout.because),
        offered: &dropout.offered,
        cost: &dropout.cost,
        in_circle: dropout.in_circle,
    }
}

fn condition(setting: &Setting, condition: Condition) -> WrittenCondition<'_> {
    let at = condition.level(setting);
    match condition {
        Condition::Reserve(agent) => WrittenCondition::Reserve { agent: setting.agent_name(agent), reserve: at },
        Condition::Limit(total, limit) => {
            WrittenCondition::Limit { total: setting.total_name(total), limit: limit.name(), at }
        }
    }
}

fn limit_cost<'a>(
    setting: &'a Setting,
    LimitCost { total, limit, cost, price }: &'a LimitCost,
) -> WrittenLimitCost<'a> {
    WrittenLimitCost {
        limit: condition(setting, Condition::Limit(*total, *limit)),
        cost: range(cost),
        price: price.as_ref(),
    }
}

fn conflict<'a>(setting: &'a Setting, conflict: &Conflict) -> WrittenConflict<'a> {
    let member = |member: &Member| WrittenMember {
        condition: condition(setting, member.condition),
        give: range(&member.give),
        strict: member.is_strict,
    };
    WrittenConflict {
        minimal: conflict.is_minimal(),
        members: conflict.members.iter().map(member).collect(),
        quorums: conflict.quorums.clone(),
    }
}
