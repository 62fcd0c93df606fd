//! The manual's pages as documentation, so that `cargo test` runs their Rust examples. They are kept out of the
//! published crates, which cannot reach files outside themselves.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/pages.rs"));
