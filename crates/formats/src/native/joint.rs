//! Reading what belongs to no one agent: issues, totals and the baseline.

use std::fmt;
use std::marker::PhantomData;

use concessions_base::TotalId;
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, VariantAccess, Visitor};

use super::curve::{Worth, WorthPart};
use super::fields::{Fields, optional};
use super::literal::{Dialect, Infinity, NumberOr};
use super::reader::{Read, seed};
use crate::draft::{Given, Site};
use crate::json::Text;

#[derive(Clone, Copy)]
pub(super) struct Issue;
#[derive(Clone, Copy)]
pub(super) struct Sum;
struct Parts(TotalId);
struct Part;
pub(super) struct Baseline;
struct Values;

const ISSUE_FIELDS: [&str; 2] = ["name", "options"];
const SUM_FIELDS: [&str; 7] = ["name", "of", "min", "max", "unit", "start", "binds"];
seed!(Issue => (), deserialize_struct("Issue", &ISSUE_FIELDS));
seed!(Sum => (), deserialize_struct("Total", &SUM_FIELDS));
seed!(Parts => (), deserialize_map());
seed!(Baseline => (), deserialize_enum("Baseline", &["Outcome", "Equilibrium"]));
seed!(Values => (), deserialize_map());

#[derive(Clone, Copy, Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum IssueField {
    Name,
    Options,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum SumField {
    Name,
    Of,
    Min,
    Max,
    Unit,
    Start,
    Binds,
}

#[derive(Deserialize)]
#[serde(variant_identifier)]
enum BaselineKind {
    #[serde(alias = "outcome")]
    Outcome,
    #[serde(alias = "equilibrium")]
    Equilibrium,
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Issue> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an issue, with a name and options")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (reader, mut fields, mut options) = (self.0, Fields::new(ISSUE_FIELDS), Vec::<Text>::new());
        while let Some(field) = map.next_key::<IssueField>()? {
            fields.once(field as usize)?;
            match field {
                IssueField::Name => reader.holder = Some(("issue", Some(map.next_value::<Text>()?.0))),
                IssueField::Options => options = map.next_value()?,
            }
        }
        fields.require(IssueField::Options as usize)?;
        let Some((_, Some(name))) = reader.holder.take() else { return Err(A::Error::missing_field("name")) };
        reader.mention(Site::Issue(reader.issues), None)?;
        reader.draft.issue(name, options.iter().map(|option| &option.0));
        reader.issues += 1;
        Ok(())
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Sum> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a total, with a name and what it is of")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (reader, mut fields) = (self.0, Fields::new(SUM_FIELDS));
        let id = reader.draft.unnamed_total();
        while let Some(field) = map.next_key::<SumField>()? {
            let name = fields.once(field as usize)?;
            if matches!(field, SumField::Start | SumField::Binds) {
                reader.needs_version(3, name)?;
            }
            let mut total = reader.draft.resume_total(id);
            match field {
                SumField::Name => reader.holder = Some(("total", Some(map.next_value::<Text>()?.0))),
                SumField::Of => map.next_value_seed(Read(&mut *reader, Parts(id)))?,
                SumField::Min => _ = map.next_value_seed(optional::<F>(Infinity::Negative))?.map(|min| total.min(min)),
                SumField::Max => _ = map.next_value_seed(optional::<F>(Infinity::Positive))?.map(|max| total.max(max)),
                SumField::Unit => _ = map.next_value::<Option<String>>()?.map(|unit| total.unit(unit)),
                SumField::Start => _ = map.next_value_seed(optional::<F>(Infinity::Neither))?.map(|x| total.start(x)),
                SumField::Binds => {
                    for Text(agent) in map.next_value::<Vec<Text>>()? {
                        reader.mention(Site::Total(id.index()), Some(&agent))?;
                        reader.draft.resume_total(id).binds(agent);
                    }
                }
            }
        }
        fields.require(SumField::Start as usize).or_else(|_: A::Error| fields.require(SumField::Of as usize))?;
        let Some((_, Some(name))) = reader.holder.take() else { return Err(A::Error::missing_field("name")) };
        reader.draft.name_total(id, &name);
        reader.mention(Site::Total(id.index()), None)
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Parts> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a map from names of variables and issues to weights or curves")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let Self(reader, Parts(id)) = self;
        while let Some(Text(name)) = map.next_key()? {
            reader.mention(Site::Total(id.index()), Some(&name))?;
            reader.variable = Some(name);
            let part = map.next_value_seed(Read(&mut *reader, Part))?;
            let name = reader.variable.take().unwrap_or_default();
            let mut total = reader.draft.resume_total(id);
            match part {
                NumberOr::Number(weight) => total.weight(name, weight),
                NumberOr::Other(Worth::Curve(curve)) => total.curve(name, curve),
                NumberOr::Other(Worth::Options(amounts)) => total.options(name, amounts),
            };
        }
        Ok(())
    }
}

impl<'de, F: Dialect> DeserializeSeed<'de> for Read<'_, 'de, F, Part> {
    type Value = NumberOr<Worth<'de>>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        F::number_or(deserializer, Read(self.0, WorthPart))
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Baseline> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a baseline: an outcome, or the equilibrium")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, baseline: A) -> Result<(), A::Error> {
        let reader = self.0;
        reader.holder = Some(("baseline", None));
        match baseline.variant()? {
            (BaselineKind::Outcome, content) => content.newtype_variant_seed(Read(&mut *reader, Values))?,
            (BaselineKind::Equilibrium, content) => content.unit_variant().map(|()| reader.draft.equilibrium())?,
        }
        reader.holder = None;
        reader.mention(Site::Baseline, None)
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Values> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a map from names of variables and issues to their values")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let reader = self.0;
        reader.draft.baseline();
        while let Some(Text(name)) = map.next_key()? {
            reader.mention(Site::Baseline, Some(&name))?;
            reader.variable = Some(name);
            let given = map.next_value_seed(Value::<F>(PhantomData))?;
            reader.draft.baseline().given(&reader.variable.take().unwrap_or_default(), given);
        }
        Ok(())
    }
}

struct Value<F>(PhantomData<F>);

impl<'de, F: Dialect> DeserializeSeed<'de> for Value<F> {
    type Value = Given;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Given, D::Error> {
        F::given(deserializer)
    }
}
