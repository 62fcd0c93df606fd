//! Reading an agent, with its variables and its utility.

use std::fmt;

use concessions_base::AgentId;
use concessions_math::Domain;
use serde::Deserialize;
use serde::de::{Error, MapAccess, Visitor};

use super::conditional::Interaction;
use super::curve::{Worth, WorthPart};
use super::fields::{Fields, optional};
use super::figure::Reserve;
use super::literal::{Dialect, Infinity};
use super::reader::{List, Read, seed};
use crate::draft::{Site, Variable};
use crate::json::Text;

#[derive(Clone, Copy)]
pub(super) struct Agent;
#[derive(Clone, Copy)]
pub(super) struct Control {
    pub is_joint: bool,
}
struct Utility;

const AGENT_FIELDS: [&str; 6] = ["name", "controls", "utility", "reserve", "veto", "interactions"];
const CONTROL_FIELDS: [&str; 5] = ["name", "max", "whole", "unit", "continuous"];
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
    Interactions,
}

#[derive(Clone, Copy, PartialEq, PartialOrd, Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum ControlField {
    Name,
    Max,
    Whole,
    Unit,
    Continuous,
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
                reader.needs_version(if field > AgentField::Veto { 3 } else { 2 }, name)?;
            }
            match field {
                AgentField::Name => {
                    let id = reader.draft.agent(map.next_value::<Text>()?.0).id();
                    if std::mem::replace(&mut reader.agent, id) != id {
                        return Err(A::Error::custom("two agents have this name"));
                    }
                }
                AgentField::Controls => map.next_value_seed(Read(&mut *reader, List(Control { is_joint: false })))?,
                AgentField::Utility => map.next_value_seed(Read(&mut *reader, Utility))?,
                AgentField::Reserve => {
                    if let Some(reserve) = map.next_value_seed(Read(&mut *reader, Reserve))? {
                        reader.draft.resume(reader.agent).reserve(reserve);
                    }
                }
                AgentField::Veto => _ = reader.draft.resume(reader.agent).veto(map.next_value()?),
                AgentField::Interactions => map.next_value_seed(Read(&mut *reader, List(Interaction)))?,
            }
        }
        fields.require(AgentField::Name as usize)?;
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
        let (mut max, mut unit) = (None, None::<String>);
        let (mut is_whole, mut is_continuous) = (false, false);
        while let Some(field) = map.next_key::<ControlField>()? {
            let name = fields.once(field as usize)?;
            if field > ControlField::Max {
                reader.needs_version(if field > ControlField::Unit { 3 } else { 2 }, name)?;
            }
            match field {
                ControlField::Name => reader.variable = Some(map.next_value::<Text>()?.0),
                ControlField::Max => max = map.next_value_seed(optional::<F>(Infinity::Positive))?,
                ControlField::Whole => is_whole = map.next_value()?,
                ControlField::Unit => unit = map.next_value()?,
                ControlField::Continuous => is_continuous = map.next_value()?,
            }
        }
        let name = reader.variable.take().ok_or_else(|| A::Error::missing_field("name"))?;
        let owner = (!self.1.is_joint).then_some(reader.agent);
        let domain = if is_whole { Domain::Whole } else { Domain::Continuous };
        let number = reader.draft.names.intern(&name) as u32;
        let variable = Variable { name: number, owner, max, domain, is_continuous, unit: unit.map(Into::into) };
        reader.mention(variable.site(), Some(&name))?;
        reader.draft.variables.push(variable);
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
