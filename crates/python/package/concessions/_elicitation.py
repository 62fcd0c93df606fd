"""Settings with ranges: the sure deal, the next questions, and the loop that puts them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeAlias

from . import _native
from ._limits import Limits, Watch
from ._numbers import Number, fraction, maybe
from ._results import Data, Deal, Result
from ._setting import RangedSetting, Source
from .errors import UsageError

if TYPE_CHECKING:
    from typing_extensions import Unpack

Reply: TypeAlias = Number | tuple[Number, Number] | list[Number] | None


@dataclass(frozen=True)
class Query:
    """A question about one range, which `str()` puts in words."""

    agent: str
    kind: Literal["option", "step", "interaction", "reserve"]
    name: str | None
    """The issue, variable or total."""
    at: str | Fraction | int | None
    """The option, the amount, or the position among the agent's interactions."""
    range: tuple[Fraction, Fraction]
    _words: str = field(repr=False)

    def __str__(self) -> str:
        return self._words


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Assessment(Result):
    """What the ranges decide. `ranged` is the setting with all answers so far, and `setting` has its low ends."""

    ranged: RangedSetting
    _words: tuple[str, ...]

    @cached_property
    def outcome(self) -> dict[str, Fraction | str] | None:
        """The sure deal, which is feasible whatever the figures are."""
        return self._terms("outcome")

    @cached_property
    def rival(self) -> dict[str, Fraction | str] | None:
        """The outcome that could beat the sure deal by most."""
        return self._terms("rival")

    @property
    def welfare(self) -> tuple[Fraction, Fraction] | None:
        """The least and the greatest welfare of the sure deal."""
        return self._data["welfare"] and _ends(self._data["welfare"])

    @property
    def regret(self) -> Fraction | None:
        """The most by which another deal could be better."""
        return maybe(self._data["regret"])

    @cached_property
    def questions(self) -> list[Query]:
        """The most useful first."""
        return [_query(data, words) for data, words in zip(self._data["questions"], self._words, strict=True)]

    def _terms(self, name: str) -> dict[str, Fraction | str] | None:
        terms = self._data[name]
        return None if terms is None else Deal(self.setting, {"outcome": terms}).outcome


def _ends(ends: list[str]) -> tuple[Fraction, Fraction]:
    low, high = ends
    return fraction(low), fraction(high)


def _query(data: Data, words: str) -> Query:
    at = fraction(data["at"]) if data["kind"] == "step" else data["at"]
    return Query(data["agent"], data["kind"], data["name"], at, _ends(data["range"]), words)


def _assess(
    ranged: RangedSetting, tolerance: Number, passed: list[_native.Range], watch: Watch
) -> tuple[Assessment, list[_native.Range]]:
    json, text, questions = _native.ask(ranged._native, tolerance, passed, watch)
    words = tuple(words for _, words in questions)
    found = Assessment(ranged._low(), json, text, _reason=watch.reason, ranged=RangedSetting(ranged), _words=words)
    return found, [asked for asked, _ in questions]


def ask(setting: Source, *, tolerance: Number = 0, **limits: Unpack[Limits]) -> Assessment:
    """The sure deal of a setting with ranges, its regret, and unless that is within `tolerance`, the next questions."""
    with Watch(**limits) as watch:
        return _assess(RangedSetting(setting), tolerance, [], watch)[0]


def elicit(
    setting: Source, answer: Callable[[Query], Reply], *, tolerance: Number = 0, **limits: Unpack[Limits]
) -> Assessment:
    """Puts the most useful question to `answer`, again and again, until the best deal is settled.

    `answer` returns a figure, a narrower `(low, high)`, or None to pass. It may raise `StopIteration` to end early.
    A time limit holds for each round, and does not count the time that an answer takes.
    """
    if not callable(answer):
        raise UsageError(f"answer must be a function, but this is a {type(answer).__name__}")
    ranged = RangedSetting(setting)
    passed: list[_native.Range] = []
    while True:
        with Watch(**limits) as watch:
            found, ranges = _assess(ranged, tolerance, passed, watch)
        if not ranges:
            return found
        try:
            reply = answer(found.questions[0])
        except StopIteration:
            return found

        narrowed = None if reply is None else _native.narrow(ranged._native, ranges[0], *_as_range(reply))
        if narrowed is None:
            passed.append(ranges[0])
        else:
            ranged._native = narrowed


def _as_range(reply: Reply) -> tuple[object, object]:
    if not isinstance(reply, tuple | list):
        return reply, reply
    if len(reply) != 2:
        raise UsageError(f"invalid answer: a range has two ends, but this has {len(reply)}")
    return reply[0], reply[1]
