"""`cluster.py [SETTING...]`: time the Python package's calls, and searches on a local cluster, and print Markdown.

docs/benchmarks.md gives the method. It fails if the cluster's value is not that of one thread.
"""

import statistics
import sys
from time import perf_counter

from distributed import Client
from timing import timed

import concessions

# The family, the agents and the size of each search. Each takes one thread several seconds or more.
SEARCHES = [
    ("budgets", 15, 130),
    ("budgets", 16, 140),
    ("budgets", 17, 130),
    ("bargaining", 50, 300),
    ("talks", 30, 100),
    ("treaty", 380, 10),
    ("treaty", 360, 10),
]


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


def race(name: str, setting: concessions.Setting, client: Client) -> float:
    """Prints a row, and returns how many times as fast as one thread the cluster is."""
    alone, answer = timed(lambda: concessions.solve(setting, threads=1))
    shared, same = timed(lambda: concessions.solve(setting, client=client))
    if (same.status, same.welfare) != (answer.status, answer.welfare):
        sys.exit(f"{name}: the cluster's answer differs")
    jobs = same.stats.get("jobs", 1)
    print(f"| {name} | {alone:.1f} s | {shared:.1f} s | {jobs} | {alone / shared:.2f}x |", flush=True)
    return alone / shared


def main(*paths: str) -> None:
    sweep()
    settings = {path: concessions.Setting(path) for path in paths}
    for family, agents, size in [] if paths else SEARCHES:
        settings[f"{family}-{agents}x{size}"] = concessions.generate(family, agents=agents, size=size)
    print("\n| Search | One thread | Two workers | Jobs | Gain |\n|---|--:|--:|--:|--:|")
    with Client(host="127.0.0.1", dashboard_address=None, n_workers=2, threads_per_worker=1) as client:
        gains = [race(name, setting, client) for name, setting in settings.items()]
    print(
        f"\nThe geometric mean of the gain is {statistics.geometric_mean(gains):.2f}x, and the least {min(gains):.2f}x."
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
