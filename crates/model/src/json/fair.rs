//! The fields of an answer to a fair goal, or of one with alternatives.

use std::collections::HashSet;

use concessions_formats::json::Value;

use super::answer::Fields;
use crate::{AgentId, Answer, Bound, Deal, Goal, Rational, ReadError};

impl Fields<'_> {
    /// The field `proven`, if `goal` can have one.
    pub(super) fn proven(&mut self, goal: &Goal) -> Result<Bound, ReadError> {
        let has_field = goal.is_fair() || *goal == Goal::WelfareThenLeximin;
        let Some(object) = has_field.then(|| self.take("proven")).transpose()?.flatten() else {
            return Ok(Bound::Unknown);
        };
        let agents = self.setting.agents().len();
        let count = |stated: Value| {
            let count = stated.number()?.to_i64().and_then(|count| usize::try_from(count).ok());
            count.filter(|&count| count <= agents).ok_or_else(|| stated.error("expected a number of agents"))
        };
        let figure = |stated: Option<Value>| stated.map(Value::number).transpose();
        self.within(object, "what is proven", |inner| match goal {
            Goal::Nash => {
                Ok(Bound::Product { gainers: count(inner.require("gainers")?)?, most: figure(inner.take("product")?)? })
            }
            _ => Ok(Bound::Ranked { settled: count(inner.require("settled")?)?, next: figure(inner.take("next")?)? }),
        })
    }

    pub(super) fn greatest_gains(&mut self) -> Result<Option<Vec<(AgentId, Rational)>>, ReadError> {
        let (setting, Some(object)) = (self.setting, self.take("greatest_gains")?) else { return Ok(None) };
        let stated = object.by_name(setting.agents().len(), |name| setting.agent(name).map(|agent| agent.index()))?;
        let gains =
            setting.agents().zip(stated).filter_map(|(agent, gain)| Some(gain?.number().map(|gain| (agent, gain))));
        gains.collect::<Result<_, _>>().map(Some)
    }

    /// Deals that differ in somebody's utility. None may be better than the one before it, or than the answer's.
    pub(super) fn alternatives(&mut self, answer: &Answer) -> Result<Option<Vec<Deal>>, ReadError> {
        let Some(list) = self.take_new("alternatives")? else { return Ok(None) };
        let (mut deals, mut utilities, mut before) = (Vec::new(), HashSet::new(), answer.value());
        for item in list.items()? {
            let deal = self.within(item, "an alternative", |inner| inner.deal(&answer.objective))?;
            let value = Some(answer.objective.value(&deal));
            if value > std::mem::replace(&mut before, value.clone()) {
                return Err(item.error("this alternative is better than the deal before it"));
            }
            if !utilities.insert(deal.utilities().to_vec()) {
                return Err(item.error("this alternative gives everybody the same as an earlier one"));
            }
            deals.push(deal);
        }
        Ok(Some(deals))
    }
}
