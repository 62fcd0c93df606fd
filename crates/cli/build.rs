//! On Linux, links HiGHS's C++ library statically where the compiler has a static one.
//!
//! Loading the shared library takes longer than solving a small setting, and every run pays for it. The linker
//! takes a library from the first folder that has it, so a folder with only the static one settles the choice.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

const ARCHIVE: &str = "libstdc++.a";

fn folder_with_archive() -> Option<PathBuf> {
    env::var("TARGET")
        .ok()
        .filter(|target| target.ends_with("linux-gnu") && env::var("HOST").as_ref() == Ok(target))?;
    let compiler = env::var_os("CXX").unwrap_or_else(|| "c++".into());
    let found = Command::new(compiler).arg(format!("-print-file-name={ARCHIVE}")).output().ok()?.stdout;
    let folder = PathBuf::from(env::var_os("OUT_DIR")?);
    fs::copy(String::from_utf8(found).ok()?.trim(), folder.join(ARCHIVE)).ok()?;
    Some(folder)
}

fn main() {
    println!("cargo::rerun-if-env-changed=CXX");
    if let Some(folder) = folder_with_archive() {
        println!("cargo::rustc-link-search=native={}", folder.display());
    }
}
