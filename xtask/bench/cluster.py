"""`cluster.py [SETTING...]`: time the Python package's calls, and one search on a local cluster, and print Markdown.

docs/benchmarks.md gives the method. It fails if the cluster's value is not that of one thread.
"""

import heapq
import json
import statistics
import sys
from time import perf_counter

from distributed import Client
from timing import timed

import concessions

# Dask takes about this many seconds from one job's end to the next one's start.
HANDOVER = 0.01
# A part gets about this many seconds before it is split again.
PATIENCE = 7


def added(sources: list) -> float:
    """The median seconds that a call takes beyond the solver's own time, with its figures read."""
    extra = []
    for source in sources:
        start = perf_counter()
        answer = concessions.solve(source)
        figures = answer.welfare, answer.outcome, answer.utilities
        extra.append(perf_counter() - start - answer.stats["seconds"])
        assert all(figures)
    return statistics.median(extra)


def sweep() -> None:
    rows = concessions.example("climate").to_frame()
    prices = [1 + 199 * step / 999 for step in range(1000)]
    frames = [rows.assign(utility=rows.utility.mask(rows.amount == "x", rows.utility * p / 50)) for p in prices]
    settings = [concessions.Setting(frame) for frame in frames]
    dicts = [setting.to_dict() for setting in settings]
    print("\n| A scenario given as | Added to each call |\n|---|--:|")
    for name, sources in {"`Setting`": settings, "dict": dicts, "DataFrame": frames}.items():
        print(f"| {name} | {added(sources) * 1000:.2f} ms |")


def estimate(setting: concessions.Setting, workers: int) -> float:
    """Runs the jobs for this many workers one at a time, and gives each report back when its worker would have."""
    watch = concessions._limits.Watch(threads=1)
    division = concessions._native.divide(setting._native, concessions._requests.Solve(), None, watch)
    assert division
    now = 0.0
    running: list[tuple[float, bytes]] = []
    while not division.is_over():
        while len(running) < workers and (job := division.next_job(workers)):
            # The job that searches the whole beside its parts takes as long as one thread, and is left out.
            if (fields := json.loads(job))["part"] == 0 and fields["slice"] is None and now:
                workers -= 1
                continue
            # A job's time limit follows the clock, which here is the simulated one.
            if fields["part"] and fields["slice"]:
                fields["slice"] = {"secs": int(limit := max(PATIENCE, 4 * now)), "nanos": int(limit % 1 * 1e9)}
            start = perf_counter()
            report = concessions._native.run_job(setting._native, json.dumps(fields).encode(), watch)
            heapq.heappush(running, (now + perf_counter() - start + HANDOVER, report))
        now, report = heapq.heappop(running)
        division.receive(report)
    return now


def race(name: str, setting: concessions.Setting) -> None:
    alone, answer = timed(lambda: concessions.solve(setting, threads=1))
    with Client(host="127.0.0.1", dashboard_address=None, n_workers=2, threads_per_worker=1) as client:
        shared, same = timed(lambda: concessions.solve(setting, client=client))
    if (same.status, same.welfare) != (answer.status, answer.welfare):
        sys.exit(f"{name}: the cluster's answer differs")
    many = " | ".join(f"{alone / estimate(setting, workers):.0f}x" for workers in (16, 64))
    print(f"| {name} | {alone:.1f} s | {shared:.1f} s, {same.stats['jobs']} jobs | {alone / shared:.2f}x | {many} |")


def main(*paths: str) -> None:
    sweep()
    print("\n| Search | One thread | Two workers | Gain | 16, estimated | 64, estimated |\n|---|--:|--:|--:|--:|--:|")
    for path in paths:
        race(path, concessions.Setting(path))
    for family, agents, size in [] if paths else [("budgets", 17, 130), ("budgets", 16, 140), ("bargaining", 50, 300)]:
        race(f"{family}-{agents}x{size}", concessions.generate(family, agents=agents, size=size))


if __name__ == "__main__":
    main(*sys.argv[1:])
