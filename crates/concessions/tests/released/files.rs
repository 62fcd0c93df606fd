//! Settings, answers, explanations and proofs that the first release wrote.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use concessions::model::ReadOptions;
use concessions::{Answer, Options, Setting, proof};
use serde_json::Value;

/// The entries of `folder` whose names hold `part`, in order.
fn entries(folder: &Path, part: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|path| path.file_name().unwrap().to_string_lossy().contains(part)).collect();
    paths.sort();
    paths
}

/// Every file whose name holds `part`, with the setting of its folder.
fn released(part: &str) -> Vec<(PathBuf, Setting)> {
    let folders = entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/v1"), "");
    let files = folders.iter().flat_map(|folder| entries(folder, part));
    files.map(|file| (file.clone(), setting(&entries(file.parent().unwrap(), "setting.")[0]))).collect()
}

fn setting(path: &Path) -> Setting {
    let setting = Setting::read(&fs::read(path).unwrap(), &ReadOptions::default());
    setting.unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn answer(setting: &Setting, path: &Path) -> Answer {
    let answer = Answer::from_json(setting, &fs::read_to_string(path).unwrap());
    answer.unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn json(text: &str) -> Value {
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
    let files = released("setting.");
    assert_eq!(files.len(), 45);
    for (path, first) in files {
        let mut read = json(&setting(&path).to_json());
        let written = fs::read_to_string(path.with_extension("json")).unwrap_or_else(|_| first.to_json());
        let written = json(&written);
        // CSV has no title.
        if let Some(title) = written.get("name").filter(|_| path.ends_with("setting.csv")) {
            read["name"] = title.clone();
        }
        assert_eq!(read, written, "{}", path.display());
    }
}

#[test]
fn every_answer_opens_whole() {
    let mut statuses = BTreeSet::new();
    for (path, setting) in released(".answer.json") {
        let answer = answer(&setting, &path);
        let written = json(&fs::read_to_string(&path).unwrap());
        assert_keeps(&json(&answer.to_json(&setting)), &written, &path.to_string_lossy());
        statuses.insert(answer.verdict.status());
    }
    let all = ["found", "maximal", "none", "optimal", "stopped", "unattained", "unbounded", "within_gap"];
    assert_eq!(statuses, all.into());
}

#[test]
fn every_proof_verifies() {
    let mut steps = BTreeSet::new();
    for (path, setting) in released(".proof") {
        let text = fs::read_to_string(&path).unwrap();
        let answer = answer(&setting, &path.with_extension("answer.json"));
        proof::check(&setting, &answer, text.as_bytes()).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        steps.extend(text.lines().filter_map(|line| line.split(' ').next()?.parse::<char>().ok()));
    }
    assert_eq!(String::from_iter(steps), "Bbcdefglrsuw");
}

#[test]
fn all_duals_verify() {
    let mut checked = 0;
    for (path, setting) in released(".answer.json") {
        let answer = answer(&setting, &path);
        if answer.duals.is_some() && setting.classify().piecewise_linear().is_ok() {
            proof::check_duals(&setting, &answer).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
            checked += 1;
        }
    }
    assert_eq!(checked, 4);
}

/// An explanation is never read back, but scripts read its fields.
#[test]
fn every_explanation_keeps_its_fields_and_figures() {
    let files = released("explanation.json");
    assert_eq!(files.len(), 4);
    for (path, setting) in files {
        let written = json(&fs::read_to_string(&path).unwrap());
        for field in ["best", "maximal"] {
            Answer::from_json(&setting, &written[field].to_string()).unwrap();
        }
        // Without a best deal, the outcome that is shown is a solver's choice.
        if written["best"]["status"] == "optimal" {
            let now = concessions::explain(&setting, &Options::default()).unwrap().to_json(&setting);
            let mut written = written;
            written["best"].as_object_mut().unwrap().retain(|field, _| !["method", "duals"].contains(&&**field));
            assert_keeps(&json(&now), &written, &path.to_string_lossy());
        }
    }
}
