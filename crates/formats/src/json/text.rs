//! Strings that are borrowed from the file unless they have escapes.

use std::borrow::Cow;

use serde::Deserialize;

#[derive(Deserialize)]
#[serde(transparent)]
pub(crate) struct Text<'a>(#[serde(borrow)] pub(crate) Cow<'a, str>);
