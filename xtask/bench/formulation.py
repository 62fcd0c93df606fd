"""A generated setting as the program that a careful modeller would write. docs/benchmarks.md describes it.

It covers what `concessions generate` writes: integer slopes, breakpoints that the curves on one variable share, and
totals whose curves are concave and end flat. It also covers what models.py and families.py write.
"""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf
from typing import Any


@dataclass
class Row:
    """`least` <= the weighted sum of columns <= `most`."""

    entries: dict[int, float] = field(default_factory=dict)
    least: float = 0
    most: float = inf

    def holds(self, values: list[int]) -> bool:
        return self.least <= sum(entry * values[column] for column, entry in self.entries.items()) <= self.most


@dataclass
class Program:
    """Maximise `worth` over columns from 0 to their `upper`, within the rows."""

    worth: list[float] = field(default_factory=list)
    upper: list[float] = field(default_factory=list)
    integer: list[bool] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    # Each column that stands for a power of another, with that other and the exponent. It is at least a convex power,
    # and at most a concave one.
    powers: dict[int, tuple[int, float]] = field(default_factory=dict)
    # Whether some best solution has only whole numbers.
    is_whole: bool = True

    def column(self, upper: float = 1, integer: bool = False) -> int:
        self.worth.append(0)
        self.upper.append(upper)
        self.integer.append(integer)
        return len(self.worth) - 1

    def at_most(self, lesser: int, greater: int) -> None:
        """The share that is used of one column is at most that of the other."""
        self.rows.append(Row({greater: self.upper[lesser], lesser: -self.upper[greater]}))

    def add(self, agent: Row, column: int, slope: float) -> None:
        """Gives an agent so much utility from each unit of a column."""
        self.worth[column] += slope
        if slope:
            agent.entries[column] = agent.entries.get(column, 0) + slope


# Each agent's row, with the kind and the numbers of its curve.
Curves = list[tuple[Row, str, Any]]
# A weighted sum of columns.
Amount = dict[int, float]


def formulate(path: str) -> Program:
    with open(path, encoding="utf-8") as file:
        setting = json.load(file)
    program = Program()
    curves: dict[str, Curves] = defaultdict(list)
    interactions = []
    for agent in setting["agents"]:
        row = Row(least=agent.get("reserve", 0))
        if agent.get("veto", True):
            program.rows.append(row)
        for name, curve in agent.get("utility", {}).items():
            ((kind, numbers),) = curve.items()
            curves[name].append((row, kind, numbers))
        interactions += [(row, interaction) for interaction in agent.get("interactions", [])]

    totals = setting.get("totals", [])
    summed = {name for total in totals for name in total["of"]}
    amounts: dict[str, Amount] = {}
    for control in (control for agent in setting["agents"] for control in agent.get("controls", [])):
        on_it = curves[name := control["name"]]
        if is_smooth(on_it):
            amounts[name] = add_powers(program, on_it, control["max"])
        elif "whole" in control:
            amounts[name] = {add_line(program, on_it, control.get("max", inf), control["whole"]): 1}
        elif on_it:
            amounts[name] = dict.fromkeys(add_stretches(program, on_it), 1)
            # A payment into a fund of whole amounts can be whole.
            program.is_whole &= on_it[0][1] == "steps" or name in summed
    issues = {one["name"]: add_issue(program, curves[one["name"]], one["options"]) for one in setting.get("issues", [])}
    for agent, interaction in interactions:
        conditions = [[issues[name][option] for option in options] for name, options in interaction["when"].items()]
        program.add(agent, add_conjunction(program, conditions), interaction["worth"])
    for total in totals:
        parts = total["of"].items()
        row = Row({column: weight * share for name, weight in parts for column, share in amounts[name].items()})
        if is_smooth(on_it := curves[name := total["name"]]):
            amounts[name] = add_powers(program, on_it, total["max"])
            row.entries |= {column: -share for column, share in amounts[name].items()}
            row.most = 0
        elif on_it:
            row.entries |= dict.fromkeys(add_stretches(program, on_it), -1)
        else:
            row.least, row.most = total.get("min", -inf), total.get("max", inf)
        program.rows.append(row)
    program.rows = [row for row in program.rows if row.entries]
    return program


def is_smooth(curves: Curves) -> bool:
    return any(kind in ("quadratic", "power") for _, kind, _ in curves)


def add_line(program: Program, curves: Curves, most: float, is_whole: bool) -> int:
    """One column, for a variable whose curves each have one slope."""
    column = program.column(most, integer=is_whole)
    program.is_whole &= is_whole and most < inf
    for agent, _, ((_, slope),) in curves:
        program.add(agent, column, slope)
    return column


def add_stretches(program: Program, curves: Curves) -> list[int]:
    """A column for each stretch between breakpoints. Their sum is the amount."""
    shapes = {(kind, tuple(x for x, _ in points)) for _, kind, points in curves}
    if len(shapes) > 1:
        raise ValueError("the curves on one variable differ in kind or breakpoints")
    ((kind, breakpoints),) = shapes
    widths = [after - before for before, after in pairwise([0, *breakpoints])]
    if kind == "steps" and set(widths) != {1}:
        raise ValueError("the steps are not at 1, 2, 3, ...")
    columns = [program.column(width, integer=kind == "steps") for width in widths]
    bends: set[int] = set()
    for agent, _, points in curves:
        rises = [after - before for before, after in pairwise([0, *(utility for _, utility in points)])]
        if any(rise % width for rise, width in zip(rises, widths, strict=True)):
            raise ValueError("a slope is not whole")
        slopes = [rise // width for rise, width in zip(rises, widths, strict=True)]
        bends.update(k for k in range(1, len(slopes)) if slopes[k] > slopes[k - 1])
        for column, slope in zip(columns, slopes, strict=True):
            program.add(agent, column, slope)
    if kind == "steps":
        for before, after in pairwise(columns):
            program.at_most(after, before)
        return columns
    edges = [0, *sorted(bends), len(columns)]
    for start, bend, end in zip(edges, edges[1:], edges[2:], strict=False):
        passed = program.column(integer=True)
        for column in columns[start:bend]:
            program.at_most(passed, column)
        for column in columns[bend:end]:
            program.at_most(column, passed)
    return columns


def add_powers(program: Program, curves: Curves, most: int) -> Amount:
    """One column for the share of `most`, and one for each power of it that some curve has."""
    share = program.column()
    columns: dict[float, int] = {1: share}
    program.is_whole = False
    for agent, kind, numbers in curves:
        match kind:
            case "quadratic":
                terms = list(zip(numbers, [1, 2], strict=True))
            case "power":
                terms = [numbers]
            case _:
                terms = [(dict(numbers)[1], 1)]
        for factor, exponent in terms:
            if exponent not in columns:
                columns[exponent] = program.column()
                program.powers[columns[exponent]] = share, exponent
            program.add(agent, columns[exponent], factor * most**exponent)
    return {share: most}


def add_issue(program: Program, curves: Curves, options: list[str]) -> dict[str, int]:
    columns = {option: program.column(integer=True) for option in options}
    program.rows.append(Row(dict.fromkeys(columns.values(), 1), least=1, most=1))
    for agent, _, scores in curves:
        for option, score in scores.items():
            program.add(agent, columns[option], score)
    return columns


def add_conjunction(program: Program, conditions: list[list[int]]) -> int:
    """A column that is 1 exactly if some column of each condition is."""
    holds = program.column(integer=True)
    for columns in conditions:
        program.rows.append(Row(dict.fromkeys(columns, 1) | {holds: -1}))
    every = {column: 1 for columns in conditions for column in columns}
    program.rows.append(Row(every | {holds: -1}, least=-inf, most=len(conditions) - 1))
    return holds
