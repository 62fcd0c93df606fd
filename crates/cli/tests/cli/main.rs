//! The binary as a user runs it, from a shell.
#![cfg(unix)]

mod ask;
mod fair;
mod files;
mod handouts;
mod import;
mod incentives;
mod joint;
mod manual;
mod process;
mod released;
mod report;
mod sheets;
mod showing;
mod snapshots;
mod start;
#[cfg(target_os = "linux")]
mod terminal;
mod verify;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, iter};

use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_concessions");

/// Prints a setting that no search finishes.
const TOO_HARD: &str = "concessions generate bargaining --agents 100 --size 1000 --to json";

fn json(text: &str) -> serde_json::Value {
    serde_json::from_str(text).unwrap()
}

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// An empty folder that has `fixtures/`, with the binary on the path.
struct Shell(TempDir);

/// What a script wrote to standard output and then to standard error, and its exit status.
struct Ran {
    out: String,
    err: String,
    status: i32,
}

impl Shell {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        std::os::unix::fs::symlink(repository().join("fixtures"), folder.path().join("fixtures")).unwrap();
        Self(folder)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    fn command(&self, script: &str) -> Command {
        let path = env::var_os("PATH").unwrap_or_default();
        let path = iter::once(Path::new(BINARY).parent().unwrap().to_owned()).chain(env::split_paths(&path));
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(self.0.path()).env("PATH", env::join_paths(path).unwrap());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR").stdin(Stdio::null());
        command
    }

    fn run(&self, script: &str) -> Ran {
        let output = self.command(script).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { out, err, status: output.status.code().unwrap() }
    }

    /// The standard output of a script that must succeed.
    fn ok(&self, script: &str) -> String {
        let ran = self.run(script);
        assert_eq!(ran.status, 0, "{script}\n{}", ran.err);
        ran.out
    }
}
