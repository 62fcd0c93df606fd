//! `concessions._native`: the library and the command, for the Python package around it.
//!
//! Settings stay in Rust. Keywords become the library's requests and results go back as JSON and text, so this crate
//! has no rules of its own. `concessions/_native.pyi` has the signatures.

#![cfg(feature = "python")]

mod cluster;
mod elicitation;
mod errors;
mod keywords;
mod questions;
mod requests;
mod setting;
mod style;
mod watch;
mod written;

#[pyo3::pymodule(name = "_native")]
mod native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::cluster::{Division, divide, examine_portion, join_groups, join_portions, run_job, value_groups};
    #[pymodule_export]
    use crate::elicitation::{Range, ask, narrow};
    use crate::errors::detached;
    #[pymodule_export]
    use crate::questions::{
        check_solve, clubs, core, describe, equilibria, examine, explain, front, payments, report, solve, verify,
    };
    #[pymodule_export]
    use crate::setting::{RangedSetting, Setting, example, generate, import_profiles, read, read_dict, read_table};
    use crate::watch::Watch;
    #[pymodule_export]
    use crate::watch::check_limits;
    #[pymodule_export]
    use crate::written::{json, number, ratio};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Panics as a faulty solver would, so that a test can see what comes of that.
    #[pyfunction]
    fn panic(py: Python, watch: Option<Watch>) -> PyResult<()> {
        match watch {
            Some(watch) => watch.run(py, |_| panic!("on purpose")),
            None => detached(py, || panic!("on purpose")),
        }
    }

    /// Runs the `concessions` command, which ends the process.
    #[pyfunction]
    fn command(arguments: Vec<OsString>) {
        concessions_cli::main(arguments)
    }
}
