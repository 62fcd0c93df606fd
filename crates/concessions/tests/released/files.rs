//! Settings, answers and proofs that a release wrote: each opens whole, and each proof verifies.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use concessions::model::{BaselineKind, ReadOptions};
use concessions::{Answer, Setting, proof};
use serde_json::Value;

/// The folders of the releases. A test's expected counts come in this order.
pub const RELEASES: [&str; 2] = ["v1", "v2"];

/// The entries of `folder` whose names hold `part`, in order.
fn entries(folder: &Path, part: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|path| path.file_name().unwrap().to_string_lossy().contains(part)).collect();
    paths.sort();
    paths
}

/// Every file of `release` whose name holds `part`, with the setting of its folder.
pub fn released(release: &str, part: &str) -> Vec<(PathBuf, Setting)> {
    let folders = entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(release), "");
    let files = folders.iter().flat_map(|folder| entries(folder, part));
    files.map(|file| (file.clone(), setting(&entries(file.parent().unwrap(), "setting.")[0]))).collect()
}

fn setting(path: &Path) -> Setting {
    let setting = Setting::read(&fs::read(path).unwrap(), &ReadOptions::default());
    setting.unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub fn answer(setting: &Setting, path: &Path) -> Answer {
    let answer = Answer::from_json(setting, &fs::read_to_string(path).unwrap());
    answer.unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// Asserts that `now` has all that was `released`, but for statistics. It may have more fields.
fn assert_keeps(now: &Value, released: &Value, place: &str) {
    match (now, released) {
        (Value::Object(_), Value::Object(fields)) => {
            for (name, field) in fields.iter().filter(|(name, _)| *name != "stats") {
                assert!(now.get(name).is_some(), "{place} has lost {name}");
                assert_keeps(&now[name], field, &format!("{place}, {name}"));
            }
        }
        (Value::Array(now), Value::Array(items)) if now.len() == items.len() => {
            now.iter().zip(items).for_each(|(now, item)| assert_keeps(now, item, place));
        }
        _ => assert_eq!(now, released, "{place}"),
    }
}

#[test]
fn every_setting_opens_whole() {
    for (release, count) in RELEASES.into_iter().zip([45, 135]) {
        let files = released(release, "setting.");
        assert_eq!(files.len(), count);
        for (path, first) in files {
            let setting = setting(&path);
            let mut read = json(&setting.to_json());
            let written = fs::read_to_string(path.with_file_name("setting.json")).unwrap_or_else(|_| first.to_json());
            let written = json(&written);
            // CSV has no title.
            if let Some(title) = written.get("name").filter(|_| path.extension().unwrap() == "csv") {
                read["name"] = title.clone();
            }
            assert_eq!(read, written, "{}", path.display());
            assert_eq!(setting.baseline(), first.baseline(), "{}", path.display());
        }
    }
}

/// The file says only `Equilibrium`, and there may be several. Each answer states the one that its release found.
#[test]
fn every_equilibrium_stays_where_it_was() {
    let mut folders = BTreeSet::new();
    for (path, setting) in RELEASES.into_iter().flat_map(|release| released(release, ".answer.json")) {
        if setting.baseline_kind() == BaselineKind::Equilibrium {
            let now = serde_json::to_string(&setting.baseline().unwrap().by_name(&setting)).unwrap();
            let written = json(&fs::read_to_string(&path).unwrap());
            assert_eq!(json(&now), written["baseline"]["outcome"], "{}", path.display());
            folders.insert(path.parent().unwrap().to_owned());
        }
    }
    assert_eq!(folders.len(), 9);
}

#[test]
fn every_answer_opens_whole() {
    // What each release added.
    let new_goals = ["feasible maximal welfare", "kalai-smorodinsky leximin nash"];
    let new_fields = [
        "at_least bound direction duals from goal method objective outcome \
         stats status upper utilities version weights welfare",
        "alternatives baseline enclosed gains greatest_gains proven reason then totals",
    ];
    let up_to = |added: [&str; 2], release: usize| -> BTreeSet<String> {
        added[..=release].iter().flat_map(|words| words.split(' ')).map(String::from).collect()
    };
    for (number, release) in RELEASES.into_iter().enumerate() {
        let (mut goals, mut fields, mut statuses) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        for (path, setting) in released(release, ".answer.json") {
            let answer = answer(&setting, &path);
            let written = json(&fs::read_to_string(&path).unwrap());
            assert_keeps(&json(&answer.to_json(&setting)), &written, &path.to_string_lossy());
            goals.insert(answer.goal.name().to_owned());
            fields.extend(written.as_object().unwrap().keys().cloned());
            statuses.insert(answer.verdict.status());
        }
        assert_eq!(goals, up_to(new_goals, number), "{release}");
        assert_eq!(fields, up_to(new_fields, number), "{release}");
        let all = ["found", "maximal", "none", "optimal", "stopped", "unattained", "unbounded", "within_gap"];
        assert_eq!(statuses, all.into(), "{release}");
    }
}

#[test]
fn every_proof_verifies() {
    for (release, letters) in RELEASES.into_iter().zip(["Bbcdefglrsuw", "BNTabcdefghklmnoprstuwx"]) {
        let mut steps = BTreeSet::new();
        for (path, setting) in released(release, ".proof") {
            let text = fs::read_to_string(&path).unwrap();
            let answer = answer(&setting, &path.with_extension("answer.json"));
            let checked = proof::check(&setting, &answer, text.as_bytes());
            checked.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
            steps.extend(text.lines().filter_map(|line| line.split(' ').next()?.parse::<char>().ok()));
        }
        assert_eq!(String::from_iter(steps), letters);
    }
}

#[test]
fn all_duals_verify() {
    for (release, count) in RELEASES.into_iter().zip([4, 2]) {
        let mut checked = 0;
        for (path, setting) in released(release, ".answer.json") {
            let answer = answer(&setting, &path);
            // With totals, duals do not prove an answer by themselves.
            if answer.duals.is_some() && setting.classify().piecewise_linear().is_ok() && setting.totals().len() == 0 {
                proof::check_duals(&setting, &answer).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
                checked += 1;
            }
        }
        assert_eq!(checked, count, "{release}");
    }
}
