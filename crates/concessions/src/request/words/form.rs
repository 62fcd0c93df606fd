//! The names of the formats that settings are written in.

use concessions_model::{RangedSetting, Setting, WriteError};

use super::choices::Choice;

/// Writes a setting in one format.
pub type Form = fn(&Setting) -> Result<String, WriteError>;

pub fn forms() -> Vec<Choice<Form>> {
    let form = |name, about, value: Form| Choice { name, about, value };
    vec![
        form("ron", "The native form", |setting| Ok(setting.to_ron())),
        form("json", "The same fields in JSON", |setting| Ok(setting.to_json())),
        form("csv", "One point a row, for spreadsheets", Setting::to_csv),
        form("wide", "CSV with a column for each agent", Setting::to_wide_csv),
        form("lp", "The best welfare as a program for other solvers, in CPLEX's LP format", Setting::to_lp),
        form(
            "mps",
            "The same program in free MPS that any solver reads, minimising minus the welfare",
            Setting::to_portable_mps,
        ),
        form("mps-max", "MPS that maximises by OBJSENSE, which CBC and GLPK do not honour", Setting::to_mps),
    ]
}

/// Writes a setting with ranges in one format.
pub type RangedForm = fn(&RangedSetting) -> Result<String, WriteError>;

/// Their names are also the extensions of their files.
pub fn ranged_forms() -> Vec<Choice<RangedForm>> {
    let form = |name, about, value: RangedForm| Choice { name, about, value };
    vec![
        form("ron", "The native form", |setting| Ok(setting.to_ron())),
        form("json", "The same fields in JSON", |setting| Ok(setting.to_json())),
        form("csv", "A sheet with a column for each agent", RangedSetting::to_wide_csv),
    ]
}
