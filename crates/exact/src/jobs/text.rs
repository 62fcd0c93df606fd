//! Numbers travel as text.

use concessions_model::Rational;
use serde::{Deserialize, Deserializer, Serializer, de};

pub fn serialize<S: Serializer>(number: &Rational, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(number)
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Rational, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
}
