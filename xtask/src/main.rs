//! `cargo xtask`: set-up, fixtures, snapshots and benchmarks. It builds with Rust alone, so it can install
//! what the rest needs.

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::{Context, Result};
use xtask::process::{self, cargo, run};
use xtask::{python, tools};

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  run ARGS...                 Build the release binary and run `concessions ARGS...`
  test [ARGS...]              Run all tests; ARGS go to `cargo test`
  wheel                       Build the Python package into target/wheels
  pytest [ARGS...]            Build that wheel, and lint, type-check and test it; ARGS go to pytest
  regen-fixtures [--check]    Write fixtures/ again, or fail if it has drifted
  snapshots [--update]        Run the snapshot tests, or accept their new output
  soak [COUNT [FIRST_SEED]]   Compare solvers, brute force and proofs on COUNT settings (100000)
  bench [FILTER]              Race other solvers on the cases whose names hold FILTER

Commands that need cmake, a C++ compiler or libclang install them if they are missing.
Set CONCESSIONS_NO_INSTALL=1 to have the command for that printed instead.";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let words: Vec<_> = arguments.iter().map(|argument| argument.to_string_lossy()).collect();
    let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
    announcement(&words).inspect(|what| eprintln!("xtask: {what}"));
    let done = match words[..] {
        ["run", ..] => run_binary(&arguments[1..]),
        ["test", ..] => test(&arguments[1..]),
        ["wheel"] => python::wheel().map(|wheel| println!("{}", wheel.display())),
        ["pytest", ..] => python::test(&arguments[1..]),
        ["regen-fixtures"] | ["regen-fixtures", "--check"] | ["bench"] => on_cases(&arguments),
        ["snapshots"] => snapshots("no"),
        ["snapshots", "--update"] => snapshots("always"),
        ["soak"] => soak("100000", "0"),
        ["soak", count] => soak(count, "0"),
        ["soak", count, first] => soak(count, first),
        ["bench", filter] if !filter.starts_with('-') => on_cases(&arguments),
        ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    process::exit_code(done)
}

/// What a command is about to do, and how long that takes on two cores, unless it will be quick.
fn announcement(words: &[&str]) -> Option<&'static str> {
    let is_built = || process::target_dir().is_ok_and(|target| target.join("release/concessions.d").exists());
    Some(match words.first().copied()? {
        "run" if !is_built() => "building the binary and HiGHS, which on two cores takes about 5 minutes, once",
        "test" | "snapshots" => "building and running tests, which on two cores takes about 7 minutes at first",
        "wheel" | "pytest" => "building the Python package, which on two cores takes about 5 minutes at first",
        "regen-fixtures" => "making the fixtures, which takes about a minute at first",
        "soak" => "building, which on two cores takes about 5 minutes at first, and then soaking",
        "bench" => "building, installing the peers and racing them, which for all cases takes about half an hour",
        _ => return None,
    })
}

fn on_cases(arguments: &[OsString]) -> Result<()> {
    process::hand_over(
        cargo("run").args(["--quiet", "--package", "xtask", "--bin", "xtask-cases", "--"]).args(arguments),
    )
}

fn run_binary(arguments: &[OsString]) -> Result<()> {
    tools::ensure()?;
    process::hand_over(cargo("run").args(["--release", "--bin", "concessions", "--"]).args(arguments))
}

/// `cargo test` with the whole workspace's features, so that every use of it shares one build of HiGHS.
fn cargo_test() -> Result<std::process::Command> {
    tools::ensure()?;
    let mut command = cargo("test");
    command.arg("--workspace");
    Ok(command)
}

fn test(arguments: &[OsString]) -> Result<()> {
    run(cargo_test()?.args(arguments))
}

/// `update` is insta's name for what to do with new output.
fn snapshots(update: &str) -> Result<()> {
    run(cargo_test()?.args(["--tests", "--no-fail-fast", "snapshot"]).env("INSTA_UPDATE", update))
}

fn soak(count: &str, first: &str) -> Result<()> {
    let [count, first] = [count, first].map(|n| n.parse::<u64>().with_context(|| format!("{n} is not a whole number")));
    let (count, first) = (count?, first?);
    let seeds = format!("{first}..{}", first.saturating_add(count));
    // In release, since that is the code that users run, and an optimiser can have faults of its own.
    let arguments = ["--release", "--no-fail-fast", "--lib", "--test", "solvers", "soak", "--", "--nocapture"];
    run(cargo_test()?.args(arguments).env("CONCESSIONS_SOAK_SEEDS", seeds))
}
