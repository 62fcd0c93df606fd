"""A generated setting as the program that a careful modeller would write. docs/benchmarks.md describes it.

It covers what `concessions generate` writes: integer slopes, breakpoints that the curves on one variable share, and
totals whose curves are concave and end flat. It also covers the integer programs of models.py.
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

    entries: dict[int, int] = field(default_factory=dict)
    least: float = 0
    most: float = inf

    def holds(self, values: list[int]) -> bool:
        return self.least <= sum(entry * values[column] for column, entry in self.entries.items()) <= self.most


@dataclass
class Program:
    """Maximise `worth` over columns from 0 to their `upper`, within the rows."""

    worth: list[int] = field(default_factory=list)
    upper: list[float] = field(default_factory=list)
    integer: list[bool] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    # Pairs of columns, of which the first is at least the square of the second.
    squares: list[tuple[int, int]] = field(default_factory=list)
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

    def add(self, agent: Row, column: int, slope: int) -> None:
        """Gives an agent so much utility from each unit of a column."""
        self.worth[column] += slope
        if slope:
            agent.entries[column] = slope


# Each agent's row, with the kind and the numbers of its curve.
Curves = list[tuple[Row, str, Any]]


def formulate(path: str) -> Program:
    with open(path, encoding="utf-8") as file:
        setting = json.load(file)
    program = Program()
    curves: dict[str, Curves] = defaultdict(list)
    for agent in setting["agents"]:
        row = Row(least=agent.get("reserve", 0))
        if agent.get("veto", True):
            program.rows.append(row)
        for name, curve in agent.get("utility", {}).items():
            ((kind, numbers),) = curve.items()
            curves[name].append((row, kind, numbers))

    totals = setting.get("totals", [])
    summed = {name for total in totals for name in total["of"]}
    amounts = {}
    for control in (control for agent in setting["agents"] for control in agent.get("controls", [])):
        on_it = curves[name := control["name"]]
        if "whole" in control:
            amounts[name] = [add_line(program, on_it, control.get("max", inf), control["whole"])]
        elif any(kind == "quadratic" for _, kind, _ in on_it):
            add_parabolas(program, on_it, control["max"])
        elif on_it:
            amounts[name] = add_stretches(program, on_it)
            # A payment into a fund of whole amounts can be whole.
            program.is_whole &= on_it[0][1] == "steps" or name in summed
    for issue in setting.get("issues", []):
        add_issue(program, curves[issue["name"]], issue["options"])
    for total in totals:
        row = Row({column: weight for name, weight in total["of"].items() for column in amounts[name]})
        if on_it := curves[total["name"]]:
            row.entries |= dict.fromkeys(add_stretches(program, on_it), -1)
        else:
            row.least, row.most = total.get("min", -inf), total.get("max", inf)
        program.rows.append(row)
    program.rows = [row for row in program.rows if row.entries]
    return program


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


def add_parabolas(program: Program, curves: Curves, most: int) -> None:
    """One column for the share of `most`, and one for its square, which every curve charges for."""
    share, square = program.column(), program.column()
    program.squares.append((square, share))
    program.is_whole = False
    for agent, kind, numbers in curves:
        slope, bend = numbers if kind == "quadratic" else (dict(numbers)[1], 0)
        program.add(agent, share, slope * most)
        program.add(agent, square, bend * most**2)


def add_issue(program: Program, curves: Curves, options: list[str]) -> None:
    columns = {option: program.column(integer=True) for option in options}
    program.rows.append(Row(dict.fromkeys(columns.values(), 1), least=1, most=1))
    for agent, _, scores in curves:
        for option, score in scores.items():
            program.add(agent, columns[option], score)
