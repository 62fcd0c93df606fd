//! What the property tests of all crates share: seeds, settings, and one variable that scales them.

mod dice;
mod joint;
pub mod world;

use std::cell::RefCell;
use std::ops::Mul;
use std::sync::atomic::{AtomicU64, Ordering};

use concessions_model::Stop;
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub use dice::Dice;
pub use joint::joint_setting;

/// A number of `cases`, times `CONCESSIONS_TEST_SCALE` if that is set.
pub fn scaled<N: Mul<Output = N> + From<u16>>(cases: N) -> N {
    let scale = std::env::var("CONCESSIONS_TEST_SCALE");
    cases
        * N::from(scale.map_or(1, |scale| scale.parse().expect("CONCESSIONS_TEST_SCALE is a whole number below 65536")))
}

/// The configuration of a property test, with a fixed seed and [`scaled`] cases.
pub fn seeded(cases: u32) -> Config {
    let usual = Config::default();
    let (cases, max_global_rejects) = (scaled(cases), scaled(usual.max_global_rejects));
    Config { cases, max_global_rejects, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..usual }
}

/// Runs `check`, which fails by panicking, on the cases of `config`.
pub fn run<S: Strategy>(config: Config, values: S, check: impl FnMut(S::Value)) {
    let check = RefCell::new(check);
    let result = TestRunner::new(config).run(&values, |value| {
        check.borrow_mut()(value);
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

/// Runs `check` on [`scaled`] `cases`, and shrinks a failure.
pub fn for_each<S: Strategy>(cases: u32, values: S, check: impl FnMut(S::Value)) {
    run(seeded(cases), values, check);
}

/// A stop that comes due once it has been polled this often, whatever the time.
pub fn after_polls(polls: u64) -> Stop {
    let count = AtomicU64::new(0);
    Stop::default().when(move || count.fetch_add(1, Ordering::Relaxed) >= polls)
}
