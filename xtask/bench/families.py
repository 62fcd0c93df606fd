"""`families.py BINARY [SEED]`: race deals with equations, wide whole ranges, interactions, powers and long numbers."""

import json
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any

import race

Fields = dict[str, Any]


def line(slope: float) -> Fields:
    return {"linear": [[1, slope]]}


def party(name: str, **fields: object) -> Fields:
    return {"name": name, "controls": [], "utility": {}} | fields


def control(owner: Fields, name: str, curve: Fields, **fields: object) -> str:
    """Gives `owner` a variable, with its own curve for it."""
    owner["controls"].append({"name": name, **fields})
    owner["utility"][name] = curve
    return name


def grid(random: Random, count: int, hours: int) -> Fields:
    """Equations. Countries on a ring trade power at fixed prices, and each one's supply must meet its use each hour."""
    countries = [party(f"country {number}") for number in range(count)]
    balances = []
    for hour in range(hours):
        flows: list[dict[str, int]] = [{} for _ in countries]
        for number, country in enumerate(countries):
            for kind, sign in ("plant", 1), ("use", -1):
                for block in range(3):
                    price, size = random.randint(10, 90), random.randint(20, 100)
                    name = f"{kind} {number} {hour} {block}"
                    flows[number][control(country, name, line(-sign * price), max=size, whole=False)] = sign
            for buyer in (number + 1) % count, (number - 1) % count:
                price = random.randint(30, 70)
                export = control(country, f"export {number} {buyer} {hour}", line(price - 1), max=60, whole=False)
                countries[buyer]["utility"][export] = line(-price)
                flows[number][export], flows[buyer][export] = -1, 1
        balances += [{"name": f"balance {at} {hour}", "of": of, "min": 0, "max": 0} for at, of in enumerate(flows)]
    return {"agents": countries, "totals": balances}


def quotas(random: Random, count: int, kinds: int) -> Fields:
    """Wide whole ranges. Fleets catch whole tonnes under a cap for each stock, and each has its own days at sea."""
    fleets = [party(f"fleet {number}") for number in range(count)]
    stocks = [{"name": f"stock {kind}", "of": {}, "max": random.randint(300, 900) * count} for kind in range(kinds)]
    days = []
    for number, fleet in enumerate(fleets):
        effort = {}
        for kind, stock in enumerate(stocks):
            catch = control(fleet, f"catch {number} {kind}", line(random.randint(5, 40)), max=5000, whole=True)
            stock["of"][catch], effort[catch] = 1, random.randint(2, 9)
        fleet["reserve"] = random.randint(4000, 9000) * kinds
        days.append({"name": f"days {number}", "of": effort, "max": random.randint(2000, 4000) * kinds})
    return {"agents": fleets, "totals": stocks + days}


def packages(random: Random, count: int, issues: int) -> Fields:
    """Interactions. Parties score options, and also some combinations of two or three."""
    names, options = [f"issue {number}" for number in range(issues)], list("abcd")
    parties = [party(f"party {number}", reserve=10 * issues, interactions=[]) for number in range(count)]
    for one in parties:
        for name in names:
            one["utility"][name] = {"options": {option: random.randint(0, 20) for option in options}}
        for _ in range(issues):
            when = {name: random.sample(options, 2) for name in random.sample(names, random.randint(2, 3))}
            one["interactions"].append({"when": when, "worth": random.randint(-20, 30)})
    return {"agents": parties, "issues": [{"name": name, "options": options} for name in names]}


def carbon(random: Random, count: int, periods: int) -> Fields:
    """Powers. Regions cut at a convex cost, and all gain from the stock of carbon that is kept out of the air."""
    regions = [party(f"region {number}") for number in range(count)]
    sizes, harms = ([random.uniform(0.5, 2) for _ in regions] for _ in range(2))
    stocks: list[Fields] = []
    for period in range(periods):
        of: dict[str, float] = {stocks[-1]["name"]: 0.9} if stocks else {}
        name, most = f"avoided {period}", 20 * count
        for number, (region, size, harm) in enumerate(zip(regions, sizes, harms, strict=True)):
            cost = {"power": [-round(size * random.uniform(15, 25) * count, 2), 2.6]}
            of[control(region, f"cut {number} {period}", cost, max=1)] = round(size, 2)
            region["utility"][name] = {"quadratic": [round(2 * harm, 3), -round(harm / most, 6)]}
        stocks.append({"name": name, "of": of, "max": most})
    return {"agents": regions, "totals": stocks}


def river(random: Random, count: int, seasons: int) -> Fields:
    """Powers with equations. Farms gain by a root of the water that they take, and pass the rest downstream."""
    farms = [party(f"farm {number}", reserve=20 * seasons) for number in range(count)]
    balances = []
    for season in range(seasons):
        arriving: dict[str, int] = {}
        for number, farm in enumerate(farms):
            crop = {"power": [random.randint(10, 40), random.choice([0.4, 0.5, 0.6])]}
            taken = control(farm, f"take {number} {season}", crop, max=200)
            passed = control(farm, f"pass {number} {season}", line(-0.01), max=1000, whole=False)
            rain = random.randint(5, 40)
            of = {taken: 1, passed: 1} | arriving
            balances.append({"name": f"balance {number} {season}", "of": of, "min": rain, "max": rain})
            arriving = {passed: -1}
    return {"agents": farms, "totals": balances}


def unrounded(random: Random, count: int, measures: int) -> Fields:
    """Long numbers. Every measure of every party is worth something to all, in figures of 17 digits."""
    parties = [party(f"party {number}") for number in range(count)]
    stakes = [random.lognormvariate(0, 1) for _ in parties]
    for number, owner in enumerate(parties):
        for measure in range(measures):
            name = f"measure {number} {measure}"
            for other, stake in zip(parties, stakes, strict=True):
                other["utility"][name] = line(stake * random.random())
            control(owner, name, line(-random.random() * sum(stakes) / 2), max=1, whole=False)
    return {"agents": parties}


CASES: dict[Callable[[Random, int, int], Fields], list[tuple[int, int]]] = {
    grid: [(10, 24), (30, 168)],
    quotas: [(8, 6), (15, 12)],
    packages: [(4, 12), (6, 20)],
    carbon: [(12, 10), (50, 40)],
    river: [(20, 12), (100, 52)],
    unrounded: [(50, 4), (150, 4)],
}


def write(folder: str, seed: int) -> list[Path]:
    paths = []
    for family, sizes in CASES.items():
        for count, size in sizes:
            paths.append(Path(folder) / f"{family.__name__}-{count}x{size}.json")
            paths[-1].write_text(json.dumps({"version": 3} | family(Random(seed), count, size)))
    return paths


def main(binary: str, seed: str = "1") -> None:
    with TemporaryDirectory() as folder:
        # A solver's peak memory starts at that of this process, so another one makes the settings.
        with ProcessPoolExecutor(1) as pool:
            paths = pool.submit(write, folder, int(seed)).result()
        race.main(binary, *paths)


if __name__ == "__main__":
    main(*sys.argv[1:])
