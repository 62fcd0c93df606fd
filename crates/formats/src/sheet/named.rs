//! The names that rows mention, each with its number and the place where it first appears.

use concessions_base::{Brief, Names, UnknownName};

use crate::error::Place;

/// Agents, variables or options, numbered as they first appear.
#[derive(Default)]
pub(super) struct Named {
    names: Names,
    pub(super) mentions: Vec<Mention>,
}

pub(super) struct Mention {
    pub(super) first: Place,
    /// The sheet says that the name is meant as it stands, which a row at amount 0 does.
    pub(super) is_declared: bool,
}

impl Named {
    pub(super) fn mention(&mut self, name: &str, place: Place, declares: bool) -> usize {
        let index = self.names.intern(name);
        if index == self.mentions.len() {
            self.mentions.push(Mention { first: place, is_declared: false });
        }
        self.mentions[index].is_declared |= declares;
        index
    }

    pub(super) fn len(&self) -> usize {
        self.names.len()
    }

    pub(super) fn get(&self, index: usize) -> &str {
        self.names.get(index)
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.names.find(name)
    }

    pub(super) fn all(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.iter()
    }

    /// A name that is close to `name`, for the end of a message.
    pub(super) fn suggestion(&self, kind: &'static str, name: &str) -> Option<String> {
        let near = UnknownName::new(kind, name, self.all().filter(|other| *other != name)).suggestion?;
        let place = self.mentions[self.names.find(&near)?].first;
        Some(format!("; did you mean the {kind} \"{}\" of {place}?", Brief(&near)))
    }
}
