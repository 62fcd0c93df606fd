//! The last guard against characters that would drive a terminal or reorder its text.
//!
//! Sentences and tables show names through [`Printable`]. This covers whatever else is printed: data, and messages
//! that other crates put together.

use std::borrow::Cow;
use std::ffi::OsString;

use concessions::model::Printable;

/// `text` with such characters written as `\u202e`, except tabs and line ends. JSON keeps its meaning.
pub fn text(text: &str) -> Cow<'_, str> {
    // This is the usual case, and with no early exit it is checked many bytes at a time.
    if text.bytes().fold(true, |plain, byte| plain & matches!(byte, b'\n' | b' '..=b'~')) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        let is_layout = matches!(character, '\t' | '\n') || text[at..].starts_with("\r\n");
        if Printable::escapes(character) && !is_layout {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    Cow::Owned(escaped)
}

/// An argument as a message may quote it.
pub fn argument(argument: OsString) -> OsString {
    Printable(&argument.to_string_lossy()).to_string().into()
}
