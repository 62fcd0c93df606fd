//! The crate's modules import each other in one direction only.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

fn source(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| source(&entry.unwrap().path())).collect(),
        Err(_) => fs::read_to_string(path).unwrap(),
    }
}

/// The modules that `use crate::` lines name.
fn imports(source: &str) -> BTreeSet<String> {
    let paths = source.lines().filter_map(|line| line.strip_prefix("use crate::"));
    let names = paths.flat_map(|path| match path.strip_prefix('{') {
        Some(list) => list.split(',').collect(),
        None => vec![path],
    });
    names.map(|name| name.trim().chars().take_while(|&c| c == '_' || c.is_alphabetic()).collect()).collect()
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let mut modules = BTreeMap::new();
    for path in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap().map(|entry| entry.unwrap().path()) {
        modules.insert(path.file_stem().unwrap().to_string_lossy().into_owned(), imports(&source(&path)));
    }
    assert!(modules["strategy"].contains("tree") && modules["tree"].contains("search"));
    let is_lowest = |modules: &BTreeMap<String, BTreeSet<String>>, name: &String| {
        modules[name].iter().all(|other| other == name || !modules.contains_key(other))
    };
    while let Some(lowest) = modules.keys().find(|name| is_lowest(&modules, name)).cloned() {
        modules.remove(&lowest);
    }
    assert!(modules.is_empty(), "a circle runs through some of {:?}", modules.keys());
}
