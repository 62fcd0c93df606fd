//! Describing one interaction: the conditions under which an agent gets its worth.

use concessions_base::AgentId;
use concessions_math::Rational;

use super::record::{Draft, Interaction, When};

/// Describes the conditions of one interaction, in a setting that is being built. All of them must hold.
#[derive(Debug)]
pub struct InteractionBuilder<'a> {
    draft: &'a mut Draft,
    interaction: usize,
}

impl Draft {
    pub(crate) fn interaction(&mut self, agent: AgentId, worth: Rational) -> InteractionBuilder<'_> {
        self.interactions.push(Interaction { agent, when: Vec::new(), worth });
        self.resume_interaction(self.interactions.len() - 1)
    }

    pub(crate) fn resume_interaction(&mut self, interaction: usize) -> InteractionBuilder<'_> {
        InteractionBuilder { draft: self, interaction }
    }
}

impl InteractionBuilder<'_> {
    /// `issue` has one of these options.
    pub fn options(&mut self, issue: impl AsRef<str>, options: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
        let options = options.into_iter().map(|option| self.draft.option_names.intern(option.as_ref())).collect();
        self.when(issue.as_ref(), When::Options(options))
    }

    /// `variable` is at least `from`.
    pub fn from(&mut self, variable: impl AsRef<str>, from: impl Into<Rational>) -> &mut Self {
        self.range(variable, Some(from.into()), None)
    }

    /// `variable` is less than `below`.
    pub fn below(&mut self, variable: impl AsRef<str>, below: impl Into<Rational>) -> &mut Self {
        self.range(variable, None, Some(below.into()))
    }

    /// `variable` is at least `from` and less than `below`, as far as these are given.
    pub fn range(&mut self, variable: impl AsRef<str>, from: Option<Rational>, below: Option<Rational>) -> &mut Self {
        self.when(variable.as_ref(), When::Range { from, below })
    }

    fn when(&mut self, name: &str, when: When) -> &mut Self {
        let name = self.draft.names.intern(name);
        let conditions = &mut self.draft.interactions[self.interaction].when;
        match (conditions.last_mut(), when) {
            // The two ends of one range may be given in turn.
            (Some((last, When::Range { from: Some(_), below: end @ None })), When::Range { from: None, below })
                if *last == name && below.is_some() =>
            {
                *end = below;
            }
            (Some((last, When::Range { from: end @ None, below: Some(_) })), When::Range { from, below: None })
                if *last == name && from.is_some() =>
            {
                *end = from;
            }
            (_, when) => conditions.push((name, when)),
        }
        self
    }
}
