//! The fields of structs, and the plain values that they hold.

use std::marker::PhantomData;

use concessions_math::Rational;
use serde::de::{DeserializeSeed, Deserializer, Error};

use super::literal::{Dialect, Infinity};

/// Which fields of a struct have been read.
pub(super) struct Fields<const N: usize>([(&'static str, bool); N]);

impl<const N: usize> Fields<N> {
    pub(super) fn new(names: [&'static str; N]) -> Self {
        Self(names.map(|name| (name, false)))
    }

    /// Notes that a field has been read, and returns its name.
    pub(super) fn once<E: Error>(&mut self, field: usize) -> Result<&'static str, E> {
        let (name, seen) = &mut self.0[field];
        if std::mem::replace(seen, true) { Err(E::duplicate_field(name)) } else { Ok(name) }
    }

    pub(super) fn require<E: Error>(&self, field: usize) -> Result<(), E> {
        let (name, seen) = self.0[field];
        if seen { Ok(()) } else { Err(E::missing_field(name)) }
    }
}

pub(super) struct Number<F>(PhantomData<F>);

pub(super) fn number<F>() -> Number<F> {
    Number(PhantomData)
}

impl<'de, F: Dialect> DeserializeSeed<'de> for Number<F> {
    type Value = Rational;

    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Rational, D::Error> {
        F::number(deserializer)
    }
}

/// A number, or the dialect's word for none. An infinity of this sign is none too.
pub(super) struct Optional<F>(Infinity, PhantomData<F>);

pub(super) fn optional<F>(infinity: Infinity) -> Optional<F> {
    Optional(infinity, PhantomData)
}

impl<'de, F: Dialect> DeserializeSeed<'de> for Optional<F> {
    type Value = Option<Rational>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        F::optional_number(deserializer, self.0)
    }
}
