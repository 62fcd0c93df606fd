//! What the JSON forms of explanations, payments and clubs share.

use concessions_model::{AgentId, Rational, Setting};
use serde::{Serialize, Serializer};

use crate::Amount;

/// An object whose keys keep the order of the setting.
pub(crate) struct Named<'a, V>(pub Vec<(&'a str, V)>);

impl<V: Serialize> Serialize for Named<'_, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

pub(crate) fn by_agent<V>(setting: &Setting, values: impl IntoIterator<Item = V>) -> Named<'_, V> {
    Named(setting.agents().map(|agent| setting.agent_name(agent)).zip(values).collect())
}

pub(crate) fn names<'a>(setting: &'a Setting, agents: &[AgentId]) -> Vec<&'a str> {
    agents.iter().map(|&agent| setting.agent_name(agent)).collect()
}

#[derive(Serialize)]
pub(crate) struct Range {
    pub at_least: Rational,
    pub at_most: Option<Rational>,
}

/// An infinite amount has none.
pub(crate) fn range(amount: &Amount) -> Option<Range> {
    match amount {
        Amount::Between(least, most) => Some(Range { at_least: least.clone(), at_most: Some(most.clone()) }),
        Amount::AtLeast(least) => Some(Range { at_least: least.clone(), at_most: None }),
        Amount::Infinite => None,
    }
}

pub(crate) fn pretty(written: &impl Serialize) -> String {
    serde_json::to_string_pretty(written).expect("writing to memory cannot fail") + "\n"
}
