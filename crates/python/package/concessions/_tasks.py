"""What runs on a Dask worker."""

from __future__ import annotations

import functools
import os
import pickle
import signal
from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic
from typing import Any

from distributed import Event

from . import _native
from ._limits import Watch
from ._requests import Solve
from ._setting import Setting, from_text

Proven = tuple[str, bytes | None]

# A task first asks whether to stop after this many seconds.
_FIRST_POLL = 0.2
# It then asks ever less often: each pause is longer by this share of its time so far, up to this many seconds.
_POLL_GROWTH = 1 / 20
_LONGEST_POLL = 2

# What this worker did on Ctrl-C before it was told to ignore it.
_usual_handlers: list[Any] = []


@dataclass(frozen=True)
class Orders:
    """The limits of one task. `stop` is the name of the event that ends it."""

    stop: str
    time_limit: float | None
    gap: str | None
    threads: int

    def is_stopped(self) -> bool:
        try:
            return bool(Event(self.stop).is_set())
        except OSError:
            # With the scheduler gone, nobody is left to take the result.
            return True

    def watch(self) -> Watch:
        watch = Watch(self.time_limit, self.gap, self.threads)
        due = watch.start + _FIRST_POLL

        def must_stop() -> bool:
            nonlocal due
            if monotonic() < due:
                return False
            due = monotonic() + min(_FIRST_POLL + (due - watch.start) * _POLL_GROWTH, _LONGEST_POLL)
            return self.is_stopped()

        watch.must_stop = must_stop
        return watch


def sealed(task: Callable[..., object], **arguments: object) -> Callable[..., object]:
    """`task` with these arguments, in a form that a scheduler can pass on without having this package.

    A scheduler unpickles whatever it is sent. A local function is pickled with its code and not by its name, and all
    that this one holds of ours is bytes.
    """
    pickled = pickle.dumps(functools.partial(task, **arguments))

    def run(*shared: object) -> object:
        return pickle.loads(pickled)(*shared)

    return run


def solve(setting: Setting, asked: Solve, start: str | None, orders: Orders) -> Proven:
    return _native.solve(setting._native, asked, start, orders.watch())


def scenario(text: str, asked: Solve, orders: Orders) -> Proven | None:
    return None if orders.is_stopped() else solve(from_text(text), asked, None, orders)


def search(setting: Setting, job: bytes, orders: Orders) -> bytes:
    return _native.run_job(setting._native, job, orders.watch())


def portion(setting: Setting, transfers: bool, number: int, count: int, orders: Orders) -> tuple[bytes, int]:
    return _native.examine_portion(setting._native, transfers, number, count, orders.watch())


def groups(setting: Setting, number: int, count: int, orders: Orders) -> tuple[bytes, int]:
    return _native.value_groups(setting._native, number, count, orders.watch())


def ignore_ctrl_c(caller: int) -> bool:
    """Says whether that is new. A worker within the `caller`'s own process leaves Ctrl-C to it."""
    if os.getpid() == caller or _usual_handlers:
        return False
    _usual_handlers.append(signal.signal(signal.SIGINT, signal.SIG_IGN))
    return True


def hear_ctrl_c() -> None:
    if _usual_handlers:
        signal.signal(signal.SIGINT, _usual_handlers.pop())
