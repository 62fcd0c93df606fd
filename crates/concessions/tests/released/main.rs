//! What was released keeps working: the files that it wrote, and the programs that use its libraries.

#![allow(clippy::disallowed_methods, reason = "a test knows which kinds of term its settings have")]

mod api;
mod features;
mod files;
mod results;
