"""What the wheel holds besides code, and how it is built."""

import os
import subprocess
from importlib import metadata
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture(scope="module")
def licenses():
    files = metadata.distribution("concessions").files
    return {file.name: file.read_text(encoding="utf-8") for file in files if "licenses" in file.parts}


@pytest.mark.parametrize("name", ["LICENSE-APACHE", "LICENSE-MIT"])
def test_it_holds_our_licences(licenses, name):
    assert licenses[name] == (ROOT / name).read_text(encoding="utf-8")


def test_it_holds_the_licence_of_all_code_in_it(licenses):
    notices = licenses["THIRD-PARTY.txt"]
    tree = ["cargo", "tree", "--locked", "--features=python", "--edges=normal,no-proc-macro", "--prefix=none"]
    lines = subprocess.run(tree, cwd=ROOT / "crates/python", check=True, capture_output=True, text=True).stdout
    crates = {line.split()[0] for line in lines.splitlines() if not line.startswith("concessions")}
    assert "pyo3" in crates
    assert [crate for crate in crates if f"\n{crate}: " not in notices] == []
    for native in ["HiGHS/LICENSE.txt", "pdqsort/license.txt", "mimalloc/v2/LICENSE", "Orson Peters"]:
        assert native in notices


@pytest.fixture(scope="module")
def configure(tmp_path_factory):
    """Has the cmake crate configure a project under the workspace's settings, and gives what CMake was told."""
    crate = tmp_path_factory.mktemp("crate")
    manifest = (
        '[package]\nname = "probe"\nedition = "2024"\n[lib]\npath = "lib.rs"\n[build-dependencies]\ncmake = "0.1"\n'
    )
    (crate / "Cargo.toml").write_text(manifest)
    (crate / "lib.rs").touch()
    (crate / "build.rs").write_text('fn main() { cmake::Config::new(".").build_target("all").build(); }')
    names = ["CMAKE_CXX_COMPILER", "CMAKE_SYSTEM_PROCESSOR", "CMAKE_PROJECT_HIGHS_INCLUDE", "USERS_OWN"]
    writes = "".join(f'file(WRITE "${{CMAKE_SOURCE_DIR}}/{name}" "${{{name}}}")\n' for name in names)
    (crate / "CMakeLists.txt").write_text(f"cmake_minimum_required(VERSION 3.15)\nproject(probe NONE)\n{writes}")

    def run(*flags, **variables):
        inherited = {name: value for name, value in os.environ.items() if "CMAKE_TOOLCHAIN_FILE" not in name}
        command = ["cargo", "check", "--offline", "--target-dir=target", f"--config={ROOT}/.cargo/config.toml", *flags]
        for name in names:
            (crate / name).unlink(missing_ok=True)
        # The build script runs even where Rust's library for the target is missing, and the check then fails.
        done = subprocess.run(
            command, cwd=crate, env=inherited | variables, check=False, capture_output=True, text=True
        )
        assert (crate / names[0]).exists(), done.stderr
        return {name: (crate / name).read_text() for name in names}

    return run


def test_a_cross_build_uses_the_targets_compiler(configure):
    told = configure("--target=riscv64gc-unknown-linux-gnu", TARGET_CXX="riscv-c++")
    assert (told["CMAKE_CXX_COMPILER"], told["CMAKE_SYSTEM_PROCESSOR"]) == ("riscv-c++", "riscv64")


def test_a_native_build_has_our_hook_and_the_users_toolchain(configure, tmp_path):
    toolchain = tmp_path / "toolchain.cmake"
    toolchain.write_text("set(USERS_OWN yes)\n")
    told = configure(CMAKE_TOOLCHAIN_FILE=str(toolchain))
    assert told["USERS_OWN"] == "yes"
    assert told["CMAKE_PROJECT_HIGHS_INCLUDE"].endswith("highs-once.cmake")
