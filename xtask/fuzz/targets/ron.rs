#![no_main]

use concessions_fuzz::{accepted, exercise, exercise_ranges};
use concessions_model::{Format, ReadOptions, Setting};

libfuzzer_sys::fuzz_target!(|text: &str| {
    accepted(Setting::from_ron(text)).inspect(exercise);
    exercise_ranges(text.as_bytes(), &ReadOptions::default().with_format(Format::Ron));
});
