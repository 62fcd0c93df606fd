//! Names and numbers in messages, where a long one would bury the cause.

use std::fmt;

use crate::{Printable, Rational};

/// How many characters are kept from the start of long text, and from its end, where similar names often differ.
const HEAD: usize = 40;
const TAIL: usize = 17;
const GAP: &str = "...";

/// Shows text from a user as [`Printable`] does, without its middle if it is long.
#[derive(Clone, Copy)]
pub(crate) struct Brief<'a>(pub(crate) &'a str);

impl fmt::Display for Brief<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offsets = || self.0.char_indices().map(|(offset, _)| offset);
        match (offsets().nth(HEAD), offsets().nth(HEAD + GAP.len() + TAIL), offsets().nth_back(TAIL - 1)) {
            (Some(head), Some(_), Some(tail)) => {
                write!(f, "{}{GAP}{}", Printable(&self.0[..head]), Printable(&self.0[tail..]))
            }
            _ => Printable(self.0).fmt(f),
        }
    }
}

/// The number as a decimal if it has one, and otherwise as a fraction. An option that stands for it has this name.
pub(crate) fn in_full(number: &Rational) -> String {
    number.to_decimal().unwrap_or_else(|| number.to_string())
}

/// As [`in_full`], without its middle if it is long.
pub(crate) fn figure(number: &Rational) -> String {
    Brief(&in_full(number)).to_string()
}

/// A kind of thing, with its name if it has one: `agent "Upton"`.
pub(crate) fn labelled(kind: &str, name: Option<&str>) -> String {
    name.map_or_else(|| kind.to_owned(), |name| format!("{kind} \"{}\"", Brief(name)))
}
