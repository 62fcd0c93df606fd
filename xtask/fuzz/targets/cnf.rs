#![no_main]

use concessions_fuzz::{accepted, parsed};
use concessions_reductions::{Cnf, Theorem1, Theorem2};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(formula) = parsed::<Cnf>(bytes) {
        Theorem1::new(&formula);
        accepted(Theorem2::new(&formula));
    }
});
