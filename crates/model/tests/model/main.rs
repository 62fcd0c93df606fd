//! The model through its public interface.

#![allow(clippy::disallowed_methods, reason = "a test knows which kinds of term its settings have")]

mod answers;
mod classes;
mod equilibria;
mod exports;
mod files;
mod flat;
#[cfg(feature = "import")]
mod import;
mod irrational;
mod long_numbers;
mod numbers;
mod outcomes;
mod parsers;
mod random;
mod slips;
mod spreadsheets;
mod systems;
mod talks;
mod version_2;
mod version_3;
mod wide;
#[cfg(feature = "workbooks")]
mod workbooks;

use std::sync::{Arc, Mutex};

use concessions_model::{Rational, ReadError, ReadOptions, Setting};
use seeds::seeded;

const RIVER: &str = r#"Setting(
    version: 1,
    name: "A mill and a farm", // the title is optional
    agents: [
        (
            name: "Mill",
            controls: [(name: "filters", max: 3)],
            utility: {
                "filters": Steps([(2, -100), (1, -40)]),
                "track": Linear([(10, 55.5), (20, "200/3")]),
            },
        ),
        (
            name: "Farm",
            controls: [(name: "track", max: 20)],
            utility: { "filters": Steps([(0, 0), (1, 90), (2, 160)]), "track": Quadratic(0, -0.25) },
        ),
    ],
)"#;

/// A sheet in the long layout, for tests to spoil.
const VALLEY: &str = "\
agent,variable,owner,amount,utility
Mill,new filters,Mill,1,-40
Mill,new filters,Mill,2,-100
Mill,track,Farm,1,55
Farm,new filters,Mill,1,90
Farm,new filters,Mill,2,160
Farm,track,Farm,1,-60
Anglers,new filters,Mill,1,12
Anglers,new filters,Mill,2,31
Anglers,track,Farm,1,-3
";

fn river() -> Setting {
    Setting::from_ron(RIVER).unwrap()
}

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Setting, ReadError> {
    Setting::read(bytes.as_ref(), &ReadOptions::default())
}

fn notes(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let notes = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&notes);
    let options = ReadOptions::default().with_notes(move |note| sink.lock().unwrap().push(note.to_owned()));
    Setting::read(bytes.as_ref(), &options).unwrap();
    notes.lock().unwrap().clone()
}

/// The message for a file that must be refused.
fn refusal(bytes: impl AsRef<[u8]>) -> String {
    read(bytes).unwrap_err().to_string()
}
