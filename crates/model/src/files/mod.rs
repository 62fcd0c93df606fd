//! A setting's files. `concessions-formats` does the work, on drafts and documents.

mod document;
mod notes;
mod ranged;
mod read;
mod write;
