//! The benchmark's cases, and the set-up for the Python driver in `xtask/bench` that races them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};
use concessions_reductions::generate::Family;
use xtask::process::{cargo, output, root, run, target_dir};
use xtask::python;

/// The family, the number of agents, the size and the seed.
const CASES: [(Family, usize, usize, u64); 20] = [
    (Family::Treaty, 40, 10, 1),
    (Family::Treaty, 80, 10, 1),
    (Family::Bargaining, 10, 150, 1),
    (Family::Bargaining, 20, 200, 1),
    (Family::Donors, 40, 15, 1),
    (Family::Budgets, 6, 80, 1),
    (Family::Farms, 200, 4, 1),
    (Family::Farms, 1000, 4, 1),
    (Family::Dominoes, 20_000, 2, 1),
    (Family::ConcaveTreaty, 100, 20, 1),
    (Family::ConcaveFarms, 5000, 8, 1),
    (Family::FixedCosts, 40, 6, 1),
    (Family::SidePayments, 40, 10, 1),
    (Family::SidePayments, 80, 10, 1),
    (Family::Appeals, 40, 10, 1),
    (Family::Appeals, 100, 10, 1),
    (Family::Talks, 10, 50, 1),
    (Family::Talks, 20, 100, 1),
    (Family::SmoothTreaty, 50, 10, 1),
    (Family::SmoothTreaty, 300, 10, 1),
];

/// The peers' names on PyPI, where Ipopt is part of CasADi, and what they are given their matrices in.
const PEERS: [&str; 7] = ["highspy", "pyscipopt", "ortools", "clarabel", "casadi", "scipy", "numpy"];
/// The scripts that race on cases of their own.
const SCRIPTS: [&str; 5] = ["families", "models", "ranges", "negotiation", "incentives"];
/// The script that times the Python package.
const PYTHON: &str = "cluster";

/// Races the cases whose names hold `filter`, and prints the table.
pub fn race(filter: &str) -> Result<()> {
    let named = CASES.map(|case @ (family, agents, size, _)| (format!("{family}-{agents}x{size}"), case));
    let names: Vec<_> = named.iter().map(|(name, _)| name.as_str()).chain(SCRIPTS).chain([PYTHON]).collect();
    ensure!(names.iter().any(|name| name.contains(filter)), "no case matches. The cases are {}", names.join(", "));
    ensure!(cfg!(unix), "the benchmark measures memory in a way that needs Linux or macOS");

    xtask::tools::ensure()?;
    run(cargo("build").args(["--release", "--bin", "concessions"]))?;
    let target = target_dir()?;
    let folder = target.join("bench");
    fs::create_dir_all(&folder)?;

    let python = python_with_peers(&folder.join("venv"))?;
    let binary = target.join(format!("release/concessions{}", env::consts::EXE_SUFFIX));
    let script = |name: &str, files: &[PathBuf]| {
        let path = root().join(format!("xtask/bench/{name}.py"));
        run(Command::new(&python).arg("-B").arg(path).arg(&binary).args(files))
    };
    let mut files = Vec::new();
    for (name, (family, agents, size, seed)) in named.iter().filter(|(name, _)| name.contains(filter)) {
        let file = folder.join(format!("{name}.json"));
        fs::write(&file, family.generate(*agents, *size, *seed)?.to_json())?;
        files.push(file);
    }
    if !files.is_empty() {
        script("race", &files)?;
        script("proofs", &files)?;
    }
    SCRIPTS.into_iter().filter(|name| name.contains(filter)).try_for_each(|name| script(name, &[]))?;
    if PYTHON.contains(filter) {
        run(Command::new(python::with_package()?).arg("-B").arg(root().join(format!("xtask/bench/{PYTHON}.py"))))?;
    }
    Ok(())
}

/// A Python with as many of the peers as can be had.
fn python_with_peers(venv: &Path) -> Result<PathBuf> {
    let python = python::environment(venv)?;
    for peer in PEERS.into_iter().filter(|peer| output(&python, &["-c", &format!("import {peer}")]).is_none()) {
        if python::install(&python, &[peer]).is_err() {
            eprintln!("xtask: {peer} cannot be had, and is skipped");
        }
    }
    Ok(python)
}
