//! Finding what HiGHS needs to build, and installing what is missing.

use std::env;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use crate::process::{output, run};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Tool {
    Cmake,
    Compiler,
    Libclang,
}

impl Tool {
    fn name(self) -> &'static str {
        match self {
            Self::Cmake => "cmake",
            Self::Compiler => "a C++ compiler with make",
            Self::Libclang => "libclang",
        }
    }

    fn is_present(self) -> bool {
        match self {
            Self::Cmake => env::var_os("CMAKE").is_some() || works("cmake"),
            // On Windows, Rust itself needs the C++ build tools.
            Self::Compiler if cfg!(windows) => true,
            Self::Compiler => {
                let make = env::var_os("CMAKE_GENERATOR").is_some() || on_path("make");
                make && (env::var_os("CXX").is_some() || works("c++"))
            }
            Self::Libclang => env::var_os("LIBCLANG_PATH").is_some() || library_folders().iter().any(has_libclang),
        }
    }
}

fn missing() -> Vec<Tool> {
    [Tool::Cmake, Tool::Compiler, Tool::Libclang].into_iter().filter(|tool| !tool.is_present()).collect()
}

fn works(program: &str) -> bool {
    output(program, &["--version"]).is_some()
}

fn on_path(program: &str) -> bool {
    let file = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|folder| folder.join(&file).exists())
}

/// The places where bindgen looks for libclang.
fn library_folders() -> Vec<PathBuf> {
    let mut folders = Vec::from(["/usr/lib", "/usr/lib64", "/usr/local/lib", "/usr/local"].map(PathBuf::from));
    let inner = folders.iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
    folders.extend(inner.flat_map(|entry| [entry.path(), entry.path().join("lib")]).collect::<Vec<_>>());
    folders.extend(output("llvm-config", &["--libdir"]).map(PathBuf::from));
    if let Some(xcode) = output("xcode-select", &["--print-path"]) {
        folders.extend(["usr/lib", "Toolchains/XcodeDefault.xctoolchain/usr/lib"].map(|l| Path::new(&xcode).join(l)));
    }
    folders.push(r"C:\Program Files\LLVM\bin".into());
    folders
}

/// Only the name without a version counts, as it comes with the headers that bindgen needs too.
fn has_libclang(folder: impl AsRef<Path>) -> bool {
    folder.as_ref().join(format!("libclang{}", env::consts::DLL_SUFFIX)).exists()
}

struct PackageManager {
    /// The command that must come first on a new machine.
    refresh: Option<&'static str>,
    install: &'static str,
    /// The packages for each [`Tool`], in order.
    packages: [&'static str; 3],
    needs_root: bool,
}

const fn system(install: &'static str, packages: [&'static str; 3]) -> PackageManager {
    PackageManager { refresh: None, install, packages, needs_root: true }
}

const MANAGERS: [PackageManager; 7] = [
    PackageManager {
        refresh: Some("apt-get update"),
        ..system("apt-get install -y", ["cmake", "g++ make", "libclang-dev"])
    },
    system("dnf install -y", ["cmake", "gcc-c++ make", "clang-devel"]),
    system("zypper --non-interactive install", ["cmake", "gcc-c++ make", "clang-devel"]),
    system("pacman -S --needed --noconfirm", ["cmake", "gcc make", "clang"]),
    system("apk add", ["cmake", "g++ make", "clang-dev"]),
    PackageManager { needs_root: false, ..system("brew install", ["cmake", "gcc make", "llvm"]) },
    PackageManager { needs_root: false, ..system("winget install", ["Kitware.CMake", "", "LLVM.LLVM"]) },
];

impl PackageManager {
    fn is_present(&self) -> bool {
        self.install.split(' ').next().is_some_and(on_path)
    }

    fn commands(&self, tools: &[Tool], sudo: bool) -> Vec<String> {
        let packages: Vec<_> = tools.iter().map(|&tool| self.packages[tool as usize]).collect();
        let install = format!("{} {}", self.install, packages.join(" "));
        let prefix = if sudo { "sudo " } else { "" };
        self.refresh.into_iter().chain([install.as_str()]).map(|command| format!("{prefix}{command}")).collect()
    }
}

fn names(tools: &[Tool]) -> String {
    tools.iter().map(|tool| tool.name()).collect::<Vec<_>>().join(" and ")
}

/// Makes sure that HiGHS can be built, or says what to run so that it can.
pub fn ensure() -> Result<()> {
    let tools = missing();
    if tools.is_empty() {
        return Ok(());
    }
    let needed = format!("building HiGHS needs {}", names(&tools));
    let Some(manager) = MANAGERS.iter().find(|manager| manager.is_present()) else {
        if cfg!(target_os = "macos") {
            bail!("{needed}. Install Homebrew (https://brew.sh), then run:\n\n    brew install cmake");
        }
        bail!("{needed}. Use your system's package manager, or set CMAKE, CXX and LIBCLANG_PATH");
    };
    let sudo = manager.needs_root && output("id", &["-u"]).as_deref() != Some("0");
    let commands = manager.commands(&tools, sudo);
    let advice = format!("{needed}. Run this, and then try again:\n\n    {}\n", commands.join(" && "));
    let can_sudo = || on_path("sudo") && (io::stdin().is_terminal() || output("sudo", &["-n", "true"]).is_some());
    if env::var_os("CONCESSIONS_NO_INSTALL").is_some_and(|value| !value.is_empty()) || (sudo && !can_sudo()) {
        bail!(advice);
    }

    eprintln!("xtask: {needed}, so it is running: {}", commands.join(" && "));
    let mut last = Ok(());
    for command in &commands {
        // One broken source makes a refresh fail, though the packages may well be there.
        let words: Vec<_> = command.split_whitespace().collect();
        last =
            run(Command::new(words[0]).args(&words[1..]).env("DEBIAN_FRONTEND", "noninteractive").stdout(io::stderr()));
    }
    last.context(advice)?;
    let still = missing();
    ensure!(
        still.is_empty(),
        "cannot find {} yet. Open a new terminal, or set CMAKE, CXX and LIBCLANG_PATH",
        names(&still)
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_debian_machine_refreshes_its_lists_first() {
        assert_eq!(
            MANAGERS[0].commands(&[Tool::Cmake, Tool::Libclang], true),
            ["sudo apt-get update", "sudo apt-get install -y cmake libclang-dev"]
        );
    }

    #[test]
    fn only_what_is_missing_is_installed() {
        assert_eq!(MANAGERS[1].commands(&[Tool::Compiler], false), ["dnf install -y gcc-c++ make"]);
    }
}
