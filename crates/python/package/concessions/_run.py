"""The tasks of one call on a Dask cluster, from the first to the last, whatever becomes of the cluster."""

from __future__ import annotations

import contextlib
import os
import queue
import uuid
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from time import monotonic
from typing import TYPE_CHECKING, Any

from distributed import Client, Event, Future, KilledWorker, LocalCluster

from . import _arguments, _native, _tasks
from ._limits import Watch
from ._setting import Setting, convert, from_text
from .errors import Error, SolveError

if TYPE_CHECKING:
    from typing_extensions import Self

# The seconds from one look at the time limit and at progress to the next.
_TICK = 0.05
# The seconds that running tasks are waited for once they have been told to stop.
_GRACE = 5
# The seconds for which a count of the workers is trusted.
_RECOUNT = 1
_CLOSED = "the connection to the cluster was closed"


class Lost(Exception):
    """The cluster has failed a task. The message is a clause that says how."""


class Run:
    """However the call ends, no task is left running. If the cluster fails, the run stops and the watch knows why."""

    def __init__(self, client: Client, watch: Watch, *, is_timed_as_one: bool = True) -> None:
        if not isinstance(client, Client):
            raise _arguments.wrong("client", "a Dask client", client)
        self.client, self.watch = client, watch
        self.running: set[Future[Any]] = set()
        self._done: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()
        self._stop_event = f"concessions-{uuid.uuid4().hex}"
        self._limit = _native.check_limits(watch)
        self._deadline = watch.start + self._limit if self._limit is not None and is_timed_as_one else None
        self._stopped_at: float | None = None
        self._threads = 0
        self._counted_at: float | None = None
        self._shielded: list[str] = []

    def __enter__(self) -> Self:
        self._shield_workers()
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self.stop()
            for _future in self.finished(bool):
                pass
        finally:
            self._tidy_up()

    def threads(self) -> int:
        """How many tasks can run at once, or 1 while the workers are still to come."""
        if self._counted_at is None or monotonic() > self._counted_at + _RECOUNT:
            with self._asking():
                self._threads = sum(self.client.nthreads().values())
            self._counted_at = monotonic()
        return max(self._threads, 1)

    def share(self, setting: Setting) -> Future[Any] | None:
        """Sends `setting` once. Unlike scattered data, the result of a task is made again if its worker is lost.

        It gives None only if the run has been cut short, and will start nothing.
        """
        task = _tasks.sealed(from_text, text=convert(setting, "json"))
        with self.keeping():
            return self._send("setting", task)
        return None

    def submit(self, task: Callable[..., object], *shared: Future[Any] | None, **arguments: object) -> Future[Any]:
        """Starts `task`. It is for the `between` of `finished`, which deals with a cluster that fails here."""
        limit = self._limit if self._deadline is None else max(self._deadline - monotonic(), 0.0)
        gap = None if self.watch.gap is None else _native.number(self.watch.gap)
        threads = 1 if self.watch.threads is None else int(_native.number(self.watch.threads))
        orders = _tasks.Orders(self._stop_event, limit, gap, threads)
        future = self._send(task.__name__, _tasks.sealed(task, orders=orders, **arguments), *shared)
        self.running.add(future)
        future.add_done_callback(self._done.put)
        return future

    def _send(self, name: str, task: Callable[..., object], *shared: Future[Any] | None) -> Future[Any]:
        with self._asking(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            future: Future[Any] = self.client.submit(task, *shared, key=f"concessions-{name}-{uuid.uuid4().hex}")
        return future

    def finished(self, between: Callable[[], object]) -> Iterator[Future[Any]]:
        """Each task as it ends. `between` may start more, and report progress."""
        while self._stopped_at is None or self.running and monotonic() < self._stopped_at + _GRACE:
            future = None
            with contextlib.suppress(queue.Empty), self.keeping():
                if self.client.status != "running":
                    self._fail(_CLOSED)
                    return
                if self._goes_on():
                    between()
                if not self.running:
                    return
                future = self._done.get(timeout=_TICK)
                self.running.discard(future)
            if future is not None:
                yield future

    def result(self, future: Future[Any]) -> Any:
        """What a finished task returned. It raises the task's own error, or `Lost`."""
        with self._asking():
            return future.result(timeout=None if self._stopped_at is None else _GRACE)

    @contextlib.contextmanager
    def keeping(self) -> Iterator[None]:
        """Ctrl-C or a failure of the cluster in here stops the run, and costs one result at the most."""
        try:
            yield
        except KeyboardInterrupt:
            self.watch.interrupt()
        except Lost as loss:
            self._fail(str(loss))

    def stop(self) -> None:
        if self._stopped_at is not None:
            return
        self._stopped_at = monotonic()
        if self.running:
            with contextlib.suppress(Lost), self._asking():
                Event(self._stop_event, self.client).set()

    def _goes_on(self) -> bool:
        if self.watch.reason is not None or self._deadline is not None and monotonic() >= self._deadline:
            self.stop()
        return self._stopped_at is None

    def _fail(self, reason: str) -> None:
        # Once the run has been stopped, a loss is not what ended it.
        if self._stopped_at is None:
            self.watch.cut_short(reason)
        self.stop()

    @contextlib.contextmanager
    def _asking(self) -> Iterator[None]:
        """Turns whatever Dask raises into `Lost`. It has no one class for its failures."""
        if self.client.status != "running":
            # It would wait for the scheduler to come back.
            raise Lost(_CLOSED)
        try:
            yield
        except Error:
            raise
        except ImportError as error:
            raise SolveError(f"every worker needs the same wheel of concessions, but one says: {error}") from error
        except KilledWorker as error:
            raise Lost("one task lost worker after worker, perhaps for want of memory") from error
        except Exception as error:
            if self.client.status != "running" or isinstance(error, OSError):
                raise Lost(_CLOSED) from error
            if isinstance(error, CancelledError):
                raise Lost("the cluster was restarted, or its tasks were cancelled") from error
            raise Lost(f"the cluster failed with {type(error).__name__}: {error}") from error

    def _shield_workers(self) -> None:
        """A terminal sends Ctrl-C to local workers too. They must outlive it, to hand in their deals."""
        if isinstance(self.client.cluster, LocalCluster):
            with contextlib.suppress(Lost), self._asking():
                done = self.client.run(_tasks.ignore_ctrl_c, os.getpid(), on_error="ignore")
                self._shielded = [worker for worker, is_new in done.items() if is_new]

    def _tidy_up(self) -> None:
        with contextlib.suppress(Lost), self._asking():
            if self._shielded:
                self.client.run(_tasks.hear_ctrl_c, workers=self._shielded, on_error="ignore")
            if self.running:
                self.client.cancel(list(self.running))
            else:
                Event(self._stop_event, self.client).clear()
