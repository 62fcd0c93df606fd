//! What was released keeps working: the files that it wrote, and the programs that use its libraries.

mod api;
mod features;
mod files;
mod results;
