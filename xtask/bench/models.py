"""`models.py BINARY [SEED]`: race the integer programs of textbooks, written as settings with one planner."""

import json
import sys
from collections.abc import Callable, Iterable
from itertools import combinations, pairwise, permutations, product
from math import dist
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import race

Terms = Iterable[tuple[str, int]]


class Model:
    """The planner controls every variable, and each row is a total with limits."""

    def __init__(self) -> None:
        self.controls: list[dict[str, object]] = []
        self.utility: dict[str, object] = {}
        self.totals: list[dict[str, object]] = []

    def variable(self, gain: int = 0, most: int | None = 1, whole: bool = True) -> str:
        name = f"x{len(self.controls)}"
        self.controls.append({"name": name, "whole": whole} | ({} if most is None else {"max": most}))
        self.utility[name] = {"linear": [[1, gain]]}
        return name

    def row(self, terms: Terms, least: int | None = None, most: int | None = None) -> None:
        limits = {key: limit for key, limit in {"min": least, "max": most}.items() if limit is not None}
        self.totals.append({"name": f"row{len(self.totals)}", "of": dict(terms)} | limits)

    def exactly_one(self, variables: Iterable[str]) -> None:
        self.row(((variable, 1) for variable in variables), 1, 1)

    def setting(self) -> dict[str, object]:
        planner = {"name": "planner", "veto": False, "controls": self.controls, "utility": self.utility}
        return {"version": 2, "agents": [planner], "totals": self.totals}


def distances(random: Random, count: int) -> list[list[int]]:
    places = [(random.uniform(0, 100), random.uniform(0, 100)) for _ in range(count)]
    return [[round(dist(a, b)) for b in places] for a in places]


def edges(random: Random, count: int, share: float) -> list[tuple[int, int]]:
    return [pair for pair in combinations(range(count), 2) if random.random() < share]


def set_cover(model: Model, random: Random) -> None:
    sets = [model.variable(-random.randint(1, 100)) for _ in range(1000)]
    for _ in range(300):
        model.row(((chosen, 1) for chosen in random.sample(sets, 40)), least=1)


def generalised_assignment(model: Model, random: Random) -> None:
    machines, jobs = range(8), range(60)
    takes = [[model.variable(-random.randint(10, 50)) for _ in jobs] for _ in machines]
    for job in jobs:
        model.exactly_one(row[job] for row in takes)
    for row in takes:
        hours = [random.randint(5, 25) for _ in jobs]
        model.row(zip(row, hours), most=sum(hours) * 4 // (5 * len(machines)))


def network_design(model: Model, random: Random) -> None:
    nodes, length = range(12), distances(random, 12)
    arcs = [(a, b) for a, b in permutations(nodes, 2) if (b - a) % len(nodes) == 1 or random.random() < 0.3]
    loads: dict[tuple[int, int], list[str]] = {arc: [] for arc in arcs}
    for _ in range(8):
        (source, sink), amount = random.sample(nodes, 2), random.randint(5, 25)
        flows = {(a, b): model.variable(-length[a][b], None, whole=False) for a, b in arcs}
        for arc, flow in flows.items():
            loads[arc].append(flow)
        for node in nodes:
            net = amount * ((node == source) - (node == sink))
            model.row(((flow, 1 if arc[0] == node else -1) for arc, flow in flows.items() if node in arc), net, net)
    for (a, b), flows_on_arc in loads.items():
        built = model.variable(-20 * length[a][b])
        model.row([(built, -80), *((flow, 1) for flow in flows_on_arc)], most=0)


def unit_commitment(model: Model, random: Random) -> None:
    hours = range(24)
    supply: list[list[str]] = [[] for _ in hours]
    capacity = 0
    for _ in range(12):
        most, price, start_up = random.randint(50, 300), random.randint(15, 40), random.randint(200, 2000)
        capacity += most
        runs = [model.variable(-3 * most) for _ in hours]
        starts = [model.variable(-start_up) for _ in hours]
        for hour in hours:
            output = model.variable(-price, most, whole=False)
            supply[hour].append(output)
            model.row([(output, 1), (runs[hour], -most)], most=0)
            model.row([(output, 1), (runs[hour], -(most // 3))], least=0)
            model.row([(starts[hour], 1), (runs[hour], -1), (runs[hour - 1], 1)], least=0)
            model.row([(runs[hour], 1), *((starts[hour - back], -1) for back in range(4))], least=0)
    for hour, outputs in enumerate(supply):
        demand = capacity * (80 - 4 * abs(hour - 13) + random.randint(-4, 4)) // 100
        model.row(((output, 1) for output in outputs), demand, demand)


def tour(model: Model, random: Random) -> None:
    """The travelling salesman, with the order variables of Miller, Tucker and Zemlin."""
    count, length = 15, distances(random, 15)
    legs = {(a, b): model.variable(-length[a][b]) for a, b in permutations(range(count), 2)}
    order = [model.variable(0, count - 2, whole=False) for _ in range(count)]
    for city, end in product(range(count), range(2)):
        model.exactly_one(leg for pair, leg in legs.items() if pair[end] == city)
    for a, b in permutations(range(1, count), 2):
        model.row([(order[a], 1), (order[b], -1), (legs[a, b], count - 1)], most=count - 2)


def job_shop(model: Model, random: Random) -> None:
    machines, horizon = range(5), 400
    end = model.variable(-1, horizon)
    tasks: list[list[tuple[str, int]]] = [[] for _ in machines]
    for _ in range(6):
        steps = [(model.variable(0, horizon), random.randint(1, 20)) for _ in machines]
        for (start, time), following in zip(steps, [*(start for start, _ in steps[1:]), end]):
            model.row([(following, 1), (start, -1)], least=time)
        for machine, step in zip(random.sample(machines, len(machines)), steps):
            tasks[machine].append(step)
    for (a, time_a), (b, time_b) in (pair for queue in tasks for pair in combinations(queue, 2)):
        a_first = model.variable()
        model.row([(b, 1), (a, -1), (a_first, -horizon)], least=time_a - horizon)
        model.row([(a, 1), (b, -1), (a_first, horizon)], least=time_b)


def colouring(model: Model, random: Random) -> None:
    used = [model.variable(-1) for _ in range(8)]
    has = [[model.variable() for _ in used] for _ in range(25)]
    for colours in has:
        model.exactly_one(colours)
    for (a, b), (colour, is_used) in product(edges(random, len(has), 0.35), enumerate(used)):
        model.row([(has[a][colour], 1), (has[b][colour], 1), (is_used, -1)], most=0)


def independent_set(model: Model, random: Random) -> None:
    chosen = [model.variable(random.randint(1, 20)) for _ in range(100)]
    for a, b in edges(random, len(chosen), 0.12):
        model.row([(chosen[a], 1), (chosen[b], 1)], most=1)


def p_median(model: Model, random: Random) -> None:
    length = distances(random, 60)
    sites = [model.variable() for _ in length]
    model.row(((site, 1) for site in sites), 6, 6)
    for row in length:
        served = [model.variable(-distance) for distance in row]
        model.exactly_one(served)
        for by, site in zip(served, sites):
            model.row([(by, 1), (site, -1)], most=0)


def workforce(model: Model, random: Random) -> None:
    """Hiring, lay-offs and stocks over the months, in whole numbers with no `max`."""
    staff, stock = model.variable(0, 80), model.variable(0, 0)
    for _ in range(18):
        hired, fired, made = (model.variable(gain, None) for gain in (-310, -520, -11))
        staff_now, stock_now = model.variable(-640, None), model.variable(-2, None)
        demand = random.randint(1500, 4000)
        model.row([(staff_now, 1), (staff, -1), (hired, -1), (fired, 1)], 0, 0)
        model.row([(made, 1), (staff_now, -37)], most=0)
        model.row([(stock, 1), (made, 1), (stock_now, -1)], demand, demand)
        staff, stock = staff_now, stock_now


def diet(model: Model, random: Random) -> None:
    servings = [model.variable(-random.randint(20, 300), 500) for _ in range(40)]
    for _ in range(12):
        least = random.randint(3000, 9000)
        model.row(((serving, random.randint(1, 60)) for serving in servings), least, least * 2)


def max_cut(model: Model, random: Random) -> None:
    sides = [model.variable() for _ in range(36)]
    for a, b in edges(random, len(sides), 0.15):
        cut = model.variable(random.randint(1, 10))
        model.row([(sides[a], 1), (sides[b], 1), (cut, -1)], least=0)
        model.row([(sides[a], 1), (sides[b], 1), (cut, 1)], most=2)


def open_pit(model: Model, random: Random) -> None:
    """A block can be dug only after the three above it, and the haulage is limited."""
    layers = [[model.variable(random.randint(-12, 4 + 4 * depth)) for _ in range(30)] for depth in range(10)]
    for above, layer in pairwise(layers):
        for place, block in enumerate(layer):
            for cover in above[max(place - 1, 0) : place + 2]:
                model.row([(cover, 1), (block, -1)], least=0)
    model.row(((block, random.randint(5, 15)) for layer in layers for block in layer), most=1500)


MODELS: list[Callable[[Model, Random], None]] = [
    set_cover,
    generalised_assignment,
    network_design,
    unit_commitment,
    tour,
    job_shop,
    colouring,
    independent_set,
    p_median,
    workforce,
    diet,
    max_cut,
    open_pit,
]


def write(folder: Path, seed: int) -> Iterable[Path]:
    for build in MODELS:
        model = Model()
        build(model, Random(seed))
        path = folder / f"{build.__name__.replace('_', '-')}.json"
        path.write_text(json.dumps(model.setting()))
        yield path


def main(binary: str, seed: str = "4") -> None:
    with TemporaryDirectory() as folder:
        race.main(binary, *write(Path(folder), int(seed)))


if __name__ == "__main__":
    main(*sys.argv[1:])
