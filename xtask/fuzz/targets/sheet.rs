#![no_main]

use concessions_fuzz::{accepted, exercise, exercise_ranges};
use concessions_model::{DecimalMark, Format, ReadOptions, Setting};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = ReadOptions::default().with_notes(|note| assert!(!note.contains(char::is_control)));
    let options = match bytes.len() % 8 {
        0 => options.with_format(Format::Csv).with_decimal(DecimalMark::Comma),
        1 => options.with_encoding("shift_jis".parse().unwrap()),
        _ => options,
    };
    accepted(Setting::read(bytes, &options)).inspect(exercise);
    exercise_ranges(bytes, &options);
});
