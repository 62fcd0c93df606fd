//! Numbers in the JSON of results: exact in strings, or on request as plain numbers.

use std::cell::Cell;

use serde::{Serialize, Serializer};

use super::Rational;

thread_local! {
    static IS_PLAIN: Cell<bool> = const { Cell::new(false) };
}

/// Runs `write`, in which every result that is written as JSON has plain numbers in place of exact fractions.
///
/// They are the nearest floats, which any JSON reader takes, but which no longer make an exact deal. A number beyond
/// the range of floats stays a string.
///
/// ```
/// use concessions_math::{Rational, with_plain_numbers};
///
/// let quarter = Rational::new(1, 4);
/// assert_eq!(serde_json::to_string(&quarter)?, "\"1/4\"");
/// assert_eq!(with_plain_numbers(|| serde_json::to_string(&quarter))?, "0.25");
/// # Ok::<(), serde_json::Error>(())
/// ```
pub fn with_plain_numbers<T>(write: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_PLAIN.set(self.0);
        }
    }
    let _restore = Restore(IS_PLAIN.replace(true));
    write()
}

/// A string that holds `p` or `p/q`, except within [`with_plain_numbers`].
impl Serialize for Rational {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match IS_PLAIN.get().then(|| (self.to_i64(), self.to_f64())) {
            Some((Some(integer), _)) => serializer.serialize_i64(integer),
            Some((_, float)) if float.is_normal() => serializer.serialize_f64(float),
            _ => serializer.collect_str(self),
        }
    }
}
