//! One search as independent jobs, for threads or machines that share nothing.
//!
//! A [`Division`] hands out [`Job`]s. Each holds ranges for some variables, the best deal so far, and a target that
//! falls from round to round. It is run wherever a copy of the setting is, and its [`Report`] comes back. A job that
//! outlasts its time proposes smaller ones. Jobs and reports are serialised with serde, and last only within one
//! release.
//!
//! The value is that of [`solve`](crate::solve), though among equally good outcomes it may be another. Every reported
//! deal is checked, but bounds are taken on trust unless a proof is asked for.
//!
//! ```
//! use concessions_exact::jobs::Division;
//! use concessions_exact::model::{Goal, Options, Setting};
//!
//! let mut river = Setting::builder();
//! river.agent("Upton").controls("filters").steps("filters", [(1, -40), (2, -100)]).steps("road", [(1, 55)]);
//! river.agent("Lowford").controls("road").steps("filters", [(1, 90), (2, 160)]).steps("road", [(1, -60)]);
//! let river = river.build()?;
//!
//! let mut division = Division::new(&river, &Goal::Welfare, &Options::default())?;
//! while let Some(job) = division.next_job(1) {
//!     division.receive(job.run(&river, &Options::default())?)?;
//! }
//! assert_eq!(division.answer().value(), Some(45.into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod division;
mod job;
mod parts;
mod proof;
mod queue;
mod rounds;
#[cfg(test)]
mod tests;
mod text;

pub use division::Division;
pub use job::{Job, Report};
