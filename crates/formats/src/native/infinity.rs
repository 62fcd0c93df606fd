//! `Infinity` and `NaN`, which are not JSON but which Python writes there.

use crate::error::ReadError;

const INFINITY: &str = "Infinity";
/// It is longer than either infinity, and is cut to its length so that a later mistake keeps its column.
const NULL: &str = "null      ";

/// The text with `null` for each `max` that is `Infinity` and each `min` that is `-Infinity`, if it has one.
pub(super) fn without_infinite_limits(text: &str) -> Option<String> {
    let mut mended: Option<String> = None;
    for (start, _) in text.match_indices(INFINITY) {
        // Inside a string these quotation marks would be escaped.
        let (before, key) =
            text[..start].strip_suffix('-').map_or((&text[..start], "\"max\""), |rest| (rest, "\"min\""));
        if before.trim_end().strip_suffix(':').is_some_and(|rest| rest.trim_end().ends_with(key)) {
            let word = before.len()..start + INFINITY.len();
            mended.get_or_insert_with(|| text.to_owned()).replace_range(word.clone(), &NULL[..word.len()]);
        }
    }
    mended
}

/// An error that names the word, if `serde_json` stopped at the first letter of one.
pub(super) fn named(text: &str, error: &serde_json::Error) -> Option<ReadError> {
    let line = text.split('\n').nth(error.line().checked_sub(1)?).filter(|_| error.is_syntax())?;
    let (before, rest) = line.split_at_checked(error.column().checked_sub(1)?)?;
    let cause = if rest.starts_with("NaN") {
        "NaN stands for a missing value: fill it in or, for a max, write null"
    } else if rest.starts_with(INFINITY) && before.ends_with('-') {
        "-Infinity is not a number that a setting can hold"
    } else if rest.starts_with(INFINITY) {
        "Infinity is not a number that a setting can hold: only a max may be infinite"
    } else {
        return None;
    };
    Some(ReadError::new(cause).at(error.line(), Some(error.column())))
}
