//! Reading an agent, with its variables and its utility.

use std::fmt;

use concessions_base::AgentId;
use serde::Deserialize;
use serde::de::{Error, MapAccess, Visitor};

use super::curve::{Worth, WorthPart};
use super::fields::{Fields, optional};
use super::literal::{Dialect, Infinity};
use super::reader::{List, Read, seed};
use crate::draft::Site;
use crate::json::Text;

#[derive(Clone, Copy)]
pub(super) struct Agent;
#[derive(Clone, Copy)]
struct Control;
struct Utility;

const AGENT_FIELDS: [&str; 5] = ["name", "controls", "utility", "reserve", "veto"];
const CONTROL_FIELDS: [&str; 4] = ["name", "max", "whole", "unit"];
seed!(Agent => (), deserialize_struct("Agent", &AGENT_FIELDS));
seed!(Control => (), deserialize_struct("Variable", &CONTROL_FIELDS));
seed!(Utility => (), deserialize_map());

#[derive(Clone, Copy, PartialEq, PartialOrd, Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum AgentField {
    Name,
    Controls,
    Utility,
    Reserve,
    Veto,
}

#[derive(Clone, Copy, PartialEq, PartialOrd, Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum ControlField {
    Name,
    Max,
    Whole,
    Unit,
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Agent> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an agent, with a name and a utility")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (reader, mut fields) = (self.0, Fields::new(AGENT_FIELDS));
        while let Some(field) = map.next_key::<AgentField>()? {
            let name = fields.once(field as usize)?;
            if field > AgentField::Utility {
                reader.needs_version_2(name)?;
            }
            match field {
                AgentField::Name => {
                    let id = reader.draft.agent(map.next_value::<Text>()?.0).id();
                    if std::mem::replace(&mut reader.agent, id) != id {
                        return Err(A::Error::custom("two agents have this name"));
                    }
                }
                AgentField::Controls => map.next_value_seed(Read(&mut *reader, List(Control)))?,
                AgentField::Utility => map.next_value_seed(Read(&mut *reader, Utility))?,
                AgentField::Reserve => {
                    if let Some(reserve) = map.next_value_seed(optional::<F>(Infinity::Neither))? {
                        reader.draft.resume(reader.agent).reserve(reserve);
                    }
                }
                AgentField::Veto => _ = reader.draft.resume(reader.agent).veto(map.next_value()?),
            }
        }
        fields.require(AgentField::Name as usize)?;
        fields.require(AgentField::Utility as usize)?;
        reader.agent = AgentId::new(reader.agent.index() + 1);
        Ok(())
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Control> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a variable, with a name and perhaps a max")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (reader, mut fields) = (self.0, Fields::new(CONTROL_FIELDS));
        let (mut max, mut is_whole, mut unit) = (None, false, None::<String>);
        while let Some(field) = map.next_key::<ControlField>()? {
            let name = fields.once(field as usize)?;
            if field > ControlField::Max {
                reader.needs_version_2(name)?;
            }
            match field {
                ControlField::Name => reader.variable = Some(map.next_value::<Text>()?.0),
                ControlField::Max => max = map.next_value_seed(optional::<F>(Infinity::Positive))?,
                ControlField::Whole => is_whole = map.next_value()?,
                ControlField::Unit => unit = map.next_value()?,
            }
        }
        let name = reader.variable.take().ok_or_else(|| A::Error::missing_field("name"))?;
        reader.mention(Site::Controls(reader.agent.index()), Some(&name))?;
        let mut agent = reader.draft.resume(reader.agent);
        agent.controls_with(&name, max);
        if is_whole {
            agent.whole(&name);
        }
        if let Some(unit) = unit {
            agent.unit(&name, unit);
        }
        Ok(())
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Utility> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a map from names of variables to curves")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let reader = self.0;
        while let Some(Text(name)) = map.next_key()? {
            reader.mention(Site::Utility(reader.agent.index()), Some(&name))?;
            reader.variable = Some(name);
            let worth = map.next_value_seed(Read(&mut *reader, WorthPart))?;
            let name = reader.variable.take().unwrap_or_default();
            let mut agent = reader.draft.resume(reader.agent);
            match worth {
                Worth::Curve(curve) => agent.curve(name, curve),
                Worth::Options(scores) => agent.options(name, scores),
            };
        }
        Ok(())
    }
}
