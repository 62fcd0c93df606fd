//! File formats for the `concessions` crates: from bytes to a [`Draft`](draft::Draft), and from a
//! [`Document`](document::Document) or a [`Program`](program::Program) to text. It also writes
//! [proofs](proof). It knows no `Setting`.
//!
//! Only what `concessions-model` exports from here is promised to stay.

mod any;
mod decode;
pub mod document;
pub mod draft;
mod encoding;
mod error;
mod hair;
#[cfg(feature = "import")]
mod import;
pub mod json;
mod native;
mod options;
pub mod program;
pub mod proof;
mod range;
mod sheet;
mod spelling;
mod version;

pub use any::read;
pub use decode::decode;
pub use encoding::Encoding;
pub use error::ReadError;
pub use hair::is_a_hair_above;
#[cfg(feature = "import")]
pub use import::import;
pub use native::{Parser, read_json, read_ron};
pub use options::{DecimalMark, Format, ReadOptions};
pub use range::RangeEnd;
pub use sheet::Unwritable;
#[cfg(feature = "workbooks")]
pub use sheet::workbook::xlsx_from_csv;
pub use spelling::Spelling;
pub use version::known_version;
