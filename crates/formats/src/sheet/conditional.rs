//! The rows of interactions and quorums. Each has a label, which ties its rows together and means nothing else.

use std::collections::BTreeMap;

use concessions_base::{AgentId, Brief};
use concessions_math::{Rational, figure};

use super::header::Column;
use super::named::Named;
use super::shape::{End, RowShape};
use super::stated::{Stated, state};
use super::table::Row;
use crate::draft::{Draft, Mistake, Site};
use crate::error::{Place, ReadError};

/// A figure for each of some of the sheet's agents.
type Figures = BTreeMap<usize, Stated<Rational>>;

/// What the rows ask of one issue or variable.
struct Condition {
    place: Place,
    options: Vec<String>,
    from: Stated<Rational>,
    below: Stated<Rational>,
}

#[derive(Default)]
struct Interaction {
    worths: Figures,
    conditions: BTreeMap<String, Condition>,
}

#[derive(Default)]
struct Quorum {
    votes: Figures,
    min: Stated<Rational>,
}

#[derive(Default)]
pub(super) struct Conditional {
    interaction_labels: Named,
    interactions: Vec<Interaction>,
    quorum_labels: Named,
    quorums: Vec<Quorum>,
}

impl Conditional {
    /// The number of the interaction whose label `row` has in `column`.
    pub(super) fn interaction(&mut self, row: &Row, column: Column) -> Result<usize, String> {
        let missing = || format!("the {} is empty, but that is where this row names its interaction", column.title());
        let number = self.interaction_labels.mention(&row.name(column).ok_or_else(missing)?, row.place(), false);
        self.interactions.resize_with(self.interaction_labels.len(), Interaction::default);
        Ok(number)
    }

    /// Records that the issue of `row` may have the row's option, or with an `end` where the range of its variable ends.
    pub(super) fn add_condition(&mut self, row: &Row, end: Option<(End, Rational)>) -> Result<(), String> {
        let (number, place) = (self.interaction(row, Column::Owner)?, row.place());
        let name = row.name(Column::Variable).ok_or("the variable is empty, but a condition needs one, or an issue")?;
        let new = Condition { place, options: Vec::new(), from: None, below: None };
        let condition = self.interactions[number].conditions.entry(name.into()).or_insert(new);
        match end {
            Some((End::From, x)) => state(&mut condition.from, (x, place), "range's start", figure)?,
            Some((End::Below, x)) => state(&mut condition.below, (x, place), "range's end", figure)?,
            None => condition.options.push(row.name(Column::Amount).ok_or("the option is empty")?.into()),
        }
        if !condition.options.is_empty() && (condition.from.is_some() || condition.below.is_some()) {
            return Err("an issue's condition has rows with the shape when, and a variable's with from or below".into());
        }
        Ok(())
    }

    /// The number of the quorum of `row`, which needs `min` votes.
    pub(super) fn quorum(&mut self, row: &Row, min: Rational) -> Result<usize, String> {
        let number = self.quorum_labels.mention(&row.name(Column::Variable).unwrap_or_default(), row.place(), false);
        self.quorums.resize_with(self.quorum_labels.len(), Quorum::default);
        let hint = |cause| cause + ". If these are two quorums, give each a name in the variable's place";
        state(&mut self.quorums[number].min, (min, row.place()), "quorum's min", figure).map_err(hint)?;
        Ok(number)
    }

    pub(super) fn add_worth(
        &mut self,
        interaction: usize,
        agent: usize,
        worth: (Rational, Place),
    ) -> Result<(), String> {
        state(self.interactions[interaction].worths.entry(agent).or_default(), worth, "interaction's worth", figure)
    }

    pub(super) fn add_votes(&mut self, quorum: usize, agent: usize, votes: (Rational, Place)) -> Result<(), String> {
        state(self.quorums[quorum].votes.entry(agent).or_default(), votes, "number of votes", figure)
    }

    /// Adds them to `draft`. `agent` gives the id of each of the sheet's agents that is no total.
    pub(super) fn build(&self, draft: &mut Draft, agent: impl Fn(usize) -> Option<AgentId>) -> Result<(), ReadError> {
        let of_agents = |figures: &Figures| -> Result<Vec<(AgentId, Rational)>, ReadError> {
            let stated = figures.iter().filter_map(|(&holder, stated)| Some((holder, stated.as_ref()?)));
            let refusal = "only agents have interactions and votes, but this figure is a total's";
            stated
                .map(|(holder, (x, place))| Ok((agent(holder).ok_or_else(|| place.error(refusal))?, x.clone())))
                .collect()
        };
        for (number, interaction) in self.interactions.iter().enumerate() {
            self.check_complete(number)?;
            for (agent, worth) in of_agents(&interaction.worths)? {
                let mut builder = draft.interaction(agent, worth);
                for (name, Condition { options, from, below, .. }) in &interaction.conditions {
                    let end = |stated: &Stated<Rational>| stated.as_ref().map(|(x, _)| x.clone());
                    match options.is_empty() {
                        true => builder.range(name, end(from), end(below)),
                        false => builder.options(name, options),
                    };
                }
            }
        }
        for Quorum { votes, min } in &self.quorums {
            let named = |(agent, votes): (AgentId, _)| (draft.agent_names.get(agent.index()).to_owned(), votes);
            let votes: Vec<_> = of_agents(votes)?.into_iter().map(named).collect();
            draft.quorum(votes, min.as_ref().map(|(min, _)| min.clone()).unwrap_or_default());
        }
        Ok(())
    }

    /// A misspelt label would otherwise leave a worth that is always earned, or conditions that earn nothing.
    fn check_complete(&self, number: usize) -> Result<(), ReadError> {
        let (labels, Interaction { worths, conditions }) = (&self.interaction_labels, &self.interactions[number]);
        let lack = match (worths.is_empty(), conditions.is_empty()) {
            (true, _) => format!("no row with the shape {} gives it a worth", RowShape::Interaction.word()),
            (_, true) => "no row with the shape when, from or below has it as its owner".to_owned(),
            _ => return Ok(()),
        };
        let (label, hint) = (labels.get(number), labels.suggestion("interaction", labels.get(number)));
        let cause = format!("\"{}\" is an interaction, but {lack}{}", Brief(label), hint.unwrap_or_default());
        Err(labels.mentions[number].first.error(cause))
    }

    /// The row of a `mistake` in an interaction or a quorum.
    pub(super) fn place_of(&self, mistake: &Mistake) -> Option<Place> {
        match mistake.site {
            Site::Quorum(number) => Some(self.quorum_labels.mentions[number].first),
            Site::Interaction(number) => {
                let mut in_draft = self.interactions.iter().flat_map(|one| one.worths.iter().map(move |_| one));
                Some(in_draft.nth(number)?.conditions.get(&mistake.mention.as_ref()?.1)?.place)
            }
            _ => None,
        }
    }
}
