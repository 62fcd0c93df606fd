#![no_main]

use concessions_reductions::{Knapsack, Theorem6};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(knapsack) = concessions_fuzz::parsed::<Knapsack>(bytes) {
        Theorem6::new(&knapsack, bytes.len() % 4);
    }
});
