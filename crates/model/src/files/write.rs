//! Writing a setting.

use concessions_formats::Unwritable;

use crate::{Setting, WriteError, program};

impl Setting {
    /// The RON form, ending in a newline.
    pub fn to_ron(&self) -> String {
        self.document().to_ron()
    }

    /// The JSON form, ending in a newline.
    pub fn to_json(&self) -> String {
        self.document().to_json()
    }

    /// The CSV form, with one point a row. It reads back as this setting, but for the title and any steps or options
    /// that list nothing.
    pub fn to_csv(&self) -> Result<String, WriteError> {
        self.document().to_csv().map_err(write_error)
    }

    /// The CSV form with a column for each agent and each total. It reads back as [`to_csv`](Self::to_csv) does, and
    /// is that if there are none.
    pub fn to_wide_csv(&self) -> Result<String, WriteError> {
        self.document().to_wide_csv().map_err(write_error)
    }

    /// The best welfare as a program in the CPLEX LP format, for a step setting or a concave, piecewise linear one.
    /// In version 2, each variable and each total may be of either kind.
    pub fn to_lp(&self) -> Result<String, WriteError> {
        Ok(program::of(self)?.to_lp())
    }

    /// The program of [`to_lp`](Self::to_lp) in the free MPS format, maximising by `OBJSENSE`. HiGHS and SCIP
    /// honour that, but CBC and GLPK need [`to_portable_mps`](Self::to_portable_mps).
    pub fn to_mps(&self) -> Result<String, WriteError> {
        Ok(program::of(self)?.into_mps())
    }

    /// The program of [`to_lp`](Self::to_lp) in free MPS with no extension. It minimises minus the welfare.
    pub fn to_portable_mps(&self) -> Result<String, WriteError> {
        Ok(program::of(self)?.into_portable_mps())
    }
}

pub(super) fn write_error(cause: Unwritable) -> WriteError {
    match cause {
        Unwritable::Quadratic { agent, variable } => WriteError::Quadratic { agent, variable },
        Unwritable::NoVariables => WriteError::NoVariables,
        Unwritable::NoCondition(agent) => WriteError::NoCondition(agent),
        Unwritable::TooWide { cells, limit } => WriteError::TooWide { cells, limit },
    }
}
