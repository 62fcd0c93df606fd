#![no_main]

use concessions_fuzz::{accepted, exercise};

libfuzzer_sys::fuzz_target!(|text: &str| {
    accepted(concessions_model::Setting::from_json(text)).inspect(exercise);
});
