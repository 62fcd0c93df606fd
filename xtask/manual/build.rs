//! Declares a module for each page of the manual, with the page as its documentation.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn pages(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| pages(&entry.expect("the folder is readable").path())).collect(),
        Err(_) => path.extension().filter(|&ending| ending == "md").map(|_| path.to_owned()).into_iter().collect(),
    }
}

fn main() {
    let root = Path::new(&env::var_os("CARGO_MANIFEST_DIR").expect("Cargo sets it")).join("../..");
    let mut modules = String::new();
    for place in ["README.md", "docs"].map(|place| root.join(place)) {
        println!("cargo::rerun-if-changed={}", place.display());
        for page in pages(&place) {
            let name = page.strip_prefix(&root).expect("pages lie under the root").to_string_lossy();
            let name = name.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            modules += &format!("#[doc = include_str!({page:?})]\nmod {name} {{}}\n");
        }
    }
    let out = Path::new(&env::var_os("OUT_DIR").expect("Cargo sets it")).join("pages.rs");
    fs::write(out, modules).expect("the build folder is writable");
}
