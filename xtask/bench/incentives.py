"""`incentives.py BINARY`: time `clubs` and `core` beside NumPy loops, and `payments` at two sizes, and print Markdown.

Our times are of the whole process, with reading and printing. NumPy's is of the loop alone. It fails if the two
disagree on the stable clubs.
"""

import json
import random
import sys
import tempfile
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy
from timing import run, timed

CLIMATE = Path(__file__).resolve().parents[2] / "fixtures" / "climate-quadratic.ron"
RUNS = 3
AGENTS = 2_000


def coefficients(setting: dict) -> tuple[numpy.ndarray, numpy.ndarray, numpy.ndarray]:
    """Each agent's slope and bend on each variable, and the variables' maxima. Agent i controls variable i."""
    controls = [agent["controls"][0] for agent in setting["agents"]]
    given = [[agent["utility"][control["name"]]["quadratic"] for control in controls] for agent in setting["agents"]]
    pairs = numpy.array([[[float(Fraction(number)) for number in pair] for pair in row] for row in given])
    return pairs[:, :, 0].copy(), pairs[:, :, 1].copy(), numpy.array([float(control["max"]) for control in controls])


def numpy_clubs(slopes: numpy.ndarray, bends: numpy.ndarray, maxima: numpy.ndarray, transfers: bool) -> set[int]:
    """The stable clubs as sets of bits: a loop over the closed form, and then the comparisons on whole arrays."""
    agents = numpy.arange(len(maxima))
    clubs = numpy.arange(2 ** len(agents))
    is_member = (clubs[:, None] >> agents & 1).astype(bool)
    alone = -slopes.diagonal() / (2 * bends.diagonal())
    utilities = numpy.empty(is_member.shape)
    with numpy.errstate(divide="ignore", invalid="ignore"):
        for club, members in enumerate(is_member):
            cuts = numpy.where(members, -(members @ slopes) / (2 * (members @ bends)), alone).clip(0, maxima)
            utilities[club] = slopes @ cuts + bends @ (cuts * cuts)
    moved = clubs[:, None] ^ (1 << agents)
    gains = utilities[moved, agents] - utilities
    if transfers:
        surplus = -(gains * is_member).sum(axis=1)
        gains = numpy.where(is_member, -surplus[:, None], surplus[moved])
    return set(clubs[(gains <= 0).all(axis=1) & (is_member.sum(axis=1) > 1)].tolist())


def race_clubs(binary: str) -> bool:
    """Prints the table, and returns whether the answers agree."""
    setting = json.loads(run(binary, "convert", CLIMATE, "--to", "json"))
    bits = {agent["name"]: 1 << index for index, agent in enumerate(setting["agents"])}
    print("| All 32,768 clubs of the climate setting | Stable | concessions | On one thread | NumPy loop | Lead |")
    print("|---|--:|--:|--:|--:|--:|")
    agree = True
    for title, flags in [("No transfers", []), ("Transfers", ["--transfers"])]:
        ours, printed = timed(partial(run, binary, "clubs", CLIMATE, "--json", *flags), RUNS)
        single, _ = timed(partial(run, binary, "clubs", CLIMATE, "--json", "--threads", 1, *flags), RUNS)
        stable = {sum(bits[name] for name in club["members"]) for club in json.loads(printed)["stable"]}
        theirs, found = timed(partial(numpy_clubs, *coefficients(setting), transfers=bool(flags)), RUNS)
        peer = f"{theirs:.3f} s | {theirs / ours:.1f}x"
        agree &= found == stable
        print(f"| {title} | {len(stable):,} | {ours:.3f} s | {single:.3f} s | {peer} |", flush=True)
    return agree


def carbon(regions: int = 12, periods: int = 10) -> dict:
    """Regions cut emissions each period at a cost to the power 2.8. Two stocks carry the cuts forward."""
    dice = random.Random(1)
    agents, totals = [], []
    for region in range(regions):
        size = dice.uniform(1, 10)
        utility = {f"{region} {t}": {"power": [-round(300 * size * 0.9**t, 3), 2.8]} for t in range(periods)}
        controls = [{"name": name, "max": 1} for name in utility]
        for t in range(1, periods):
            harm = round(dice.uniform(0.5, 2) * 0.9**t, 4)
            utility[f"cooling {t}"] = {"quadratic": [harm, -round(harm / 300, 7)]}
        agents.append({"name": f"region {region}", "controls": controls, "utility": utility})
    for t in range(1, periods):
        cuts = {f"{region} {t - 1}": round(dice.uniform(1, 9), 3) for region in range(regions)}
        totals.append({"name": f"air {t}", "of": cuts | ({f"air {t - 1}": 0.88} if t > 1 else {})})
        totals.append({"name": f"cooling {t}", "of": {f"air {t}": 0.2} | ({f"cooling {t - 1}": 0.69} if t > 1 else {})})
    return {"version": 3, "agents": agents, "totals": totals}


def numpy_stocks(setting: dict) -> numpy.ndarray:
    """Each agent's utility under each club, where variables have powers and stocks have parabolas."""
    agents = setting["agents"]
    owned = [(owner, one) for owner, agent in enumerate(agents) for one in agent["controls"]]
    owners, maxima = numpy.array([owner for owner, _ in owned]), numpy.array([one["max"] for _, one in owned])
    costs, powers = numpy.array([agents[owner]["utility"][one["name"]]["power"] for owner, one in owned]).T
    rows = dict(zip([one["name"] for _, one in owned], numpy.eye(len(owned)), strict=True))
    for total in setting["totals"]:
        rows[total["name"]] = sum((weight * rows[name] for name, weight in total["of"].items()), 0 * costs)
    cared_for = [total["name"] for total in setting["totals"] if total["name"] in agents[0]["utility"]]
    weights = numpy.array([rows[name] for name in cared_for])
    curves = numpy.array([[agent["utility"][name]["quadratic"] for name in cared_for] for agent in agents])
    slopes, bends = curves[:, :, 0], curves[:, :, 1]
    utilities = numpy.empty((2 ** len(agents), len(agents)))
    cuts = numpy.zeros(len(owned))
    for club in range(len(utilities)):
        members = club >> numpy.arange(len(agents)) & 1
        counts = numpy.where(members[owners, None], members, numpy.eye(len(agents))[owners])
        at_zero, rate = ((counts @ slopes) * weights.T).sum(axis=1), 2 * (counts @ bends) * weights.T
        for _ in range(100):
            price = (at_zero + rate @ (weights @ cuts)).clip(0)
            before, cuts = cuts, numpy.minimum((price / (-costs * powers)) ** (1 / (powers - 1)), maxima)
            if abs(cuts - before).max() < 1e-11:
                break
        totals = weights @ cuts
        utilities[club] = slopes @ totals + bends @ totals**2 + numpy.bincount(owners, costs * cuts**powers)
    return utilities


def race_stocks(binary: str, setting: dict) -> bool:
    """Prints the table, and returns whether the answers agree."""
    bits = {agent["name"]: 1 << index for index, agent in enumerate(setting["agents"])}
    theirs, utilities = timed(partial(numpy_stocks, setting), RUNS)
    clubs, agents = numpy.arange(len(utilities)), numpy.arange(len(bits))
    is_member = clubs[:, None] >> agents & 1
    stays = (utilities[clubs[:, None] ^ (1 << agents), agents] <= utilities).all(axis=1)
    values = (utilities * is_member).sum(axis=1)
    print(f"| All {len(clubs):,} groups, with powers and stocks | concessions | NumPy loop | Lead |")
    print("|---|--:|--:|--:|")
    results = {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "setting.json"
        path.write_text(json.dumps(setting))
        for command in ("clubs", "core"):
            ours, printed = timed(partial(run, binary, command, path, "--plain-json"), RUNS)
            results[command] = json.loads(printed)
            print(f"| `{command}` | {ours:.3f} s | {theirs:.3f} s | {theirs / ours:.1f}x |", flush=True)
    stable = {sum(bits[name] for name in club["members"]) for club in results["clubs"]["stable"]}
    found = {sum(bits[name] for name in group["members"]): group["value"] for group in results["core"]["values"]}
    expected = set(clubs[stays & (is_member.sum(axis=1) > 1)].tolist())
    return stable == expected and numpy.allclose([found[club] for club in clubs[1:]], values[1:], rtol=1e-7)


def public_good(agents: int) -> bytes:
    """One variable, on which every agent has a line with breakpoints of its own."""
    dice = random.Random(1)
    users = []
    for index in range(agents):
        enough, slope = dice.randint(1, 10**6), dice.randint(1, 9)
        points = [[enough, slope * enough], [enough + 1, slope * enough]]
        users.append({"name": f"user {index}", "utility": {"size": {"linear": points}}})
    builder = {"name": "builder", "controls": [{"name": "size"}], "utility": {"size": {"linear": [[1, -2 * agents]]}}}
    return json.dumps({"version": 1, "agents": [builder, *users]}).encode()


def scale_payments(binary: str) -> None:
    def family(name: str) -> Callable[[int], bytes]:
        return lambda agents: run(binary, "generate", name, "--agents", agents, "--to", "json")

    cases = {name: family(name) for name in ("farms", "concave-farms", "dominoes")} | {"one public good": public_good}
    print(f"| Payments | {AGENTS:,} agents | {10 * AGENTS:,} agents | Ratio |")
    print("|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "setting.json"
        for name, make in cases.items():
            seconds = []
            for agents in (AGENTS, 10 * AGENTS):
                path.write_bytes(make(agents))
                seconds.append(timed(partial(run, binary, "payments", path, "--json"), RUNS)[0])
            print(f"| {name} | {seconds[0]:.3f} s | {seconds[1]:.3f} s | {seconds[1] / seconds[0]:.1f}x |", flush=True)


def main(binary: str) -> None:
    agree = race_clubs(binary)
    print()
    agree &= race_stocks(binary, carbon())
    print()
    scale_payments(binary)
    if not agree:
        sys.exit("NumPy finds other stable clubs or values.")


if __name__ == "__main__":
    main(*sys.argv[1:])
