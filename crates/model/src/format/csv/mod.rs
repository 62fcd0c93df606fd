//! CSV with one point a row, read as spreadsheets save it and written so that it reads back.

mod header;
mod name;
mod number;
mod read;
mod write;

pub(super) use header::Header;
pub(super) use read::read;
