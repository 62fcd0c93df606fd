//! Reading the outermost struct of a setting.

use std::fmt;

use serde::Deserialize;
use serde::de::{Error, MapAccess, Visitor};

use super::agent::{Agent, Control};
use super::conditional::Quorum;
use super::fields::{Fields, number};
use super::joint::{Baseline, Issue, Sum};
use super::literal::Dialect;
use super::reader::{List, Read, seed};
use crate::version::known_version;

pub(super) struct Root;

const FIELDS: [&str; 9] = ["version", "name", "agents", "unit", "issues", "totals", "baseline", "variables", "quorums"];
seed!(Root => (), deserialize_struct("Setting", &FIELDS));

#[derive(Clone, Copy, PartialEq, PartialOrd, Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum Field {
    Version,
    Name,
    Agents,
    Unit,
    Issues,
    Totals,
    Baseline,
    Variables,
    Quorums,
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Root> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a setting, with a version and agents")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (reader, mut fields) = (self.0, Fields::new(FIELDS));
        while let Some(field) = map.next_key::<Field>()? {
            let name = fields.once(field as usize)?;
            if field > Field::Agents {
                reader.needs_version(if field > Field::Baseline { 3 } else { 2 }, name)?;
            }
            match field {
                Field::Version => {
                    reader.version =
                        Some(known_version(&map.next_value_seed(number::<F>())?).map_err(A::Error::custom)?);
                    reader.new_field.map_or(Ok(()), |(earlier, version)| reader.needs_version(version, earlier))?;
                }
                Field::Name => _ = map.next_value::<Option<String>>()?.map(|name| reader.draft.name(name)),
                Field::Unit => _ = map.next_value::<Option<String>>()?.map(|unit| reader.draft.unit(unit)),
                Field::Agents => map.next_value_seed(Read(&mut *reader, List(Agent)))?,
                Field::Issues => map.next_value_seed(Read(&mut *reader, List(Issue)))?,
                Field::Totals => map.next_value_seed(Read(&mut *reader, List(Sum)))?,
                Field::Baseline => map.next_value_seed(Read(&mut *reader, Baseline))?,
                Field::Variables => map.next_value_seed(Read(&mut *reader, List(Control { is_joint: true })))?,
                Field::Quorums => map.next_value_seed(Read(&mut *reader, List(Quorum)))?,
            }
        }
        fields.require(Field::Version as usize)?;
        reader.draft.is_before_stocks = reader.version < Some(3);
        reader.draft.has_ranges = reader.ranges.count > 0;
        fields.require(Field::Agents as usize)
    }
}
