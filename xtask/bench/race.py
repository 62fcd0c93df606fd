"""`race.py BINARY FILE...`: race `concessions solve` against each peer that is installed, and print Markdown.

`cargo xtask bench` runs this, and docs/benchmarks.md gives the method. It fails if any answers disagree.
"""

import importlib.metadata
import json
import os
import platform
import statistics
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from time import perf_counter

PEERS = {"HiGHS": "highspy", "SCIP": "pyscipopt", "CP-SAT": "ortools", "Clarabel": "clarabel", "Ipopt": "casadi"}
LIMIT = float(os.environ.get("CONCESSIONS_BENCH_SECONDS", "10"))


def measure(command):
    """Runs a command that prints JSON, and returns that with its wall time and peak memory."""
    start = perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    seconds = perf_counter() - start
    # 3 is our status for a search that was stopped.
    answer = json.loads(printed) if process.returncode in (0, 3) else {"status": "failed"}
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    kept = {key: answer[key] for key in ("status", "seconds", "welfare", "bound", "tolerance") if key in answer}
    # Curves that bend are solved to the default gap, which is below the peers'.
    kept["status"] = kept["status"].replace("within_gap", "optimal")
    return {"seconds": seconds, "megabytes": megabytes} | kept


def run_ours(binary, path):
    """The median of three runs, or the only one if it was slow."""
    command = [binary, "solve", path, "--json", "--time-limit", str(LIMIT)]
    runs = [measure(command)]
    if runs[0]["seconds"] < 2:
        runs += [measure(command), measure(command)]
    return sorted(runs, key=lambda run: run["seconds"])[len(runs) // 2]


def version(module):
    try:
        return importlib.metadata.version(module)
    except importlib.metadata.PackageNotFoundError:
        return None


def run_peer(module, path):
    if version(module) is None:
        return {"status": "skipped"}
    return measure([sys.executable, "-B", Path(__file__).with_name("peer.py"), module, path, str(LIMIT)])


def disagreement(ours, peer):
    """What is wrong between two results, if anything. Floating-point welfare gets a tolerance."""
    if peer["status"] in ("failed", "infeasible"):
        return "it failed" if peer["status"] == "failed" else "its outcome leaves an agent worse off"
    if "welfare" not in peer or ours["status"] == "failed":
        return None
    theirs = Fraction(peer["welfare"])
    slack = Fraction(peer["tolerance"]) * max(1, abs(theirs))
    if ours.get("bound") and theirs > Fraction(ours["bound"]) + slack:
        return f"its welfare {peer['welfare']} is above our bound {ours['bound']}"
    if peer["status"] == "optimal" and theirs < Fraction(ours.get("welfare", 0)) - slack:
        return f"its optimum {peer['welfare']} is below our welfare {ours['welfare']}"
    return None


def cell(result):
    if result["status"] not in ("optimal", "stopped"):
        return "n/a" if result["status"] == "inapplicable" else result["status"]
    seconds = f"{result['seconds']:.3f}" if result["status"] == "optimal" else f"> {LIMIT:g}"
    return f"{seconds} s, {result['megabytes']:.0f} MB"


def lead(ours, peers):
    """The fastest peer's time over ours, with the limit for a side that is stopped, and the sign that calls for."""
    finished = [peer["seconds"] for peer in peers if peer["status"] == "optimal"]
    if ours["status"] == "optimal" and finished:
        return min(finished) / ours["seconds"], ""
    if ours["status"] == "optimal" and any(peer["status"] == "stopped" for peer in peers):
        return LIMIT / ours["seconds"], "> "
    if ours["status"] == "stopped" and finished:
        return min(finished) / LIMIT, "< "
    return None


def main(binary, *paths):
    print("| Case | concessions | " + " | ".join(PEERS) + " | Lead |")
    print("|---|" + "--:|" * (len(PEERS) + 2))
    leads, faults = [], []
    for path in paths:
        case, ours = Path(path).stem, run_ours(binary, path)
        peers = {name: run_peer(module, path) for name, module in PEERS.items()}
        faults += [f"{case}: concessions failed"] * (ours["status"] == "failed")
        faults += [f"{case}: {name}: {fault}" for name, peer in peers.items() if (fault := disagreement(ours, peer))]
        shown = "n/a"
        if ahead := lead(ours, peers.values()):
            leads.append(ahead[0])
            shown = f"{ahead[1]}{ahead[0]:.{1 if ahead[0] >= 0.1 else 2}f}x"
        print("| " + " | ".join([case, cell(ours), *map(cell, peers.values()), shown]) + " |", flush=True)
    print()
    if leads:
        print(f"Geometric mean lead: {statistics.geometric_mean(leads):.2f}x, on {len(leads)} of {len(paths)} cases.")
    print("Peers: " + ", ".join(f"{module} {version(module) or 'skipped'}" for module in PEERS.values()) + ".")
    print(f"Machine: {platform.system()} {platform.machine()}, {os.cpu_count()} cores.")
    if faults:
        sys.exit("\n".join(["The answers do not all agree:", *faults]))


if __name__ == "__main__":
    main(*sys.argv[1:])
