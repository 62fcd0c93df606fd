"""`ranges.py BINARY [FILE...]`: how many figures `ask` needs to settle talks, and how long it takes beside `solve`.

A file is a setting in JSON whose agents score options. Each score becomes a range around it, which is a fifth as wide
as the agent's best score on that issue. The first question is then answered with the true score until none is left.
"""

import copy
import json
import statistics
import sys
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any

from timing import run, timed

Setting = dict[str, Any]
# The agents and the issues of each generated case, and how often its ranges are drawn.
CASES = [(6, 5, 20), (12, 60, 1)]
DRAWS_OF_A_FILE = 20


def blurred(truth: Setting, random: Random) -> tuple[Setting, int]:
    """The setting with ranges, and how many they are."""
    rough, count = copy.deepcopy(truth) | {"version": 3}, 0
    for scores in (curve["options"] for agent in rough["agents"] for curve in agent["utility"].values()):
        width = max(scores.values()) / 5
        for option, score in scores.items():
            share = random.randint(0, 100) / 100
            scores[option] = {"range": [round(score - share * width, 6), round(score + (1 - share) * width, 6)]}
            count += width > 0
    return rough, count


def scores_of(setting: Setting, question: dict[str, Any]) -> dict[str, object]:
    agent = next(agent for agent in setting["agents"] if agent["name"] == question["agent"])
    return agent["utility"][question["name"]]["options"]


def race(binary: str, name: str, truth: Setting, draws: int, folder: Path) -> None:
    exact, ranged = folder / "exact.json", folder / "ranged.json"
    exact.write_text(json.dumps(truth))
    solving, answer = timed(lambda: json.loads(run(binary, "solve", exact, "--json")), runs=5)
    shares, times = [], []
    for seed in range(draws):
        (rough, count), asked = blurred(truth, Random(seed)), 0
        while True:
            ranged.write_text(json.dumps(rough))
            seconds, found = timed(lambda: json.loads(run(binary, "ask", ranged, "--json")))
            times.append(seconds)
            if not found["questions"]:
                break
            question, asked = found["questions"][0], asked + 1
            scores_of(rough, question)[question["at"]] = scores_of(truth, question)[question["at"]]
        shares.append(asked / count)
        if welfare(truth, found["outcome"]) != welfare(truth, answer.get("outcome")):
            sys.exit(f"{name}: the deal that was settled on is not the best")
    ratios = f"{statistics.median(times) / solving:.1f}x | {max(times) / solving:.1f}x"
    print(f"| {name} | {statistics.mean(shares):.0%} | {ratios} |", flush=True)


def welfare(truth: Setting, outcome: dict[str, str] | None) -> float | None:
    curves = [item for agent in truth["agents"] for item in agent["utility"].items()]
    return None if outcome is None else sum(curve["options"].get(outcome[issue], 0) for issue, curve in curves)


def main(binary: str, *files: str) -> None:
    print("| Talks | Figures asked for | `ask` over `solve`, median | Slowest |\n|---|--:|--:|--:|")
    with TemporaryDirectory() as folder:
        for agents, issues, draws in CASES:
            truth = json.loads(run(binary, "generate", "talks", "--agents", agents, "--size", issues, "--to", "json"))
            race(binary, f"talks-{agents}x{issues}", truth, draws, Path(folder))
        for file in map(Path, files):
            race(binary, file.stem, json.loads(file.read_text()), DRAWS_OF_A_FILE, Path(folder))


if __name__ == "__main__":
    main(*sys.argv[1:])
