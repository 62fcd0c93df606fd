//! The model through its public interface.

mod answers;
mod classes;
mod files;
mod numbers;
mod outcomes;
mod spreadsheets;

use concessions_model::{Rational, Setting};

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

fn river() -> Setting {
    Setting::from_ron(RIVER).unwrap()
}

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

/// A property test's configuration, with a fixed seed.
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
