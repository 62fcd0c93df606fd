//! The JSON form of a question about a range.

use serde::Serialize;

use crate::{Figure, FigureRange, Rational, Setting};

#[derive(Serialize)]
struct Written<'a> {
    agent: &'a str,
    kind: &'static str,
    name: Option<&'a str>,
    at: Option<At<'a>>,
    range: [&'a Rational; 2],
}

#[derive(Serialize)]
#[serde(untagged)]
enum At<'a> {
    Option(&'a str),
    Amount(&'a Rational),
    Position(usize),
}

impl FigureRange {
    /// Serialises as one of the `questions` of `ask`.
    #[doc(hidden)]
    pub fn by_name<'a>(&'a self, setting: &'a Setting) -> impl Serialize + 'a {
        let (kind, name, at) = match &self.figure {
            Figure::Reserve => ("reserve", None, None),
            Figure::Option(issue, option) => {
                ("option", Some(setting.issue_name(*issue)), Some(At::Option(setting.option_name(*issue, *option))))
            }
            Figure::Step(subject, amount) => ("step", Some(setting.subject_name(*subject)), Some(At::Amount(amount))),
            Figure::Interaction(position) => ("interaction", Some("interactions"), Some(At::Position(*position))),
        };
        Written { agent: setting.agent_name(self.agent), kind, name, at, range: [&self.low, &self.high] }
    }
}
