//! No files import each other in a circle, so each crate can be read from the bottom up.

use std::collections::BTreeSet;
use std::path::Path;

use crate::imports::dependencies;
use crate::source::{File, crates, module_of, tokens};

/// Each file that lies on a circle, with the files that it imports and that lead back to it.
fn circles(files: &[File]) -> Vec<String> {
    let dependencies = dependencies(files);
    let reached_from = |start: usize| {
        let (mut reached, mut open) = (BTreeSet::new(), vec![start]);
        while let Some(file) = open.pop() {
            open.extend(dependencies[file].iter().filter(|&&next| reached.insert(next)));
        }
        reached
    };
    let reached: Vec<_> = (0..files.len()).map(reached_from).collect();
    let describe = |file: usize| {
        let back = dependencies[file].iter().filter(|&&other| reached[other].contains(&file));
        let back: Vec<_> = back.map(|&other| format!("crate::{}", files[other].module.join("::"))).collect();
        (!back.is_empty()).then(|| format!("{} imports {}", files[file].path.display(), back.join(", ")))
    };
    (0..files.len()).filter_map(describe).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let found: Vec<_> = crates().iter().flat_map(|files| circles(files)).collect();
    assert!(found.is_empty(), "\n{}", found.join("\n"));
}

#[test]
fn a_circle_is_found_through_reexports_and_paths() {
    let count = |parent: &str, child: &str| {
        let sources = [
            ("lib.rs", "mod a; mod b; pub use b::B;"),
            ("a/mod.rs", parent),
            ("a/child.rs", child),
            ("b.rs", "use crate::a::{self, A}; pub struct B(A);"),
        ];
        let file = |(path, text): (&str, &str)| File {
            path: path.into(),
            module: module_of(Path::new(path)),
            tokens: tokens(text),
        };
        circles(&sources.map(file)).len()
    };
    assert_eq!(count("mod child; pub use child::A;", "pub struct A;"), 0);
    assert_eq!(count("mod child; pub use child::A;", "use crate::B; pub struct A(B);"), 2);
    assert_eq!(count("mod child; pub use child::A;", "pub struct A(crate::b::B);"), 2);
    assert_eq!(count("mod child; pub use child::A; struct C;", "pub struct A(super::C);"), 0);
    assert_eq!(count("mod child; pub use child::A; struct C(A);", "pub struct A(super::C);"), 2);
    assert_eq!(count("mod child; pub struct A(child::D);", "use crate::{B}; pub struct D(B);"), 3);
}
