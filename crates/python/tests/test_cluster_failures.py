"""A cluster that fails costs time, and never the best deal so far."""

import contextlib
import os
import signal
import subprocess
import sys
from types import SimpleNamespace

import dask
import pytest
from distributed import Client

import concessions
from concessions import SolveError, StoppedWarning

# Runs one of Dask's commands in a Python that cannot import the package.
WITHOUT_THE_WHEEL = "import sys; sys.modules['concessions'] = None; from distributed.cli.{} import main; main()"
WITH_THE_WHEEL = "from distributed.cli.{} import main; main()"


@contextlib.contextmanager
def started(script, *arguments):
    command = [sys.executable, "-c", script, "--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    with subprocess.Popen([*command, *arguments], stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


@contextlib.contextmanager
def apart(folder, worker):
    """A scheduler that lacks the wheel, and one worker, each in a process of its own."""
    file = folder / "scheduler.json"
    with (
        started(WITHOUT_THE_WHEEL.format("dask_scheduler"), "--port=0", f"--scheduler-file={file}") as scheduler,
        started(worker.format("dask_worker"), "--no-nanny", "--nthreads=1", f"--scheduler-file={file}"),
        Client(scheduler_file=file, timeout=120) as client,
    ):
        client.wait_for_workers(1)
        yield SimpleNamespace(client=client, scheduler=scheduler)


@pytest.fixture
def fragile():
    """A task is given up with the first worker that it loses."""
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        Client(host="127.0.0.1", dashboard_address=None, n_workers=1, threads_per_worker=1) as client,
    ):
        yield client


def once(harm, when=lambda progress: progress.best):
    """A listener that does `harm` the first time that there is something to lose."""
    done = []

    def listen(progress):
        if when(progress) and not done:
            done.append(harm())

    return listen


def kill_workers(client):
    for process in client.run(os.getpid).values():
        os.kill(process, signal.SIGKILL)


HARMS = {
    "lost worker after worker": kill_workers,
    "was restarted": lambda client: client.restart(),
    "connection to the cluster was closed": lambda client: client.close(),
}


@pytest.mark.parametrize("reason", HARMS)
def test_a_search_keeps_its_deal_and_bound(fragile, endless, reason):
    with pytest.warns(StoppedWarning, match=reason):
        answer = concessions.solve(endless, client=fragile, progress=once(lambda: HARMS[reason](fragile)))
    assert answer.status == "stopped" and reason in answer.reason
    assert 0 < answer.welfare <= answer.bound


def is_busy(client):
    """Whether a worker has begun a task that solves."""
    return any("setting" not in key for keys in client.call_stack().values() for key in keys)


def test_a_question_that_is_not_divided_keeps_its_start(fragile, endless):
    start = concessions.solve(endless, at_least=1)
    listen = once(lambda: kill_workers(fragile), when=lambda _: is_busy(fragile))
    with pytest.warns(StoppedWarning):
        answer = concessions.solve(endless, top=2, start=start, client=fragile, progress=listen)
    assert (answer.status, answer.welfare) == ("stopped", start.welfare)
    assert "lost worker" in answer.reason


def test_a_sweep_keeps_its_answers(fragile, endless, river):
    listen = once(fragile.restart, when=lambda progress: progress.steps)
    with pytest.warns(StoppedWarning, match="restarted"):
        results = concessions.solve_many([river, *[endless] * 9], client=fragile, progress=listen)
    assert results[0].status == "optimal"
    assert results[1].status == "stopped" and "restarted" in results[1].reason
    assert isinstance(results[-1], SolveError)


def test_a_scenario_that_kills_its_worker_ends_no_sweep(fragile, endless, river):
    listen = once(lambda: kill_workers(fragile), when=lambda _: is_busy(fragile))
    with pytest.warns(StoppedWarning, match="lost worker"):
        results = concessions.solve_many([endless, *[river] * 9], client=fragile, progress=listen)
    assert results[0].status == "stopped" and "lost worker" in results[0].reason
    assert results[-1].status == "optimal"


def test_a_list_of_clubs_keeps_what_was_examined(fragile):
    setting = concessions.generate("treaty", agents=20, size=2)
    with pytest.warns(StoppedWarning, match="closed"):
        found = concessions.clubs(setting, client=fragile, progress=once(fragile.close, lambda so_far: so_far.steps))
    assert found.status == "stopped" and "closed" in found.reason
    # A club has two members or more.
    assert found.examined > 0 and found.examined + found.remaining == 2**20 - 21


def test_the_scheduler_needs_no_wheel_and_may_die(tmp_path, river, endless):
    with apart(tmp_path, WITH_THE_WHEEL) as cluster:
        client = cluster.client
        assert concessions.solve(river, client=client).welfare == 45
        assert concessions.solve(river, "nash", client=client).status == "optimal"
        assert concessions.solve_many([river], client=client)[0].welfare == 45
        assert concessions.clubs(river, client=client).remaining == 0
        with pytest.raises(SolveError, match="second best"):
            concessions.solve(concessions.example("climate"), top=2, client=client)

        with pytest.warns(StoppedWarning, match="closed"):
            answer = concessions.solve(endless, client=client, progress=once(cluster.scheduler.kill))
        assert answer.status == "stopped" and 0 < answer.welfare <= answer.bound


def test_a_worker_without_the_wheel_is_named_as_the_cause(tmp_path, river):
    with apart(tmp_path, WITHOUT_THE_WHEEL) as cluster, pytest.raises(SolveError, match="every worker needs"):
        concessions.solve(river, client=cluster.client)
