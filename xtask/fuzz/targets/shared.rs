//! The checks that several targets make.

#![allow(clippy::disallowed_methods, reason = "a test knows which kinds of term its settings have")]

use std::fmt::Display;
use std::str::FromStr;

use concessions_model::{RangedSetting, ReadOptions, Setting, Shape, decode};

/// The value, or else a check that the message cannot drive a terminal.
pub fn accepted<T>(result: Result<T, impl Display>) -> Option<T> {
    result.map_err(|error| assert!(!error.to_string().contains(char::is_control), "{error}")).ok()
}

/// Decodes and parses, as the command line does.
pub fn parsed<T: FromStr<Err: Display>>(bytes: &[u8]) -> Option<T> {
    accepted(accepted(decode(bytes, &ReadOptions::default()))?.parse())
}

/// Whatever was read can be classified, written in every form, and read back.
pub fn exercise(setting: &Setting) {
    setting.classify().table_rows();
    assert_eq!(&Setting::from_ron(&setting.to_ron()).unwrap(), setting);
    assert_eq!(&Setting::from_json(&setting.to_json()).unwrap(), setting);
    for sheet in [setting.to_csv(), setting.to_wide_csv()].into_iter().filter_map(accepted) {
        let back = Setting::read(sheet.as_bytes(), &ReadOptions::default()).unwrap();
        let kept = setting.terms().iter().filter(|term| !matches!(term.curve.shape(), Shape::Steps([])));
        assert!(kept.eq(back.terms()));
        assert!(agents(setting).eq(agents(&back)));
        assert!(variables(setting).eq(variables(&back)));
        assert!(setting.limits().eq(back.limits()));
        assert_eq!((setting.unit(), setting.baseline()), (back.unit(), back.baseline()));
        // The first trip leaves out what lists nothing, and a second changes nothing.
        let again = back.to_wide_csv().map(|sheet| Setting::read(sheet.as_bytes(), &ReadOptions::default()).unwrap());
        assert!(accepted(again).is_none_or(|again| again == back));
    }
    for program in [setting.to_lp(), setting.to_mps(), setting.to_portable_mps()].into_iter().filter_map(accepted) {
        assert!(program.lines().all(|line| line.len() < 256 && line.bytes().all(|byte| matches!(byte, b' '..=b'~'))));
    }
}

/// The same for whatever has ranges.
pub fn exercise_ranges(bytes: &[u8], options: &ReadOptions) {
    let Some(ranged) = accepted(RangedSetting::read(bytes, options)) else { return };
    let read = |text: String| RangedSetting::read(text.as_bytes(), &ReadOptions::default()).unwrap();
    if !ranged.ranges().is_empty() {
        assert_eq!(read(ranged.to_ron()), ranged);
        assert_eq!(read(ranged.to_json()), ranged);
        assert!(accepted(ranged.to_wide_csv()).is_none_or(|sheet| read(sheet).ranges() == ranged.ranges()));
    }
}

fn agents(setting: &Setting) -> impl Iterator<Item = impl PartialEq> {
    setting.agents().map(|agent| (setting.agent_name(agent), setting.reserve(agent), setting.has_veto(agent)))
}

fn variables(setting: &Setting) -> impl Iterator<Item = impl PartialEq> {
    setting
        .variables()
        .map(|variable| (setting.variable_name(variable), setting.controller(variable), setting.max(variable)))
}
