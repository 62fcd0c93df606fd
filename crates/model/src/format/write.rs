//! Writing RON and JSON through serde, one curve to a line, without losing a digit.

use concessions_math::Kind;
use serde::ser::{Error, Serialize, SerializeMap, SerializeStruct, SerializeTupleVariant, Serializer};

use super::layout::JsonLayout;
use crate::{
    AgentId, BaselineKind, Curve, Domain, IssueId, Limit, Outcome, Rational, Scores, Setting, Subject, TotalId,
    VariableId,
};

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
struct Parts(TotalId);
struct Options<'a>(IssueId, &'a Scores);
struct Worths<'a>(IssueId, &'a Scores);
struct Baseline;
/// A list whose items are made as they are written.
struct Items<I>(I);

impl<'a, P> Written<'a, P> {
    fn with<Q>(&self, part: Q) -> Written<'a, Q> {
        Written { setting: self.setting, ron: self.ron, part }
    }

    /// The name of a variant, which JSON writes in lower case.
    fn variant(&self, in_ron: &'static str, in_json: &'static str) -> &'static str {
        if self.ron { in_ron } else { in_json }
    }
}

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Items<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

impl Serialize for Written<'_, Root> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let setting = self.setting;
        let mut fields = serializer.serialize_struct("Setting", 7)?;
        fields.serialize_field("version", &setting.version())?;
        optional(&mut fields, "name", setting.name())?;
        optional(&mut fields, "unit", setting.unit())?;
        fields.serialize_field("agents", &Items(setting.agents().map(|agent| self.with(agent))))?;
        optional(&mut fields, "issues", some(setting.issues().map(|issue| self.with(issue))))?;
        optional(&mut fields, "totals", some(setting.totals().map(|total| self.with(total))))?;
        optional(&mut fields, "baseline", setting.stated_baseline().map(|_| self.with(Baseline)))?;
        fields.end()
    }
}

/// Writes a field only if it has a value.
fn optional<S: SerializeStruct>(
    fields: &mut S,
    name: &'static str,
    value: Option<impl Serialize>,
) -> Result<(), S::Error> {
    value.map_or(Ok(()), |value| fields.serialize_field(name, &value))
}

/// The list, unless it is empty.
fn some<I: ExactSizeIterator>(items: I) -> Option<Items<I>> {
    (items.len() > 0).then_some(Items(items))
}

impl Serialize for Written<'_, AgentId> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (setting, agent) = (self.setting, self.part);
        let mut fields = serializer.serialize_struct("Agent", 5)?;
        fields.serialize_field("name", setting.agent_name(agent))?;
        optional(&mut fields, "reserve", setting.stated_reserve(agent).map(|reserve| self.with(reserve)))?;
        optional(&mut fields, "veto", (!setting.has_veto(agent)).then_some(false))?;
        optional(&mut fields, "controls", some(setting.controls(agent).map(|variable| self.with(variable))))?;
        fields.serialize_field("utility", &self.with(Utility(agent)))?;
        fields.end()
    }
}

impl Serialize for Written<'_, VariableId> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (setting, variable) = (self.setting, self.part);
        let mut fields = serializer.serialize_struct("Variable", 4)?;
        fields.serialize_field("name", setting.variable_name(variable))?;
        optional(&mut fields, "max", setting.max(variable).map(|max| self.with(max)))?;
        optional(&mut fields, "whole", (setting.domain(variable) == Domain::Whole).then_some(true))?;
        optional(&mut fields, "unit", setting.unit_of(Subject::Variable(variable)))?;
        fields.end()
    }
}

impl Serialize for Written<'_, Utility> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (setting, agent) = (self.setting, self.part.0);
        let (terms, scores, on_totals) =
            (setting.terms_of(agent), setting.issue_terms_of(agent), setting.total_terms_of(agent));
        let mut map = serializer.serialize_map(Some(terms.len() + scores.len() + on_totals.len()))?;
        for term in terms {
            map.serialize_entry(setting.variable_name(term.variable), &self.with(&term.curve))?;
        }
        for term in scores {
            map.serialize_entry(setting.issue_name(term.issue), &self.with(Options(term.issue, &term.scores)))?;
        }
        for term in on_totals {
            map.serialize_entry(setting.total_name(term.total), &self.with(&term.curve))?;
        }
        map.end()
    }
}

impl Serialize for Written<'_, IssueId> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (setting, issue) = (self.setting, self.part);
        let mut fields = serializer.serialize_struct("Issue", 2)?;
        fields.serialize_field("name", setting.issue_name(issue))?;
        fields.serialize_field("options", &Items(setting.options(issue).map(|o| setting.option_name(issue, o))))?;
        fields.end()
    }
}

impl Serialize for Written<'_, TotalId> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (setting, total) = (self.setting, self.part);
        let mut fields = serializer.serialize_struct("Total", 5)?;
        fields.serialize_field("name", setting.total_name(total))?;
        fields.serialize_field("of", &self.with(Parts(total)))?;
        for limit in Limit::BOTH {
            optional(&mut fields, limit.name(), setting.limit(total, limit).map(|at| self.with(at)))?;
        }
        optional(&mut fields, "unit", setting.unit_of(Subject::Total(total)))?;
        fields.end()
    }
}

impl Serialize for Written<'_, Parts> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (setting, total) = (self.setting, self.part.0);
        let mut map =
            serializer.serialize_map(Some(setting.parts_of(total).len() + setting.issue_parts_of(total).len()))?;
        for part in setting.parts_of(total) {
            map.serialize_key(setting.variable_name(part.variable))?;
            match part.weight() {
                Some(weight) => map.serialize_value(&self.with(weight))?,
                None => map.serialize_value(&self.with(&part.curve))?,
            }
        }
        for part in setting.issue_parts_of(total) {
            map.serialize_entry(setting.issue_name(part.issue), &self.with(Options(part.issue, &part.scores)))?;
        }
        map.end()
    }
}

impl Serialize for Written<'_, Options<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let worths = self.with(Worths(self.part.0, self.part.1));
        serializer.serialize_newtype_variant("Curve", 3, self.variant("Options", "options"), &worths)
    }
}

impl Serialize for Written<'_, Worths<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Worths(issue, scores) = self.part;
        let listed = scores.listed().iter();
        serializer
            .collect_map(listed.map(|(option, worth)| (self.setting.option_name(issue, *option), self.with(worth))))
    }
}

impl Serialize for Written<'_, Baseline> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.setting.stated_baseline().filter(|_| self.setting.baseline_kind() == BaselineKind::Outcome) {
            Some(outcome) => serializer.serialize_newtype_variant(
                "Baseline",
                0,
                self.variant("Outcome", "outcome"),
                &self.with(outcome),
            ),
            None => serializer.serialize_unit_variant("Baseline", 1, self.variant("Equilibrium", "equilibrium")),
        }
    }
}

/// The values that are not 0, and the options.
impl Serialize for Written<'_, &Outcome> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (setting, outcome) = (self.setting, self.part);
        let moved: Vec<_> = setting.variables().filter(|&variable| !outcome[variable].is_zero()).collect();
        let mut map = serializer.serialize_map(Some(moved.len() + setting.issues().len()))?;
        for variable in moved {
            map.serialize_entry(setting.variable_name(variable), &self.with(&outcome[variable]))?;
        }
        for issue in setting.issues() {
            map.serialize_entry(setting.issue_name(issue), setting.option_name(issue, outcome.choice(issue)))?;
        }
        map.end()
    }
}

impl Serialize for Written<'_, &Curve> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let points = Items(self.part.points().iter().map(|point| (self.with(&point.x), self.with(&point.utility))));
        match self.part.kind() {
            Kind::Steps(_) => serializer.serialize_newtype_variant("Curve", 0, self.variant("Steps", "steps"), &points),
            Kind::Linear(_) => {
                serializer.serialize_newtype_variant("Curve", 1, self.variant("Linear", "linear"), &points)
            }
            Kind::Quadratic(a, b) => self.formula(serializer, 2, self.variant("Quadratic", "quadratic"), [a, b]),
            Kind::Power(a, p) => self.formula(serializer, 4, self.variant("Power", "power"), [a, p]),
            Kind::Log(a, b) => self.formula(serializer, 5, self.variant("Log", "log"), [a, b]),
        }
    }
}

impl Written<'_, &Curve> {
    fn formula<S: Serializer>(
        &self,
        serializer: S,
        index: u32,
        name: &'static str,
        numbers: [&Rational; 2],
    ) -> Result<S::Ok, S::Error> {
        let mut pair = serializer.serialize_tuple_variant("Curve", index, name, 2)?;
        numbers.into_iter().try_for_each(|number| pair.serialize_field(&self.with(number)))?;
        pair.end()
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
