"""What every long call shares: its limits, its progress, and Ctrl-C."""

from __future__ import annotations

import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from time import monotonic
from typing import TYPE_CHECKING, TypedDict

from ._numbers import Number, maybe, rounded

if TYPE_CHECKING:
    from typing_extensions import Self

# The seconds from one report of progress to the next.
_INTERVAL = 0.25


@dataclass(frozen=True)
class Progress:
    """How far a call has come. `steps` counts nodes, clubs or scenarios."""

    best: Fraction | None
    bound: Fraction | None
    steps: int
    seconds: float

    def __str__(self) -> str:
        figures = {"best": self.best, "bound": self.bound}
        known = "".join(f", {name} {rounded(x):,.10g}" for name, x in figures.items() if x is not None)
        return f"{self.seconds:.1f} s, {self.steps:,} steps{known}"


class Limits(TypedDict, total=False):
    """`progress` is a function that hears of it, or True to have it printed."""

    time_limit: Number | None
    gap: Number | None
    threads: int | None
    progress: bool | Callable[[Progress], object]


@dataclass
class Watch:
    """Follows one call. The native code reads its limits, calls `tick` now and then, and sets `is_interrupted`."""

    time_limit: Number | None = None
    gap: Number | None = None
    threads: int | None = None
    progress: bool | Callable[[Progress], object] = False
    must_stop: Callable[[], bool] = field(default=bool, init=False)
    is_interrupted: bool = field(default=False, init=False)
    start: float = field(default_factory=monotonic, init=False)
    _reported: float = field(default=0, init=False)

    def tick(self, best: str | None, bound: str | None, steps: int) -> bool:
        """Passes on the progress, and says whether the call must stop."""
        seconds = monotonic() - self.start
        if self.progress and seconds >= self._reported + _INTERVAL:
            self._reported, progress = seconds, Progress(maybe(best), maybe(bound), steps, seconds)
            if callable(self.progress):
                self.progress(progress)
            else:
                print(f"\r{progress!s:79}", end="", file=sys.stderr, flush=True)
        return self.is_interrupted or self.must_stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._reported and not callable(self.progress):
            print(f"\r{'':79}\r", end="", file=sys.stderr, flush=True)
