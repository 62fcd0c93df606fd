#![no_main]

use concessions_fuzz::{accepted, parsed};
use concessions_reductions::{Theorem5, ThreeSets};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(sets) = parsed::<ThreeSets>(bytes) {
        accepted(Theorem5::new(&sets));
    }
});
