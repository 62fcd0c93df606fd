"""`proofs.py BINARY FILE[:GOAL]...`: time `solve` without and with a proof, and its check, and print Markdown.

docs/benchmarks.md gives the method. It fails if a proof is refused, or if the two values differ.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from race import LIMIT
from timing import run, timed

RUNS = 5


def row(binary: str, case: str, folder: Path) -> str:
    path, _, goal = case.partition(":")
    solve = [binary, "solve", path, "--json", "--goal", goal or "welfare"]
    answer, proof = folder / "answer.json", folder / "proof"
    times = []
    if subprocess.run([*solve, "--time-limit", str(LIMIT)], check=False, stdout=subprocess.DEVNULL).returncode == 3:
        return f"| {Path(path).stem} | > {LIMIT:g} s | | | |"
    for _ in range(RUNS):
        plain, unproven = timed(lambda: run(*solve))
        proving, proven = timed(lambda: run(*solve, "--proof", proof))
        answer.write_bytes(proven)
        times.append((plain, proving, timed(lambda: run(binary, "verify", path, answer, "--proof", proof))[0]))
    if len({(fields["status"], fields.get("bound")) for fields in map(json.loads, (unproven, proven))}) > 1:
        sys.exit(f"{path}: the answer with a proof differs")
    plain, proving, checking = (statistics.median(column) for column in zip(*times, strict=True))
    ratios = f"{proving / plain:.1f}x | {checking / proving:.1f}x"
    return f"| {Path(path).stem} | {plain:.3f} s | {ratios} | {proof.stat().st_size / 1000:,.1f} kB |"


def main(binary: str, *cases: str) -> None:
    print("\n| Case | Solve | With a proof | Check | Proof |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for case in cases:
            print(row(binary, case, Path(folder)), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
