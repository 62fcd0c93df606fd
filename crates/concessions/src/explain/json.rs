//! The JSON form of an explanation. As in an answer, every figure is an exact rational in a string.

use concessions_model::{AgentId, Answer, Rational, Setting, VariableId};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::{Account, Ceiling, Explanation};

const VERSION: u32 = 1;

/// An object whose keys keep the order of the setting.
struct Named<'a, V>(Vec<(&'a str, V)>);

impl<V: Serialize> Serialize for Named<'_, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

#[derive(Serialize)]
struct Written<'a> {
    version: u32,
    best: Box<RawValue>,
    accounts: Named<'a, WrittenAccount<'a>>,
    unconstrained: WrittenUnconstrained<'a>,
    cost: Option<WrittenCost>,
    holdouts: Vec<&'a str>,
    side_payments: Named<'a, &'a Rational>,
    maximal: Option<Box<RawValue>>,
    dropouts: Vec<WrittenDropout<'a>>,
}

#[derive(Serialize)]
struct WrittenAccount<'a> {
    own: &'a Rational,
    from_others: &'a Rational,
    net: &'a Rational,
}

#[derive(Serialize)]
struct WrittenUnconstrained<'a> {
    status: &'static str,
    welfare: Option<&'a Rational>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    because_of: Vec<&'a str>,
    outcome: Named<'a, &'a Rational>,
    utilities: Named<'a, &'a Rational>,
}

#[derive(Serialize)]
struct WrittenCost {
    at_least: Rational,
    at_most: Rational,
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

impl Explanation {
    /// The JSON form, ending in a newline. `setting` must be the one that was explained.
    pub fn to_json(&self, setting: &Setting) -> String {
        let agent = |agent: AgentId| setting.agent_name(agent);
        let variable = |variable: VariableId| setting.variable_name(variable);
        let (agents, variables) = (|| setting.agents().map(agent), || setting.variables().map(variable));
        // Line breaks within strings are escaped, so this indents and changes nothing else.
        let nested = |answer: &Answer| {
            RawValue::from_string(answer.to_json(setting).trim_end().replace('\n', "\n  ")).expect("an answer is JSON")
        };
        let unconstrained = &self.unconstrained;
        let (status, causes) = match &unconstrained.ceiling {
            Ceiling::Reached(_) => ("optimal", &[][..]),
            Ceiling::Approached(_, variables) => ("unattained", &variables[..]),
            Ceiling::Unbounded(variables) => ("unbounded", &variables[..]),
        };
        let accounts =
            self.accounts.iter().map(|Account { own, from_others, net }| WrittenAccount { own, from_others, net });
        let dropouts = self.maximal.iter().flat_map(|maximal| &maximal.dropouts).map(|dropout| WrittenDropout {
            agent: agent(dropout.agent),
            variable: variable(dropout.variable),
            because_of: dropout.because.iter().copied().map(agent).collect(),
            offered: &dropout.offered,
            cost: &dropout.cost,
            in_circle: dropout.in_circle,
        });
        let written = Written {
            version: VERSION,
            best: nested(&self.best),
            accounts: Named(agents().zip(accounts).collect()),
            unconstrained: WrittenUnconstrained {
                status,
                welfare: unconstrained.ceiling.welfare(),
                because_of: causes.iter().copied().map(variable).collect(),
                outcome: Named(variables().zip(unconstrained.outcome.values()).collect()),
                utilities: Named(agents().zip(&unconstrained.utilities).collect()),
            },
            cost: self
                .cost()
                .map(|cost| cost.into_inner())
                .map(|(at_least, at_most)| WrittenCost { at_least, at_most }),
            holdouts: unconstrained.holdouts().into_iter().map(agent).collect(),
            side_payments: Named(agents().zip(&unconstrained.payments).collect()),
            maximal: self.maximal.as_ref().map(|maximal| nested(&maximal.answer)),
            dropouts: dropouts.collect(),
        };
        serde_json::to_string_pretty(&written).expect("writing to memory cannot fail") + "\n"
    }
}
