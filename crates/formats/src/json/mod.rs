//! JSON as results are written in it, and as they are read back for checking.

mod error;
mod layout;
mod text;
mod value;

pub(crate) use error::{json_cause, json_error};
pub(crate) use layout::JsonLayout;
pub use layout::in_rows;
pub(crate) use text::Text;
pub use value::{MAX_DIGITS, Object, Value};
