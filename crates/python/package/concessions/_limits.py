"""What every long call shares: its limits, its progress, and Ctrl-C."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field
from fractions import Fraction
from time import monotonic
from typing import TYPE_CHECKING, Literal, TypedDict

from . import _arguments, _native
from ._numbers import Number, maybe, rounded
from .errors import StoppedWarning, UsageError

if TYPE_CHECKING:
    from typing_extensions import Self

# The seconds from one report of progress to the next.
_INTERVAL = 0.25
_INTERRUPTED = "it was interrupted by Ctrl-C"
# The calls that are under way, the innermost last.
_calls: ContextVar[tuple[Watch, ...]] = ContextVar("calls", default=())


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
    """`progress` is a function that hears of it, or True to have it printed.

    After Ctrl-C a call returns what it has, with a `StoppedWarning`. With `on_interrupt="raise"`, it raises
    `KeyboardInterrupt` instead.
    """

    time_limit: Number | None
    gap: Number | None
    threads: int | None
    progress: bool | Callable[[Progress], object]
    on_interrupt: Literal["return", "raise"]


@dataclass
class Watch:
    """Follows one call. The native code reads its limits, calls `tick` now and then, and `interrupt` on Ctrl-C."""

    time_limit: Number | None = None
    gap: Number | None = None
    threads: int | None = None
    progress: bool | Callable[[Progress], object] = False
    on_interrupt: Literal["return", "raise"] = "return"
    must_stop: Callable[[], bool] = field(default=bool, init=False)
    # Why the call was cut short, unless by its time limit.
    reason: str | None = field(default=None, init=False)
    start: float = field(default_factory=monotonic, init=False)
    _reported: float = field(default=0, init=False)

    def __post_init__(self) -> None:
        if not callable(self.progress):
            self.progress = _arguments.flag("progress", self.progress)
        if _arguments.text("on_interrupt", self.on_interrupt) not in ("return", "raise"):
            raise UsageError(f"invalid value {self.on_interrupt!r} for on_interrupt: possible values: return, raise")

    def interrupt(self) -> None:
        if self.on_interrupt == "raise":
            raise KeyboardInterrupt
        self.cut_short(_INTERRUPTED)

    def cut_short(self, reason: str) -> None:
        """The first reason stands."""
        self.reason = self.reason or reason

    def tick(self, best: str | None, bound: str | None, steps: int) -> bool:
        """Passes on the progress, and says whether the call must stop."""
        seconds = monotonic() - self.start
        if self.progress and seconds >= self._reported + _INTERVAL:
            self._reported, progress = seconds, Progress(maybe(best), maybe(bound), steps, seconds)
            if callable(self.progress):
                self.progress(progress)
            else:
                print(f"\r{progress!s:79}", end="", file=sys.stderr, flush=True)
        return self.reason is not None or self.must_stop()

    def __enter__(self) -> Self:
        _calls.set((*_calls.get(), self))
        return self

    def __exit__(self, exception: type[BaseException] | None, *_: object) -> None:
        _calls.set(_calls.get()[:-1])
        if self._reported and not callable(self.progress):
            print(f"\r{'':79}\r", end="", file=sys.stderr, flush=True)
        if self.reason is not None and exception is None:
            # Python shows a warning only once for each text, and the seconds make each one new.
            seconds = monotonic() - self.start
            message = f"the call returns what it had after {seconds:.3f} s, because {self.reason}"
            warnings.warn(message, StoppedWarning, stacklevel=3)


def must_stop_reading() -> bool:
    """The native code asks this now and then, while it looks for the equilibrium of a setting that it reads."""
    if not _calls.get():
        return False
    watch = _calls.get()[-1]
    limit = _native.check_limits(watch)
    return watch.tick(None, None, 0) or (limit is not None and monotonic() - watch.start >= limit)
