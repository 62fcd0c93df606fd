"""Work on a Dask cluster. The library says what the jobs are, and Dask where they run and when they run again."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from distributed import Client, Future, KilledWorker

from . import _native, _tasks
from ._answers import with_reason
from ._limits import Watch
from ._requests import Solve
from ._run import Lost, Run
from ._setting import Setting, convert
from ._tasks import Proven
from .errors import Error

# So many scenarios, or portions of a list, are out for each thread: enough that no worker waits, and few enough that
# none has many to give up at a stop.
_SCENARIOS_OUT = 4
_PORTIONS_OUT = 2
_PORTIONS_PER_THREAD = 8
_FEWEST_PORTIONS = 64
# A portion of a long list has about this many clubs, so that workers who come late have some too.
_CLUBS_IN_PORTION = 2**20


def solve(client: Client, setting: Setting, asked: Solve, start: str | None, watch: Watch) -> Proven:
    division = _native.divide(setting._native, asked, start, watch)
    if division is None:
        return _solve_whole(client, setting, asked, start, watch)
    with Run(client, watch) as run:
        shared = run.share(setting)

        def hand_out() -> None:
            while len(run.running) < run.threads() and (job := division.next_job(run.threads())):
                run.submit(_tasks.search, shared, job=job)
            if watch.progress:
                watch.tick(*division.progress())

        for future in run.finished(hand_out):
            with run.keeping():
                division.receive(run.result(future))
            if division.is_over():
                break
    return division.finish()


def _solve_whole(client: Client, setting: Setting, asked: Solve, start: str | None, watch: Watch) -> Proven:
    """A question that cannot be divided goes to one worker."""
    with Run(client, watch) as run:
        shared = run.share(setting)

        def hand_out() -> None:
            if not run.running:
                run.submit(_tasks.solve, shared, asked=asked, start=start)
            watch.tick(None, None, 0)

        for future in run.finished(hand_out):
            with run.keeping():
                proven: Proven = run.result(future)
                return proven
    return _without_a_search(setting, asked, start, watch)


def _without_a_search(setting: Setting, asked: Solve, start: str | None, watch: Watch) -> Proven:
    """For when no worker has answered: a `stopped` answer, whose deal is the start or the baseline."""
    return _native.solve(setting._native, asked, start, Watch(time_limit=0, gap=watch.gap))


def solve_many(
    client: Client, settings: Mapping[int, Setting], asked: Solve, watch: Watch
) -> dict[int, Proven | Exception]:
    """The results of the settings that were begun."""
    results: dict[int, Proven | Exception] = {}
    places: dict[Future[Any], int] = {}
    # Why a scenario has no answer from a worker, where that does not hold for the whole run.
    losses: dict[int, str] = {}
    waiting = iter(settings.items())
    with Run(client, watch, is_timed_as_one=False) as run:

        def hand_out() -> None:
            while len(run.running) < _SCENARIOS_OUT * run.threads() and (item := next(waiting, None)):
                place, setting = item
                places[run.submit(_tasks.scenario, text=convert(setting, "json"), asked=asked)] = place
            watch.tick(None, None, len(results))

        def collect(future: Future[Any], place: int) -> None:
            try:
                if result := run.result(future):
                    text, proof = result
                    results[place] = with_reason(text, watch.reason), proof
            except Error as error:
                results[place] = error
            except Lost as loss:
                # Even a scenario that kills its workers loses no others.
                if not isinstance(loss.__cause__, KilledWorker):
                    raise
                losses[place] = str(loss)

        for future in run.finished(hand_out):
            with run.keeping():
                collect(future, places[future])
                del places[future]

    for place in [*losses, *places.values()]:
        reason = losses.get(place, watch.reason)
        try:
            text, proof = _without_a_search(settings[place], asked, None, watch)
            results[place] = with_reason(text, reason), proof
        except Error as error:
            results[place] = error
    for reason in losses.values():
        watch.cut_short(reason)
    return results


def clubs(client: Client, setting: Setting, transfers: bool, watch: Watch) -> tuple[str, str]:
    # The setting is refused here, if it would be anywhere.
    _native.examine_portion(setting._native, transfers, 1, 1, Watch())
    portions = _in_portions(client, setting, watch, _tasks.portion, transfers=transfers)
    return _native.join_portions(setting._native, transfers, portions, Watch())


def core(client: Client, setting: Setting, watch: Watch) -> tuple[str, str]:
    _native.value_groups(setting._native, 1, 1, Watch())
    return _native.join_groups(setting._native, _in_portions(client, setting, watch, _tasks.groups), Watch())


def _in_portions(
    client: Client, setting: Setting, watch: Watch, task: Callable[..., object], **arguments: object
) -> list[bytes]:
    """The portions that `task` finishes, of a list with an entry for each set of agents."""
    portions: list[bytes] = []
    examined = 0
    with Run(client, watch) as run:
        count = max(_FEWEST_PORTIONS, 2 ** len(setting.agents) // _CLUBS_IN_PORTION)
        with run.keeping():
            count = max(count, _PORTIONS_PER_THREAD * run.threads())
        shared, numbers = run.share(setting), iter(range(count))

        def hand_out() -> None:
            while len(run.running) < _PORTIONS_OUT * run.threads() and (number := next(numbers, None)) is not None:
                run.submit(task, shared, number=number, count=count, **arguments)
            watch.tick(None, None, examined)

        for future in run.finished(hand_out):
            with run.keeping():
                portion, more = run.result(future)
                portions.append(portion)
                examined += more
    return portions
