//! The JSON form of the core. As in an answer, every figure is an exact rational in a string.

use concessions_model::{Rational, Setting};
use serde::Serialize;

use super::Core;
use crate::incentives::json::{Background, background};
use crate::json::{Named, by_agent, names, pretty};

#[derive(Serialize)]
struct Written<'a, S> {
    version: u32,
    status: &'static str,
    empty: Option<bool>,
    excess: Option<&'a Rational>,
    aggrieved: Vec<Vec<&'a str>>,
    shapley: Option<Named<'a, &'a Rational>>,
    nucleolus: Option<Named<'a, &'a Rational>>,
    transfers: Option<Named<'a, Rational>>,
    tolerance: &'a Rational,
    values: Vec<WrittenGroup<'a>>,
    #[serde(flatten)]
    background: Background<'a, S>,
}

#[derive(Serialize)]
struct WrittenGroup<'a> {
    members: Vec<&'a str>,
    value: &'a Rational,
}

impl Core {
    /// The JSON form, ending in a newline. `setting` must be the one that it was found for.
    pub fn to_json(&self, setting: &Setting) -> String {
        let (status, background) = background(setting, self.is_stopped, &self.extremes, &self.unsolved);
        let values = self
            .values
            .iter()
            .map(|group| WrittenGroup { members: names(setting, &group.members), value: &group.value });
        pretty(&Written {
            version: 3,
            status,
            empty: self.is_empty(),
            excess: self.excess.as_ref(),
            aggrieved: self.aggrieved.iter().map(|members| names(setting, members)).collect(),
            shapley: self.shapley.as_ref().map(|shares| by_agent(setting, shares)),
            nucleolus: self.nucleolus.as_ref().map(|shares| by_agent(setting, shares)),
            transfers: self.transfers().map(|transfers| by_agent(setting, transfers)),
            tolerance: &self.tolerance,
            values: values.collect(),
            background,
        })
    }
}
