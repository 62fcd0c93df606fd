"""`solve`, for one setting or for many."""

from __future__ import annotations

import contextlib
import dataclasses
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from . import _arguments, _files, _native
from ._answers import Answer, with_reason
from ._limits import Limits, Watch
from ._numbers import Number
from ._questions import Proposal, proposed
from ._requests import Question, Solve
from ._setting import Setting, Source
from .errors import Error, SolveError, UsageError

if TYPE_CHECKING:
    from distributed import Client
    from typing_extensions import Unpack


def solve(
    setting: Source,
    goal: str = "welfare",
    *,
    then: str | None = None,
    weights: Mapping[str, Number] | None = None,
    at_least: Number | None = None,
    top: int | None = None,
    method: str | None = None,
    start: Proposal | None = None,
    proof: bool | _files.File = False,
    client: Client | None = None,
    **limits: Unpack[Limits],
) -> Answer:
    """The best deal, a fair one, any deal, or the maximal one.

    `goal` is `welfare`, `feasible`, `maximal`, `nash`, `leximin` or `kalai-smorodinsky`. With `proof` the answer holds
    its proof, and a path gets it too. A Dask `client` divides the search among its workers. After `time_limit` seconds
    or Ctrl-C, or if the cluster fails, the answer is `stopped`, with the best deal so far and a valid bound.
    """
    asked = Solve(Question.of(goal, then, weights), at_least, top, method, _arguments.flag("proof", proof))
    _native.check_solve(asked)
    with Watch(**limits) as watch:
        source, setting, first = setting, Setting(setting), None if start is None else proposed(start)
        file = proof if isinstance(proof, str | os.PathLike) else None
        draft = contextlib.nullcontext() if file is None else _files.draft(file, setting=source, start=start)
        with draft as write:
            if client is None:
                text, steps = _native.solve(setting._native, asked, first, watch)
            else:
                from . import _cluster

                text, steps = _cluster.solve(client, setting, asked, first, watch)
            if write and steps is not None:
                write(steps)
    return Answer(setting, with_reason(text, watch.reason), proof=steps)


def solve_many(
    settings: Iterable[Source],
    goal: str = "welfare",
    *,
    then: str | None = None,
    weights: Mapping[str, Number] | None = None,
    at_least: Number | None = None,
    top: int | None = None,
    method: str | None = None,
    proof: bool = False,
    client: Client | None = None,
    **limits: Unpack[Limits],
) -> list[Answer | Exception]:
    """The answer for each setting, in order, or in its place the exception of one that failed.

    A Dask `client` spreads them over its workers. The time limit holds for each. Ctrl-C keeps the answers so far, and
    leaves a `SolveError` for each setting that was not begun.
    """
    if isinstance(settings, str | Mapping) or hasattr(settings, "columns"):
        raise UsageError("solve_many takes a list of settings, and solve takes one")
    asked = Solve(Question.of(goal, then, weights), at_least, top, method, _arguments.flag("proof", proof))
    _native.check_solve(asked)
    sources = _arguments.items("settings", settings)
    results: list[Answer | Exception] = [SolveError("the run was stopped before this scenario") for _ in sources]

    def read(place: int) -> Setting | None:
        try:
            return Setting(sources[place])
        except Error as error:
            results[place] = error
            return None

    with Watch(**limits) as watch:
        _native.check_limits(watch)
        if client is not None:
            from . import _cluster

            valid = {place: setting for place in range(len(sources)) if (setting := read(place))}
            for place, result in _cluster.solve_many(client, valid, asked, watch).items():
                if isinstance(result, Exception):
                    results[place] = result
                else:
                    results[place] = Answer(valid[place], result[0], proof=result[1])
            return results
        each = dataclasses.replace(watch, progress=False)
        try:
            for place in range(len(sources)):
                if each.reason is not None or watch.tick(None, None, place):
                    break
                if setting := read(place):
                    results[place] = _attempt(setting, asked, each)
        except KeyboardInterrupt:
            watch.interrupt()
        if each.reason is not None:
            watch.cut_short(each.reason)
    return results


def _attempt(setting: Setting, asked: Solve, watch: Watch) -> Answer | Error:
    try:
        text, steps = _native.solve(setting._native, asked, None, watch)
    except Error as error:
        return error
    return Answer(setting, with_reason(text, watch.reason), proof=steps)
