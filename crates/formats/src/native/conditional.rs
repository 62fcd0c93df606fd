//! Reading what holds only under conditions: interactions and quorums.

use std::fmt;

use concessions_math::Rational;
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::fields::{Fields, number, optional};
use super::figure::Figure;
use super::literal::{Dialect, Infinity};
use super::reader::{Read, seed};
use crate::draft::Site;
use crate::json::Text;

#[derive(Clone, Copy)]
pub(super) struct Interaction;
/// The conditions of the interaction with this number.
struct Conditions(usize);
/// One of them, on the issue or variable with this name.
struct Condition<'n>(usize, &'n str);
#[derive(Clone, Copy)]
pub(super) struct Quorum;
struct Votes;

const INTERACTION_FIELDS: [&str; 2] = ["when", "worth"];
const RANGE_FIELDS: [&str; 2] = ["from", "below"];
const QUORUM_FIELDS: [&str; 2] = ["of", "min"];

seed!(Interaction => (), deserialize_struct("Interaction", &INTERACTION_FIELDS));
seed!(Conditions => (), deserialize_map());
seed!(Quorum => (), deserialize_struct("Quorum", &QUORUM_FIELDS));
seed!(Votes => Vec<(String, Rational)>, deserialize_map());

#[derive(Clone, Copy, Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum InteractionField {
    When,
    Worth,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum RangeField {
    From,
    Below,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum QuorumField {
    Of,
    Min,
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Interaction> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an interaction, with when it holds and its worth")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (reader, mut fields) = (self.0, Fields::new(INTERACTION_FIELDS));
        let id = reader.draft.interactions.len();
        reader.draft.interaction(reader.agent, Rational::ZERO);
        while let Some(field) = map.next_key::<InteractionField>()? {
            fields.once(field as usize)?;
            match field {
                InteractionField::When => map.next_value_seed(Read(&mut *reader, Conditions(id)))?,
                InteractionField::Worth => {
                    let worth = map.next_value_seed(Read(&mut *reader, Figure::Worth))?;
                    reader.draft.interactions[id].worth = worth;
                }
            }
        }
        fields.require(InteractionField::When as usize)?;
        fields.require(InteractionField::Worth as usize)
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Conditions> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a map from names of issues and variables to conditions")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let Self(reader, Conditions(id)) = self;
        let mut names = std::collections::HashSet::new();
        while let Some(Text(name)) = map.next_key()? {
            reader.mention(Site::Interaction(id), Some(&name))?;
            reader.variable = Some(name.clone());
            if !names.insert(name.clone()) {
                return Err(A::Error::custom("it is given twice"));
            }
            map.next_value_seed(Read(&mut *reader, Condition(id, &name)))?;
            reader.variable = None;
        }
        Ok(())
    }
}

impl<'de, F: Dialect> DeserializeSeed<'de> for Read<'_, 'de, F, Condition<'_>> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        F::list_or_struct(deserializer, self)
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Condition<'_>> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of an issue's options, or a variable's range with from and below")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let Self(reader, Condition(id, issue)) = self;
        let mut options = Vec::new();
        while let Some(Text(option)) = list.next_element()? {
            options.push(option);
        }
        reader.draft.resume_interaction(id).options(issue, options);
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let Self(reader, Condition(id, variable)) = self;
        let (mut fields, mut from, mut below) = (Fields::new(RANGE_FIELDS), None, None);
        while let Some(field) = map.next_key::<RangeField>()? {
            fields.once(field as usize)?;
            match field {
                RangeField::From => from = map.next_value_seed(optional::<F>(Infinity::Neither))?,
                RangeField::Below => below = map.next_value_seed(optional::<F>(Infinity::Positive))?,
            }
        }
        reader.draft.resume_interaction(id).range(variable, from, below);
        Ok(())
    }

    /// This is how RON gives a range with neither end.
    fn visit_unit<E>(self) -> Result<(), E> {
        let Self(reader, Condition(id, variable)) = self;
        reader.draft.resume_interaction(id).range(variable, None, None);
        Ok(())
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Quorum> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a quorum, with the votes that it is of and its min")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (reader, mut fields) = (self.0, Fields::new(QUORUM_FIELDS));
        let (mut votes, mut min) = (Vec::new(), Rational::ZERO);
        while let Some(field) = map.next_key::<QuorumField>()? {
            fields.once(field as usize)?;
            match field {
                QuorumField::Of => votes = map.next_value_seed(Read(&mut *reader, Votes))?,
                QuorumField::Min => min = map.next_value_seed(number::<F>())?,
            }
        }
        fields.require(QuorumField::Of as usize)?;
        fields.require(QuorumField::Min as usize)?;
        reader.mention(Site::Quorum(reader.draft.quorums.len()), None)?;
        reader.draft.quorum(votes, min);
        Ok(())
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Votes> {
    type Value = Vec<(String, Rational)>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a map from names of agents to their votes")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut votes = Vec::new();
        while let Some(Text(agent)) = map.next_key()? {
            self.0.mention(Site::Quorum(self.0.draft.quorums.len()), Some(&agent))?;
            votes.push((agent.into_owned(), map.next_value_seed(number::<F>())?));
        }
        Ok(votes)
    }
}
