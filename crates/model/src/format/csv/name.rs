//! Names in cells. A cell is trimmed and its accents are composed, so that equal-looking names are equal.
//!
//! A name that this would change, or that a spreadsheet would take for a formula, is written after an
//! apostrophe, which is the spreadsheets' own mark for text. Only before such a name is it a mark.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::{UnicodeNormalization, is_nfc};

pub(super) fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{200b}' | '\u{feff}'))
}

fn needs_mark(name: &str) -> bool {
    let name = name.trim_start_matches('\'');
    name.is_empty() || name.starts_with(['=', '+', '-', '@']) || trimmed(name) != name || !is_nfc(name)
}

pub(super) fn to_cell(name: &str) -> Cow<'_, str> {
    if needs_mark(name) { format!("'{name}").into() } else { name.into() }
}

/// The name in `cell`, unless it is empty.
pub(super) fn from_cell(cell: &str) -> Option<Cow<'_, str>> {
    if let Some(name) = cell.strip_prefix('\'').filter(|name| needs_mark(name)) {
        return Some(name.into());
    }
    let name = unquoted(cell);
    (!name.is_empty()).then(|| if is_nfc(name) { name.into() } else { name.nfc().collect::<String>().into() })
}

/// The trimmed cell. After a space, the parser leaves quotation marks in place.
pub(super) fn unquoted(cell: &str) -> &str {
    let text = trimmed(cell);
    let inner = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|_| cell.starts_with(' ')).map_or(text, trimmed)
}

/// The positions of names that differ only as typing slips do, in case, letter width or a final full stop.
/// Each comes after the first name of its kind.
pub(super) fn lookalikes<'a>(names: impl Iterator<Item = &'a str>) -> Vec<(usize, usize)> {
    let mut first = HashMap::with_hasher(foldhash::fast::RandomState::default());
    let folded = |name: &str| name.trim_end_matches('.').nfkc().flat_map(char::to_lowercase).collect::<String>();
    let pairs = names.enumerate().map(|(position, name)| (*first.entry(folded(name)).or_insert(position), position));
    pairs.filter(|(first, position)| first != position).collect()
}
