#![no_main]

use concessions_fuzz::{accepted, exercise};
use concessions_model::{ReadOptions, Setting};

/// A form feed, which no format holds, separates the files.
const SEPARATOR: u8 = 0x0c;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = ReadOptions::default().with_notes(|note| assert!(!note.contains(char::is_control)));
    let files = bytes.split(|&byte| byte == SEPARATOR).enumerate();
    let files = files.map(|(number, bytes)| (format!("party{number}.xml"), bytes));
    if let Some(setting) = accepted(Setting::import(files, &options)) {
        assert!(setting.version() >= 2);
        exercise(&setting);
    }
});
