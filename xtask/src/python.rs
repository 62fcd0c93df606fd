//! The Python package: its wheel, its checks, and the virtual environments under `target/` that they need.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use anyhow::{Context, Result, ensure};

use crate::process::{output, root, run, target_dir, without_own_package};

/// What the checks need besides the package and its extras.
const CHECKERS: [&str; 8] =
    ["dask-jobqueue", "matplotlib", "mypy", "pandas-stubs", "pyarrow", "pytest", "ruff", "typing-extensions"];

fn package() -> PathBuf {
    root().join("crates/python")
}

/// The Python of the virtual environment in `folder`, which is made if need be.
pub fn environment(folder: &Path) -> Result<PathBuf> {
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    if output(&python, &["-m", "pip", "--version"]).is_none() {
        let is_new_enough =
            |name: &&str| output(name, &["-c", "import sys; assert sys.version_info >= (3, 10)"]).is_some();
        let system =
            ["python3", "python"].into_iter().find(is_new_enough).context("this needs Python 3.10 or later")?;
        run(Command::new(system).args(["-m", "venv", "--clear"]).arg(folder))
            .context("cannot make a virtual environment. On Debian, install python3-venv")?;
    }
    Ok(python)
}

/// Installs from PyPI, or from a wheel.
pub fn install(python: &Path, arguments: &[impl AsRef<OsStr>]) -> Result<()> {
    let words: Vec<_> = arguments.iter().map(|argument| argument.as_ref().to_string_lossy()).collect();
    eprintln!("xtask: pip install {}", words.join(" "));
    let pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"];
    run(Command::new(python).args(pip).args(arguments).stdout(io::stderr()))
}

/// Builds the wheel, and returns its path.
pub fn wheel() -> Result<PathBuf> {
    crate::tools::ensure()?;
    let (python, folder) = (environment(&target_dir()?.join("python"))?, target_dir()?.join("wheels"));
    install(&python, &["maturin>=1.9.4,<2"])?;
    if folder.exists() {
        fs::remove_dir_all(&folder).with_context(|| format!("cannot empty {}", folder.display()))?;
    }
    run(Command::new(&python).arg(package().join("gather_licenses.py")))?;
    let mut maturin = without_own_package(Command::new(python.with_file_name("maturin")));
    maturin.args(["build", "--release", "--interpreter"]).arg(&python).arg("--out").arg(&folder);
    run(maturin.current_dir(package()).stdout(io::stderr()))?;
    let mut wheels = fs::read_dir(&folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    ensure!(wheels.len() == 1, "{} should hold one wheel", folder.display());
    Ok(wheels.remove(0))
}

/// A Python that has a new wheel, with its extras.
pub fn with_package() -> Result<PathBuf> {
    let (wheel, python) = (wheel()?, environment(&target_dir()?.join("python"))?);
    // Its version may be that of the one installed.
    install(&python, &[OsStr::new("--force-reinstall"), OsStr::new("--no-deps"), wheel.as_os_str()])?;
    install(&python, &[format!("{}[dask,pandas]", wheel.display())])?;
    Ok(python)
}

/// Formats, lints and type-checks all Python in the workspace, and runs the package's tests on its wheel.
pub fn test(arguments: &[OsString]) -> Result<()> {
    let python = with_package()?;
    install(&python, &CHECKERS)?;
    let module = |name: &str| {
        let mut command = Command::new(&python);
        command.args(["-B", "-m", name]).current_dir(package());
        command
    };
    let scripts = root().join("xtask/bench");
    run(module("ruff").args(["format", "--check", "."]).arg(&scripts))?;
    run(module("ruff").args(["check", "."]).arg(&scripts))?;
    run(&mut module("mypy"))?;
    run(module("pytest").args(arguments))
}
