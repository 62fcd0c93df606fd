//! The versions of the formats of settings and answers.

use concessions_math::{Rational, figure};

/// The version that a setting or an answer states, unless this release does not read it.
pub fn known_version(stated: &Rational) -> Result<u32, String> {
    match stated.to_i64() {
        Some(version @ 1..=3) => Ok(version as u32),
        _ => Err(format!("the format version is {}, but this release reads 1 to 3", figure(stated))),
    }
}
