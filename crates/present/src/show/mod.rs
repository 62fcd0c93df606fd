//! Results for people. These modules say what is shown; `text` and the report page lay it out.

mod amount;
pub mod deals;
pub mod differences;
pub mod fair;
pub mod figure;
pub mod incentives;
pub mod interactions;
pub mod joint;
pub mod own;
pub mod precision;
pub mod reasons;
pub mod stakes;
pub mod table;
pub mod tables;
pub mod terms;
pub mod verdict;
pub mod votes;
pub mod words;
