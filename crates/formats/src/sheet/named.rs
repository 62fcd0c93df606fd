//! The names that rows mention, each with its number and the place where it first appears.

use concessions_base::{Brief, Names, UnknownName};

use super::name::without_point_zero;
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

    /// As [`find`](Self::find), for a name from another column. Either column may have written the number 1 as `1.0`.
    pub(super) fn find_across_columns(&self, name: &str) -> Option<usize> {
        let as_float = |mark| Some(format!("{name}{mark}0")).filter(|float| without_point_zero(float).is_some());
        self.find(name)
            .or_else(|| self.find(without_point_zero(name)?))
            .or_else(|| ['.', ','].into_iter().find_map(|mark| self.find(&as_float(mark)?)))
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
