"""`negotiation.py BINARY [FRONT.json [FAIR.json]]`: race `front` against NumPy, and `leximin` against HiGHS.

The files are settings with only issues, in place of the generated ones. docs/benchmarks.md gives the method. It fails
if any answers disagree.
"""

import json
import os
import sys
import tempfile
from fractions import Fraction
from math import lcm
from pathlib import Path
from time import perf_counter

import highspy
import numpy as np
from timing import run, timed

# HiGHS is stopped once it has taken this many times as long as we did, and this many seconds.
PATIENCE = (20, 60)
# The parties and issues for `front`, and for the fair goals.
TALKS = [(3, 11), (10, 50)]


def tables(path: Path) -> tuple[list[np.ndarray], np.ndarray, int]:
    """Each issue's scores by option and party, and the reserves, as whole numbers once multiplied by the third."""
    setting = json.loads(path.read_text(encoding="utf-8"), parse_float=Fraction)
    agents = setting["agents"]

    def score(agent: dict, issue: dict, option: str) -> Fraction:
        return Fraction(agent["utility"].get(issue["name"], {}).get("options", {}).get(option, 0))

    issues = [[[score(a, issue, x) for a in agents] for x in issue["options"]] for issue in setting["issues"]]
    reserves = [Fraction(agent.get("reserve", 0)) for agent in agents]
    scale = lcm(*(x.denominator for issue in [*issues, [reserves]] for row in issue for x in row))
    whole = [np.array([[int(x * scale) for x in row] for row in issue]) for issue in [*issues, [reserves]]]
    return whole[:-1], whole[-1][0], scale


def ours(binary: str, *arguments: str | Path) -> tuple[float, dict]:
    """The whole process: the median of five runs, or the only one if it is slow."""
    seconds, printed = timed(lambda: run(binary, *arguments, "--json"), runs=5, slow=1)
    return seconds, json.loads(printed)


def listed_front(issues: list[np.ndarray], reserves: np.ndarray) -> tuple[float, float, set[tuple[int, ...]]]:
    """The time to list every outcome's utilities, the time until the front is known, and the front."""
    start = perf_counter()
    utilities = np.zeros((1, len(reserves)), dtype=np.int64)
    for scores in issues:
        utilities = (utilities[:, None, :] + scores[None, :, :]).reshape(-1, len(reserves))
    listing = perf_counter() - start
    left, front = utilities[(utilities >= reserves).all(axis=1)], set()
    while len(left):
        best = left[left.sum(axis=1).argmax()]
        front.add(tuple(best.tolist()))
        left = left[(left > best).any(axis=1)]
    return listing, perf_counter() - start, front


def highs_leximin(issues: list[np.ndarray], reserves: np.ndarray, limit: float) -> tuple[float, list[int]]:
    """The time of the solve calls, and the least gains that they settle. Program k maximises the sum of the k least."""
    solver = highspy.Highs()
    for name, value in {"output_flag": False, "mip_rel_gap": 0.0, "threads": os.cpu_count()}.items():
        solver.setOptionValue(name, value)
    picks = [[solver.addBinary() for _ in scores] for scores in issues]
    gains = [solver.addIntegral(lb=0) for _ in reserves]
    for options in picks:
        solver.addConstr(solver.qsum(options) == 1)
    for party, gain in enumerate(gains):
        terms = (int(row[party]) * pick for scores, options in zip(issues, picks) for row, pick in zip(scores, options))
        solver.addConstr(solver.qsum(terms) - gain == int(reserves[party]))
    seconds = 0.0
    settled: list[int] = []
    for count in range(1, len(gains) + 1):
        level = solver.addIntegral(lb=0)
        shortfalls = [solver.addIntegral(lb=0, ub=highspy.kHighsInf if count > 1 else 0) for _ in gains]
        for gain, shortfall in zip(gains, shortfalls):
            solver.addConstr(gain + shortfall - level >= 0)
        least = count * level - solver.qsum(shortfalls)
        solver.setOptionValue("time_limit", max(limit - seconds, 0.01))
        start = perf_counter()
        solver.maximize(least)
        seconds += perf_counter() - start
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            break
        settled.append(round(solver.getObjectiveValue()) - sum(settled))
        solver.addConstr(least >= sum(settled))
    return seconds, settled


def race_front(binary: str, path: Path) -> None:
    issues, reserves, scale = tables(path)
    seconds, front = ours(binary, "front", path)
    listing, in_all, points = listed_front(issues, reserves)
    if {tuple(Fraction(x) * scale for x in deal["utilities"].values()) for deal in front["deals"]} != points:
        sys.exit(f"{path.stem}: the fronts differ")
    peer = f"NumPy {listing:.2f} s to list, and {in_all - listing:.1f} s more to filter"
    print(f"| `front` on {path.stem}, {len(points)} points | {seconds:.3f} s | {peer} | {listing / seconds:.1f}x |")


def race_fair(binary: str, path: Path) -> None:
    issues, reserves, scale = tables(path)
    seconds, answer = ours(binary, "solve", path, "--goal", "leximin")
    theirs, settled = highs_leximin(issues, reserves, max(PATIENCE[0] * seconds, PATIENCE[1]))
    if sorted(Fraction(gain) * scale for gain in answer["gains"].values())[: len(settled)] != settled:
        sys.exit(f"{path.stem}: the least gains differ")
    peer = f"HiGHS {theirs:.1f} s, for {len(settled)} of {len(reserves)} programs"
    sign = "> " if len(settled) < len(reserves) else ""
    print(f"| `leximin` on {path.stem} | {seconds:.3f} s | {peer} | {sign}{theirs / seconds:.1f}x |")
    seconds, answer = ours(binary, "solve", path, "--goal", "nash")
    print(f"| `nash` on {path.stem}, {answer['status']} | {seconds:.3f} s | | |")


def main(binary: str, *paths: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        generated = []
        for parties, issues in TALKS:
            generated.append(path := Path(folder, f"talks-{parties}x{issues}.json"))
            size = ["--agents", str(parties), "--size", str(issues)]
            path.write_bytes(run(binary, "generate", "talks", *size, "--to", "json"))
        front, fair = [*map(Path, paths), *generated[len(paths) :]]
        print("\n| Question | concessions | Peer | Lead |\n|---|--:|--:|--:|")
        race_front(binary, front)
        race_fair(binary, fair)


if __name__ == "__main__":
    main(*sys.argv[1:])
