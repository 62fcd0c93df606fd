//! The state of reading a setting, which all its parts' visitors share.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use concessions_base::AgentId;
use concessions_math::Point;
use serde::de::{DeserializeSeed, Deserializer, Error, SeqAccess, Visitor};

use super::literal::Dialect;
use crate::draft::{Draft, Mistake, Repetition, Site};
use crate::range::{RangeEnd, Ranges};

pub(super) struct Reader<'de, F> {
    pub(super) draft: Draft,
    /// The agent being read. Its name may be still to come.
    pub(super) agent: AgentId,
    /// How many issues have been read.
    pub(super) issues: usize,
    /// The kind and the name of the issue or total being read.
    pub(super) holder: Option<(&'static str, Option<Cow<'de, str>>)>,
    /// The variable whose `max`, curve or value is being read.
    pub(super) variable: Option<Cow<'de, str>>,
    pub(super) points: Vec<Point>,
    /// How many sums the curve being read lies in.
    pub(super) sums: usize,
    pub(super) ranges: Ranges,
    pub(super) version: Option<u32>,
    /// The first of the fields that need the highest version so far, with that version.
    pub(super) new_field: Option<(&'static str, u32)>,
    /// On the second pass: the mistake to stop at, and whether its place has been passed once already.
    mistake: Option<(Mistake, bool)>,
    dialect: PhantomData<F>,
}

impl<F> Reader<'_, F> {
    pub(super) fn new(end: Option<RangeEnd>, mistake: Option<Mistake>) -> Self {
        Self {
            draft: Draft::default(),
            agent: AgentId::new(0),
            issues: 0,
            holder: None,
            variable: None,
            points: Vec::new(),
            sums: 0,
            ranges: Ranges::new(end),
            version: None,
            new_field: None,
            mistake: mistake.map(|mistake| (mistake, false)),
            dialect: PhantomData,
        }
    }

    /// What is being read, from the outside in.
    pub(super) fn about(&self) -> impl Iterator<Item = (&'static str, Option<&str>)> {
        let agent = self.draft.agent_name(self.agent).map(|name| ("agent", Some(name)));
        let holder = self.holder.as_ref().map(|(kind, name)| (*kind, name.as_deref()));
        agent.into_iter().chain(holder).chain(self.variable.as_deref().map(|name| ("variable", Some(name))))
    }

    /// Fails if the mistake being looked for is at `site`: in its mention of `name`, or without one in itself.
    #[inline]
    pub(super) fn mention<E: Error>(&mut self, site: Site, name: Option<&str>) -> Result<(), E> {
        let Some((mistake, seen)) = &mut self.mistake else { return Ok(()) };
        if mistake.mention.as_ref().map(|(_, name)| &**name) != name {
            return Ok(());
        }
        let is_here = match mistake.repetition {
            Repetition::None => site == mistake.site,
            Repetition::AtSite => site == mistake.site && std::mem::replace(seen, true),
            Repetition::AmongControls => {
                matches!(site, Site::Controls(_) | Site::Variables) && std::mem::replace(seen, true)
            }
        };
        if is_here { Err(E::custom(&mistake.cause)) } else { Ok(()) }
    }

    /// Fails if the file is older than the `version` that brought `field`.
    pub(super) fn needs_version<E: Error>(&mut self, version: u32, field: &'static str) -> Result<(), E> {
        if self.new_field.is_none_or(|(_, highest)| highest < version) {
            self.new_field = Some((field, version));
        }
        match self.version.filter(|&stated| stated < version) {
            Some(stated) => {
                Err(E::custom(format_args!("`{field}` needs version {version}, but the file's version is {stated}")))
            }
            None => Ok(()),
        }
    }
}

/// Reads the part `P` of the file into the reader.
pub(super) struct Read<'r, 'de, F, P>(pub(super) &'r mut Reader<'de, F>, pub(super) P);

pub(super) struct List<P>(pub(super) P);

/// Implements `DeserializeSeed` for a part by naming the deserializer's method.
macro_rules! seed {
    ($part:ty => $value:ty, $method:ident($($argument:expr),*)) => {
        impl<'de, F: Dialect> serde::de::DeserializeSeed<'de> for Read<'_, 'de, F, $part> {
            type Value = $value;

            #[inline]
            fn deserialize<D: serde::Deserializer<'de>>(self, deserializer: D) -> Result<$value, D::Error> {
                deserializer.$method($($argument,)* self)
            }
        }
    };
}
pub(super) use seed;

impl<'de, F: Dialect, P: Copy> DeserializeSeed<'de> for Read<'_, 'de, F, List<P>>
where
    for<'r> Read<'r, 'de, F, P>: DeserializeSeed<'de>,
{
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de, F: Dialect, P: Copy> Visitor<'de> for Read<'_, 'de, F, List<P>>
where
    for<'r> Read<'r, 'de, F, P>: DeserializeSeed<'de>,
{
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list in square brackets")
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while list.next_element_seed(Read(&mut *self.0, self.1.0))?.is_some() {}
        Ok(())
    }
}
