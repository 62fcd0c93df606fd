//! Users' text in messages: safe to print, and short enough not to bury the cause.

use std::fmt::{self, Write};

/// How many characters are kept from the start of long text, and from its end, where similar names often differ.
const HEAD: usize = 40;
const TAIL: usize = 17;
const GAP: &str = "...";

/// Shows text from a user with its control and direction characters escaped, so that it cannot drive a terminal.
#[derive(Clone, Copy, Debug)]
pub struct Printable<'a>(pub &'a str);

impl Printable<'_> {
    /// Whether `character` is shown escaped: a control, a separator of lines or paragraphs, or a character that
    /// sets the direction of text. Joiners are not, since Persian and Indic names need them.
    pub fn escapes(character: char) -> bool {
        let is_direction_mark = matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}');
        let reorders = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{206f}');
        character.is_control() || is_direction_mark || reorders
    }
}

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |c: char| if Self::escapes(c) { write!(f, "{}", c.escape_default()) } else { f.write_char(c) };
        self.0.chars().try_for_each(show)
    }
}

/// Shows text from a user as [`Printable`] does, without its middle if it is long.
#[derive(Clone, Copy)]
pub struct Brief<'a>(pub &'a str);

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

/// A kind of thing, with its name if it has one: `agent "Upton"`.
pub fn labelled(kind: &str, name: Option<&str>) -> String {
    name.map_or_else(|| kind.to_owned(), |name| format!("{kind} \"{}\"", Brief(name)))
}
