//! Names in cells. A cell is trimmed and its accents are composed, so that equal-looking names are equal.
//!
//! A name that this would change, or that a spreadsheet would take for a formula, is written after an
//! apostrophe, which is the spreadsheets' own mark for text. Only before such a name is it a mark.
//!
//! A spreadsheet that expects another separator cuts a name such as `a;=1+1` in two, in spite of quotation marks.
//! So each part that would then be a formula gets an apostrophe too: `'a;'=1+1`.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// What starts a formula. East Asian spreadsheets take the full-width signs too.
const FORMULA_SIGNS: [char; 8] = ['=', '＝', '+', '＋', '-', '－', '@', '＠'];
/// What a spreadsheet may cut a line at, beside a space.
const SEPARATORS: [char; 6] = [',', ';', '\t', '|', '\n', '\r'];
/// What R, Python and databases write where a value is missing.
const MISSING: [&str; 7] = ["NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NULL"];
/// `#N/A` in several languages. The other error values end in `!` or `?`.
const NOT_AVAILABLE: [&str; 8] = ["#N/A", "#NV", "#N/D", "#N/B", "#I/T", "#Н/Д", "#YOK", "#HIÁNYZIK"];
/// What LibreOffice writes before the code of an error, in several languages.
const ERROR_WORDS: [&str; 7] = ["Err", "Erro", "Errore", "Fehler", "Fout", "Błąd", "Ошибка"];

pub(super) fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{200b}' | '\u{feff}'))
}

/// The trimmed cell. After a space, the parser leaves quotation marks in place.
pub(super) fn unquoted(cell: &str) -> &str {
    let text = trimmed(cell);
    let inner = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|_| cell.starts_with(' ')).map_or(text, trimmed)
}

pub(super) fn means_missing(text: &str) -> bool {
    MISSING.contains(&text)
}

/// Whether a spreadsheet shows this for a formula that failed, as it does `#REF!` or `Err:502`.
pub(super) fn is_error_value(text: &str) -> bool {
    // French puts a space before a colon, an exclamation mark and a question mark.
    if let Some((word, code)) = text.split_once(':') {
        return ERROR_WORDS.contains(&word.trim_end()) && code.parse::<u16>().is_ok();
    }
    let Some(word) = text.strip_prefix('#').and_then(|rest| rest.strip_suffix(['!', '?'])) else {
        return NOT_AVAILABLE.contains(&text);
    };
    word.contains(char::is_uppercase) && !word.trim_end().contains(|c: char| c.is_lowercase() || c == ' ')
}

fn start_needs_mark(name: &str) -> bool {
    let name = name.trim_start_matches('\'');
    name.is_empty() || name.starts_with(FORMULA_SIGNS) || trimmed(name) != name || !is_nfc(name)
}

/// The offsets, in increasing order, at which a formula would start if `text` were cut at a separator.
/// Apostrophes are passed over, so marking these places neither adds nor removes any.
fn inner_formulas(text: &str) -> Vec<usize> {
    let mut starts = Vec::new();
    let mut next_sign = None;
    for (offset, c) in text.char_indices().rev() {
        // After a mere space only an equals sign counts, so that "A + B" stays as it is.
        if next_sign.is_some_and(|sign| SEPARATORS.contains(&c) || c == ' ' && matches!(sign, '=' | '＝')) {
            starts.push(offset + c.len_utf8());
        }
        if !c.is_whitespace() && c != '\'' && c != '"' {
            next_sign = FORMULA_SIGNS.contains(&c).then_some(c);
        }
    }
    starts.reverse();
    starts
}

/// The parts of `text` between the increasing `offsets`.
fn parts<'a>(text: &'a str, offsets: &[usize]) -> impl Iterator<Item = &'a str> {
    let starts = [0].into_iter().chain(offsets.iter().copied());
    let ends = offsets.iter().copied().chain([text.len()]);
    starts.zip(ends).map(|(start, end)| &text[start..end])
}

pub(super) fn to_cell(name: &str) -> Cow<'_, str> {
    let formulas = inner_formulas(name);
    if formulas.is_empty() && !start_needs_mark(name) {
        return name.into();
    }
    parts(name, &formulas).flat_map(|part| ["'", part]).collect::<String>().into()
}

/// The name that [`to_cell`] marked to make `cell`.
fn unmarked(cell: &str) -> Option<Cow<'_, str>> {
    let rest = cell.strip_prefix('\'')?;
    let formulas = inner_formulas(cell);
    let name: Option<String> = parts(cell, &formulas).map(|part| part.strip_prefix('\'')).collect();
    match name {
        Some(name) if !formulas.is_empty() => Some(name.into()),
        _ => start_needs_mark(rest).then(|| rest.into()),
    }
}

/// The name in `cell`, unless it is empty.
pub(super) fn from_cell(cell: &str) -> Option<Cow<'_, str>> {
    unmarked(cell).or_else(|| {
        let name = unquoted(cell);
        (!name.is_empty()).then(|| if is_nfc(name) { name.into() } else { name.nfc().collect::<String>().into() })
    })
}

/// The whole number that `name` is, if a program has written it as a float. That is how pandas writes a column of
/// numbers with a gap in it.
pub(super) fn without_point_zero(name: &str) -> Option<&str> {
    let whole = name.strip_suffix(".0").or_else(|| name.strip_suffix(",0"))?;
    let digits = whole.strip_prefix('-').unwrap_or(whole);
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(whole)
}
