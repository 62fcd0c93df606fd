"""Work on a Dask cluster. The library says what the jobs are, and Dask where they run and when they run again."""

from __future__ import annotations

import contextlib
import queue
import uuid
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from time import monotonic
from typing import TYPE_CHECKING, Any

from distributed import Client, Event, Future

from . import _native
from ._limits import Watch
from ._numbers import rounded
from ._requests import Solve
from ._setting import Setting, convert, from_text
from .errors import SolveError

if TYPE_CHECKING:
    from typing_extensions import Self

Proven = tuple[str, bytes | None]

# The seconds from one look at the time limit and at progress to the next.
_TICK = 0.05
# The seconds that running tasks are waited for once they have been told to stop.
_GRACE = 5
# A task first asks whether to stop after the lesser of these seconds, and ever less often up to the greater.
_POLLS = (0.2, 2)
_PORTIONS_PER_THREAD = 8


@dataclass(frozen=True)
class _Orders:
    """The limits of one task."""

    stop: Event
    time_limit: str | None
    gap: str | None
    threads: int

    def watch(self) -> Watch:
        watch = Watch(self.time_limit, self.gap, self.threads)
        due = watch.start + _POLLS[0]

        def must_stop() -> bool:
            nonlocal due
            if monotonic() < due:
                return False
            due = monotonic() + min(_POLLS[0] + (due - watch.start) / 20, _POLLS[1])
            return bool(self.stop.is_set())

        watch.must_stop = must_stop
        return watch


def _solve(setting: Setting, asked: Solve, start: str | None, orders: _Orders) -> Proven:
    return _native.solve(setting._native, asked, start, orders.watch())


def _scenario(text: str, asked: Solve, orders: _Orders) -> Proven | None:
    return None if orders.stop.is_set() else _solve(from_text(text), asked, None, orders)


def _job(setting: Setting, job: bytes, orders: _Orders) -> bytes:
    return _native.run_job(setting._native, job, orders.watch())


def _portion(setting: Setting, transfers: bool, number: int, count: int, orders: _Orders) -> tuple[bytes, int]:
    return _native.examine_portion(setting._native, transfers, number, count, orders.watch())


class _Run:
    """The tasks of one call. However that ends, none is left running."""

    def __init__(self, client: Client, watch: Watch, *, is_timed_as_one: bool = True) -> None:
        self.client, self.watch = client, watch
        self.running: set[Future[Any]] = set()
        self._done: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()
        self._stop = Event(f"concessions-{uuid.uuid4().hex}", client)
        self._limit = None if watch.time_limit is None else _native.number(watch.time_limit)
        seconds = rounded(Fraction(self._limit)) if self._limit and is_timed_as_one else None
        self._deadline = None if seconds is None else watch.start + min(seconds, 1e9)
        self._stopped: float | None = None
        self._counted = (-1.0, 0)

    def threads(self) -> int:
        """How many tasks can run at once, or 1 while the workers are still to come."""
        if monotonic() > self._counted[0] + 1:
            self._counted = (monotonic(), sum(self.client.nthreads().values()))
        return max(self._counted[1], 1)

    def share(self, setting: Setting) -> Future[Any]:
        """Sends `setting` once. Unlike scattered data, the result of a task is made again if its worker is lost."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            shared: Future[Any] = self.client.submit(from_text, convert(setting, "json"), pure=False)
        return shared

    def submit(self, task: Callable[..., object], *arguments: object) -> Future[Any]:
        limit = self._limit if self._deadline is None else repr(max(self._deadline - monotonic(), 0.0))
        gap = None if self.watch.gap is None else _native.number(self.watch.gap)
        orders = _Orders(self._stop, limit, gap, 1 if self.watch.threads is None else self.watch.threads)
        future: Future[Any] = self.client.submit(task, *arguments, orders, pure=False)
        self.running.add(future)
        future.add_done_callback(self._done.put)
        return future

    def goes_on(self) -> bool:
        if self.watch.is_interrupted or self._deadline is not None and monotonic() >= self._deadline:
            self.stop()
        return self._stopped is None

    def stop(self) -> None:
        if self._stopped is None and self.running:
            self._stop.set()
        self._stopped = self._stopped or monotonic()

    def finished(self, between: Callable[[], object]) -> Iterator[Future[Any]]:
        """Each task as it ends. `between` may start more, and report progress."""
        while self._stopped is None or self.running and monotonic() < self._stopped + _GRACE:
            try:
                if self.goes_on():
                    between()
                if not self.running:
                    return
                future = self._done.get(timeout=_TICK)
            except queue.Empty:
                continue
            except KeyboardInterrupt:
                self.watch.is_interrupted = True
                continue
            self.running.discard(future)
            yield future

    @contextlib.contextmanager
    def keeping(self) -> Iterator[None]:
        """Ctrl-C in here costs one result, and no more."""
        try:
            yield
        except KeyboardInterrupt:
            self.watch.is_interrupted = True

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        for _future in self.finished(bool):
            pass
        if self.running:
            self.client.cancel(list(self.running))
        else:
            self._stop.clear()


def solve(client: Client, setting: Setting, asked: Solve, start: str | None, watch: Watch) -> Proven:
    division = _native.divide(setting._native, asked, start, watch)
    with _Run(client, watch) as run:
        shared = run.share(setting)
        if division is None:
            run.submit(_solve, shared, asked, start)
            for future in run.finished(lambda: watch.tick(None, None, 0)):
                proven: Proven = future.result()
                return proven
            raise SolveError("the run was stopped before any worker had answered")

        def hand_out() -> None:
            while len(run.running) < run.threads() and (job := division.next_job(run.threads())):
                run.submit(_job, shared, job)
            if watch.progress:
                watch.tick(*division.progress())

        for future in run.finished(hand_out):
            with run.keeping():
                division.receive(future.result())
            if division.is_over():
                break
    return division.finish()


def solve_many(
    client: Client, settings: Mapping[int, Setting], asked: Solve, watch: Watch
) -> dict[int, Proven | Exception]:
    """The results of the settings that were begun."""
    results: dict[int, Proven | Exception] = {}
    places: dict[Future[Any], int] = {}
    waiting = iter(settings.items())
    with _Run(client, watch, is_timed_as_one=False) as run:

        def hand_out() -> None:
            # A few more than can run, so that no worker waits, and none has many to give up at a stop.
            while len(run.running) < 4 * run.threads() and (item := next(waiting, None)):
                places[run.submit(_scenario, convert(item[1], "json"), asked)] = item[0]
            watch.tick(None, None, len(results))

        for future in run.finished(hand_out):
            with run.keeping():
                place = places.pop(future)
                try:
                    if result := future.result():
                        results[place] = result
                except Exception as error:  # noqa: BLE001 - even a scenario that kills its workers loses no others
                    results[place] = error
    return results


def clubs(client: Client, setting: Setting, transfers: bool, watch: Watch) -> tuple[str, str]:
    portions: list[bytes] = []
    examined = 0
    # The limits and the setting are refused here, if they would be anywhere.
    _native.check_limits(watch)
    _native.examine_portion(setting._native, transfers, 1, 1, Watch())
    with _Run(client, watch) as run:
        # A portion of a long list has about a million clubs, so that workers who come late have some too.
        count = max(_PORTIONS_PER_THREAD * run.threads(), 2 ** len(setting.agents) >> 20, 64)
        shared, numbers = run.share(setting), iter(range(count))

        def hand_out() -> None:
            while len(run.running) < 2 * run.threads() and (number := next(numbers, None)) is not None:
                run.submit(_portion, shared, transfers, number, count)
            watch.tick(None, None, examined)

        for future in run.finished(hand_out):
            with run.keeping():
                portion, more = future.result()
                portions.append(portion)
                examined += more
    return _native.join_portions(setting._native, transfers, portions, Watch())
