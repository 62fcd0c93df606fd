//! From a draft to a setting. Every reader goes through this too, so validity is decided in one place.

mod baseline;
mod conditional;
mod describe;
mod error;
mod resolve;

pub use describe::SettingBuilder;
pub use error::SettingError;
