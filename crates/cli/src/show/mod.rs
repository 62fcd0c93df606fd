//! Results for people. `words` and `tables` say what is shown; `text` and the report page lay it out.

pub mod figure;
mod stakes;
pub mod table;
pub mod tables;
pub mod text;
pub mod words;
