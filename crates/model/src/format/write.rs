//! Writing RON and JSON through serde, one curve to a line, without losing a digit.

use serde::ser::{Error, Serialize, SerializeMap, SerializeStruct, SerializeTupleVariant, Serializer};

use super::VERSION;
use super::layout::JsonLayout;
use crate::{AgentId, Curve, Rational, Setting, Shape, VariableId};

impl Setting {
    /// The RON form, ending in a newline.
    pub fn to_ron(&self) -> String {
        let config = ron::ser::PrettyConfig::new().depth_limit(4).new_line("\n");
        let text = ron::ser::to_string_pretty(&Written { setting: self, ron: true, part: Root }, config);
        format!("Setting{}\n", text.expect("writing to a string cannot fail"))
    }

    /// The JSON form, ending in a newline.
    pub fn to_json(&self) -> String {
        JsonLayout::write(&Written { setting: self, ron: false, part: Root }, 4)
    }
}

/// The part `P` of a setting, in RON or in JSON.
#[derive(Clone, Copy)]
struct Written<'a, P> {
    setting: &'a Setting,
    ron: bool,
    part: P,
}

struct Root;
struct Utility(AgentId);
/// A list whose items are made as they are written.
struct Items<I>(I);

impl<'a, P> Written<'a, P> {
    fn with<Q>(&self, part: Q) -> Written<'a, Q> {
        Written { setting: self.setting, ron: self.ron, part }
    }
}

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Items<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

impl Serialize for Written<'_, Root> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Setting", 3)?;
        fields.serialize_field("version", &VERSION)?;
        if let Some(name) = self.setting.name() {
            fields.serialize_field("name", name)?;
        }
        fields.serialize_field("agents", &Items(self.setting.agents().map(|agent| self.with(agent))))?;
        fields.end()
    }
}

impl Serialize for Written<'_, AgentId> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Agent", 3)?;
        fields.serialize_field("name", self.setting.agent_name(self.part))?;
        let controls = self.setting.controls(self.part);
        if controls.len() > 0 {
            fields.serialize_field("controls", &Items(controls.map(|variable| self.with(variable))))?;
        }
        fields.serialize_field("utility", &self.with(Utility(self.part)))?;
        fields.end()
    }
}

impl Serialize for Written<'_, VariableId> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Variable", 2)?;
        fields.serialize_field("name", self.setting.variable_name(self.part))?;
        if let Some(max) = self.setting.max(self.part) {
            fields.serialize_field("max", &self.with(max))?;
        }
        fields.end()
    }
}

impl Serialize for Written<'_, Utility> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let terms = self.setting.terms_of(self.part.0);
        let mut map = serializer.serialize_map(Some(terms.len()))?;
        for term in terms {
            map.serialize_entry(self.setting.variable_name(term.variable), &self.with(&term.curve))?;
        }
        map.end()
    }
}

impl Serialize for Written<'_, &Curve> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let names = if self.ron { ["Steps", "Linear", "Quadratic"] } else { ["steps", "linear", "quadratic"] };
        let points = Items(self.part.points().iter().map(|point| (self.with(&point.x), self.with(&point.utility))));
        match self.part.shape() {
            Shape::Steps(_) => serializer.serialize_newtype_variant("Curve", 0, names[0], &points),
            Shape::Linear(_) => serializer.serialize_newtype_variant("Curve", 1, names[1], &points),
            Shape::Quadratic(a, b) => {
                let mut pair = serializer.serialize_tuple_variant("Curve", 2, names[2], 2)?;
                pair.serialize_field(&self.with(a))?;
                pair.serialize_field(&self.with(b))?;
                pair.end()
            }
        }
    }
}

/// A bare literal where the number has a decimal that can be read back, and `"p/q"` otherwise.
impl Serialize for Written<'_, &Rational> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(integer) = self.part.to_i64() {
            return serializer.serialize_i64(integer);
        }
        match self.part.to_decimal().filter(|decimal| decimal.len() <= Rational::MAX_LENGTH) {
            Some(decimal) if self.ron => {
                ron::value::RawValue::from_ron(&decimal).map_err(S::Error::custom)?.serialize(serializer)
            }
            Some(decimal) => {
                serde_json::value::RawValue::from_string(decimal).map_err(S::Error::custom)?.serialize(serializer)
            }
            None => self.part.serialize(serializer),
        }
    }
}
