"""What is asked, in a form that can be sent to a worker. The native code checks it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from . import _arguments
from ._numbers import Number


@dataclass(frozen=True)
class Question:
    """What makes a deal the best one."""

    goal: str = "welfare"
    then: str | None = None
    weights: tuple[tuple[str, Number], ...] = ()

    @classmethod
    def of(cls, goal: str, then: str | None, weights: Mapping[str, Number] | None) -> Question:
        given = () if weights is None else _arguments.entries("weights", weights)
        named = ((_arguments.text("the agent", str(agent)), weight) for agent, weight in given)
        return cls(goal, then, tuple(named))


@dataclass(frozen=True)
class Solve:
    """A question with what only `solve` adds to it."""

    question: Question = Question()
    at_least: Number | None = None
    top: int | None = None
    method: str | None = None
    proof: bool = False
