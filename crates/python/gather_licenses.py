"""Writes `licenses/`, which goes into the wheel: our licences, and those of all code that the wheel is compiled from.

`cargo xtask wheel` runs it. The files are kept in the repository, so that a build by pip alone has them too.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).resolve().parent
FOLDER = PACKAGE / "licenses"
OURS = ("LICENSE-APACHE", "LICENSE-MIT")
IS_LICENSE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice|third.party", re.IGNORECASE)
OPENING = """\
The wheel of concessions is compiled from the Rust crates below, from the C and C++ code that they hold, such as HiGHS
and mimalloc, and from Rust's standard library (MIT OR Apache-2.0, copyright The Rust Project Contributors). Some crates
are used on some systems only. Where a crate offers a choice of licences and MIT is one, only that is given.
"""

Crate = dict[str, Any]


def cargo(*arguments: str) -> str:
    command = [os.environ.get("CARGO", "cargo"), *arguments, "--locked", "--features", "python"]
    return subprocess.run(command, cwd=PACKAGE, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def crates() -> list[Crate]:
    """Others' crates that are linked in, on any system. Macros and build scripts leave no code of their own."""
    tree = cargo("tree", "--edges", "normal,no-proc-macro", "--target", "all", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    known = json.loads(cargo("metadata", "--format-version", "1"))["packages"]
    used = [crate for crate in known if crate["source"] and (crate["name"], f"v{crate['version']}") in linked]
    return sorted(used, key=lambda crate: (crate["name"], crate["version"]))


def texts(crate: Crate) -> dict[str, str]:
    """The crate's licence files, by their paths in it."""
    root = Path(crate["manifest_path"]).parent
    # A crate that binds a native library may hold its source, with licences of its own.
    candidates = root.rglob("*") if crate["name"].endswith("-sys") else [*root.glob("*"), *root.glob("LICENSES/*")]
    files = [file for file in candidates if file.is_file() and IS_LICENSE.search(file.relative_to(root).as_posix())]
    is_mit_a_choice = "MIT" in re.split(r" OR |/", crate["license"] or "") and " AND " not in crate["license"]
    if is_mit_a_choice and any("MIT" in file.name.upper() for file in files):
        files = [file for file in files if file.parent != root or "APACHE" not in file.name.upper()]
    found = {file.relative_to(root).as_posix(): file.read_text(encoding="utf-8", errors="replace") for file in files}
    return dict(sorted(found.items()))


def notices() -> str:
    """A list of the crates, and then each text once, below the names of the files that have it."""
    listed: list[str] = []
    holders: dict[str, list[str]] = {}
    for crate in crates():
        listed.append(f"{crate['name']}: {crate['license']}")
        found = texts(crate)
        if not found:
            authors = ", ".join(crate["authors"]) or "its authors"
            listed[-1] += f". It ships no licence file. Copyright {authors}; see {crate['repository']}"
        for path, text in found.items():
            tidy = "\n".join(line.rstrip() for line in text.strip("\n").splitlines())
            holders.setdefault(tidy, []).append(f"{crate['name']}/{path}")
    rule = "=" * 80
    sections = ["\n".join([rule, *dict.fromkeys(files), rule, "", text, ""]) for text, files in holders.items()]
    return "\n".join([OPENING, *dict.fromkeys(listed), "", *sections])


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    for name in OURS:
        shutil.copyfile(PACKAGE.parents[1] / name, FOLDER / name)
    path, text = FOLDER / "THIRD-PARTY.txt", notices().encode()
    if not path.exists() or path.read_bytes() != text:
        path.write_bytes(text)
        print(f"{path} has changed with the dependencies: commit it", file=sys.stderr)


if __name__ == "__main__":
    main()
