//! Writing RON and JSON through serde, one curve to a line, without losing a digit.

use concessions_base::{OptionId, Subject, VariableId};
use concessions_math::{Curve, Kind, Rational};
use serde::ser::{Error, Serialize, SerializeMap, SerializeStruct, SerializeTupleVariant, Serializer};

use crate::document::{Agent, Baseline, Document, Interaction, Issue, Quorum, Total, Variable, When, Worth};
use crate::json::JsonLayout;

impl Document<'_> {
    /// The RON form, ending in a newline.
    pub fn to_ron(&self) -> String {
        let config = ron::ser::PrettyConfig::new().depth_limit(4).new_line("\n");
        let text = ron::ser::to_string_pretty(&Written { document: self, ron: true, part: Root }, config);
        format!("Setting{}\n", text.expect("writing to a string cannot fail"))
    }

    /// The JSON form, ending in a newline.
    pub fn to_json(&self) -> String {
        JsonLayout::write(&Written { document: self, ron: false, part: Root }, 4)
    }
}

/// The part `P` of a document, in RON or in JSON.
#[derive(Clone, Copy)]
struct Written<'a, P> {
    document: &'a Document<'a>,
    ron: bool,
    part: P,
}

struct Root;
/// A part with the low end of each range, and the same part with the high ends. Without ranges they are one.
#[derive(Clone, Copy)]
struct Ends<P>(P, P);
/// A utility, or what a total is of.
type Worths<'a> = &'a [(Subject, Worth<'a>)];
struct Scores<'a>(Subject, Ends<&'a [(OptionId, Rational)]>);
struct Values<'a>(&'a Baseline<'a>);

/// A list whose items are made as they are written.
struct Items<I>(I);
/// The same for a map.
struct Entries<I>(I);

impl<'a, P> Written<'a, P> {
    fn with<Q>(&self, part: Q) -> Written<'a, Q> {
        Written { document: self.document, ron: self.ron, part }
    }

    /// The name of a variant, which JSON writes in lower case.
    fn variant(&self, in_ron: &'static str, in_json: &'static str) -> &'static str {
        if self.ron { in_ron } else { in_json }
    }
}

impl<'a, T> Ends<&'a [T]> {
    fn items(&self) -> impl ExactSizeIterator<Item = Ends<&'a T>> + Clone + use<'a, T> {
        self.0.iter().zip(self.1).map(|(low, high)| Ends(low, high))
    }
}

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Items<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

impl<K: Serialize, V: Serialize, I: Iterator<Item = (K, V)> + Clone> Serialize for Entries<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.clone())
    }
}

impl Serialize for Written<'_, Root> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Document { version, name, unit, agents, variables, issues, totals, quorums, baseline, high } =
            self.document;
        let agents = Ends(&agents[..], high.as_ref().map_or(agents, |high| &high.agents));
        // Any other variable is written with its owner.
        let joint = &variables[variables.partition_point(|variable| variable.owner.is_some())..];
        let mut fields = serializer.serialize_struct("Setting", 9)?;
        fields.serialize_field("version", version)?;
        optional(&mut fields, "name", *name)?;
        optional(&mut fields, "unit", *unit)?;
        fields.serialize_field("agents", &Items(agents.items().map(|agent| self.with(agent))))?;
        optional(&mut fields, "variables", some(joint.iter().map(|variable| self.with(variable))))?;
        optional(&mut fields, "issues", some(issues.iter().map(|issue| self.with(issue))))?;
        optional(&mut fields, "totals", some(totals.iter().map(|total| self.with(total))))?;
        optional(&mut fields, "quorums", some(quorums.iter().map(|quorum| self.with(quorum))))?;
        optional(&mut fields, "baseline", baseline.as_ref().map(|baseline| self.with(baseline)))?;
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

impl Serialize for Written<'_, Ends<&Agent<'_>>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Ends(Agent { name, reserve, has_veto, controls, utility, interactions }, high) = self.part;
        let interactions = Ends(&interactions[..], &high.interactions);
        let variable = |id: &VariableId| self.with(&self.document.variables[id.index()]);
        let mut fields = serializer.serialize_struct("Agent", 6)?;
        fields.serialize_field("name", name)?;
        optional(&mut fields, "reserve", reserve.zip(high.reserve).map(|(low, high)| self.with(Ends(low, high))))?;
        optional(&mut fields, "veto", (!has_veto).then_some(false))?;
        optional(&mut fields, "controls", some(controls.iter().map(variable)))?;
        fields.serialize_field("utility", &self.with(Ends(&utility[..], &high.utility)))?;
        optional(&mut fields, "interactions", some(interactions.items().map(|interaction| self.with(interaction))))?;
        fields.end()
    }
}

impl Serialize for Written<'_, Ends<&Interaction<'_>>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Ends(Interaction { when, worth }, high) = self.part;
        let conditions = when.iter().map(|condition| (self.document.name_of(condition.0), self.with(condition)));
        let mut fields = serializer.serialize_struct("Interaction", 2)?;
        fields.serialize_field("when", &Entries(conditions))?;
        fields.serialize_field("worth", &self.with(Ends(*worth, high.worth)))?;
        fields.end()
    }
}

impl Serialize for Written<'_, &(Subject, When<'_>)> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self.part {
            (issue, When::Options(options)) => {
                serializer.collect_seq(options.iter().map(|option| self.document.options_of(issue)[option.index()]))
            }
            (_, When::Range(from, below)) => {
                let mut fields = serializer.serialize_struct("Range", 2)?;
                optional(&mut fields, "from", from.map(|from| self.with(from)))?;
                optional(&mut fields, "below", below.map(|below| self.with(below)))?;
                fields.end()
            }
        }
    }
}

impl Serialize for Written<'_, &Quorum<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Quorum { votes, min } = self.part;
        let votes = votes.iter().map(|(agent, votes)| (self.document.agents[agent.index()].name, self.with(votes)));
        let mut fields = serializer.serialize_struct("Quorum", 2)?;
        fields.serialize_field("of", &Entries(votes))?;
        fields.serialize_field("min", &self.with(*min))?;
        fields.end()
    }
}

impl Serialize for Written<'_, &Variable<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Variable { name, owner: _, max, is_whole, is_continuous, unit } = self.part;
        let mut fields = serializer.serialize_struct("Variable", 5)?;
        fields.serialize_field("name", name)?;
        optional(&mut fields, "max", max.map(|max| self.with(max)))?;
        optional(&mut fields, "whole", is_whole.then_some(true))?;
        optional(&mut fields, "continuous", is_continuous.then_some(true))?;
        optional(&mut fields, "unit", *unit)?;
        fields.end()
    }
}

impl Serialize for Written<'_, &Issue<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Issue { name, options } = self.part;
        let mut fields = serializer.serialize_struct("Issue", 2)?;
        fields.serialize_field("name", name)?;
        fields.serialize_field("options", options)?;
        fields.end()
    }
}

impl Serialize for Written<'_, &Total<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Total { name, of, start, binds, min, max, unit } = self.part;
        let mut fields = serializer.serialize_struct("Total", 7)?;
        fields.serialize_field("name", name)?;
        optional(&mut fields, "start", start.map(|start| self.with(start)))?;
        fields.serialize_field("of", &self.with(Ends(&of[..], of)))?;
        optional(&mut fields, "min", min.map(|min| self.with(min)))?;
        optional(&mut fields, "max", max.map(|max| self.with(max)))?;
        optional(&mut fields, "binds", some(binds.iter().map(|agent| self.document.agents[agent.index()].name)))?;
        optional(&mut fields, "unit", *unit)?;
        fields.end()
    }
}

impl Serialize for Written<'_, Ends<Worths<'_>>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let named = |entry @ Ends(&(subject, _), _)| (self.document.name_of(subject), self.with(entry));
        serializer.collect_map(self.part.items().map(named))
    }
}

impl Serialize for Written<'_, Ends<&(Subject, Worth<'_>)>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Ends(&(subject, low), &(_, high)) = self.part;
        match (low, high) {
            (Worth::Curve(low), Worth::Curve(high)) => self.with(Ends(low, high)).serialize(serializer),
            (Worth::Weight(weight), _) => self.with(weight).serialize(serializer),
            (Worth::Options(low), Worth::Options(high)) => {
                let scores = self.with(Scores(subject, Ends(low, high)));
                serializer.serialize_newtype_variant("Curve", 3, self.variant("Options", "options"), &scores)
            }
            (Worth::Curve(_) | Worth::Options(_), _) => unreachable!("both ends have one shape"),
        }
    }
}

impl Serialize for Written<'_, Scores<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Scores(issue, scores) = &self.part;
        let names = self.document.options_of(*issue);
        let scores = scores.items().map(|Ends((option, low), (_, high))| (option, Ends(low, high)));
        serializer.collect_map(scores.map(|(option, worth)| (names[option.index()], self.with(worth))))
    }
}

impl Serialize for Written<'_, &Baseline<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.part.is_equilibrium {
            return serializer.serialize_unit_variant("Baseline", 1, self.variant("Equilibrium", "equilibrium"));
        }
        serializer.serialize_newtype_variant(
            "Baseline",
            0,
            self.variant("Outcome", "outcome"),
            &self.with(Values(self.part)),
        )
    }
}

/// The values that are not 0, and the options.
impl Serialize for Written<'_, Values<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (document, baseline) = (self.document, self.part.0);
        let mut map = serializer.serialize_map(Some(Document::moved(baseline).count() + baseline.choices.len()))?;
        for (variable, value) in Document::moved(baseline) {
            map.serialize_entry(document.name_of(variable), &self.with(value))?;
        }
        for (issue, option) in document.chosen(baseline) {
            map.serialize_entry(document.name_of(issue), option)?;
        }
        map.end()
    }
}

impl Serialize for Written<'_, Ends<&Curve>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Ends(curve, high) = self.part;
        let points = Ends(curve.points(), high.points()).items();
        let points =
            Items(points.map(|Ends(low, high)| (self.with(&low.x), self.with(Ends(&low.utility, &high.utility)))));
        match curve.kind() {
            Kind::Steps(_) => serializer.serialize_newtype_variant("Curve", 0, self.variant("Steps", "steps"), &points),
            Kind::Linear(_) => {
                serializer.serialize_newtype_variant("Curve", 1, self.variant("Linear", "linear"), &points)
            }
            Kind::Quadratic(a, b) => self.pair(serializer, 2, self.variant("Quadratic", "quadratic"), [a, b]),
            Kind::Power(a, p) => self.pair(serializer, 4, self.variant("Power", "power"), [a, p]),
            Kind::Log(a, b) => self.pair(serializer, 5, self.variant("Log", "log"), [a, b]),
            Kind::Sum(parts) => {
                let parts = Items(Ends(parts, high.parts()).items().map(|part| self.with(part)));
                serializer.serialize_newtype_variant("Curve", 6, self.variant("Sum", "sum"), &parts)
            }
        }
    }
}

impl<P> Written<'_, P> {
    /// A variant with two numbers.
    fn pair<S: Serializer>(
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

impl Serialize for Written<'_, Ends<&Rational>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Ends(low, high) = self.part;
        if low == high {
            return self.with(low).serialize(serializer);
        }
        self.pair(serializer, 7, self.variant("Range", "range"), [low, high])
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
