//! Cargo refuses a dependency that names a feature which is gone, so every feature that was released stays.

use std::fs;
use std::path::Path;

/// A crate's folder, its features, and those among them that are on by default.
const RELEASED: &[(&str, &[&str], &[&str])] = &[
    ("cli", &["highs"], &["highs"]),
    ("concessions", &["highs"], &["highs"]),
    ("exact", &["lp"], &["lp"]),
    ("lp", &["highs"], &["highs"]),
    ("model", &["import", "workbooks"], &[]),
];

#[test]
fn every_released_feature_is_declared_and_every_default_still_on() {
    for (folder, features, defaults) in RELEASED {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder).join("Cargo.toml");
        let manifest = fs::read_to_string(path).unwrap();
        let section = manifest.split("\n[").find(|section| section.starts_with("features]")).unwrap_or_default();
        let enabled_by = |feature: &str| section.split_once(&format!("\n{feature} = ["))?.1.split(']').next();
        for feature in *features {
            assert!(enabled_by(feature).is_some(), "{folder} has lost the feature {feature}");
        }
        for feature in *defaults {
            let is_on = enabled_by("default").is_some_and(|list| list.contains(&format!("\"{feature}\"")));
            assert!(is_on, "{feature} is no longer a default of {folder}");
        }
    }
}
