import json
import os
import signal

import pytest
from distributed import Client

import concessions


@pytest.fixture(scope="module")
def client():
    with Client(host="127.0.0.1", dashboard_address=None, n_workers=2, threads_per_worker=1) as client:
        yield client


@pytest.fixture(scope="module")
def hard():
    """Some seconds of search, with its answer on one machine."""
    setting = concessions.generate("budgets", agents=12, size=110)
    return setting, concessions.solve(setting)


def test_the_jobs_proofs_join_into_one(client):
    setting = concessions.generate("treaty", agents=200, size=10)
    answer = concessions.solve(setting, client=client, proof=True)
    assert (answer.status, answer.welfare) == ("optimal", concessions.solve(setting).welfare)
    assert "The proof is valid" in concessions.verify(setting, answer)


def test_a_worker_is_killed_midway(client, hard):
    setting, alone = hard
    processes, killed = list(client.run(os.getpid).values()), []

    def kill(progress):
        if progress.steps and not killed:
            killed.append(processes[0])
            os.kill(processes[0], signal.SIGKILL)

    answer = concessions.solve(setting, client=client, progress=kill)
    assert killed and answer.stats["jobs"] > 1
    assert (answer.status, answer.welfare) == ("optimal", alone.welfare)
    client.wait_for_workers(2)


def test_a_stopped_search_has_a_valid_bound(client, hard):
    setting, alone = hard

    def interrupt(progress):
        if progress.bound is not None:
            raise KeyboardInterrupt

    with pytest.warns(concessions.StoppedWarning):
        answer = concessions.solve(setting, client=client, progress=interrupt)
    assert answer.status == "stopped" and answer.welfare <= alone.welfare <= answer.bound


def test_ctrl_c_may_raise_and_leaves_the_workers_as_they_were(client, endless):
    def interrupt(progress):
        raise KeyboardInterrupt

    def ignores_ctrl_c():
        return signal.getsignal(signal.SIGINT) is signal.SIG_IGN

    before = client.run(ignores_ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        concessions.solve(endless, client=client, progress=interrupt, on_interrupt="raise")
    assert client.run(ignores_ctrl_c) == before


def test_the_time_limit_stops_the_workers_too(client, endless, river):
    assert concessions.solve(endless, client=client, time_limit=1).status == "stopped"
    assert concessions.solve(river, client=client).welfare == 45
    assert not any(client.processing().values())


@pytest.mark.parametrize("keywords", [{"goal": "nash"}, {"goal": "feasible"}, {"at_least": 46}, {"top": 2}])
def test_any_question_is_answered(client, river, keywords):
    there, here = concessions.solve(river, client=client, **keywords), concessions.solve(river, **keywords)
    assert (there.status, there.outcome, len(there.alternatives)) == (here.status, here.outcome, len(here.alternatives))


def test_an_error_on_a_worker_keeps_its_type(client):
    with pytest.raises(concessions.SolveError, match="second best"):
        concessions.solve(concessions.example("climate"), top=2, client=client)


def test_scenarios_come_back_in_order_around_failures(client):
    settings = [concessions.generate("treaty", agents=5, size=3, seed=seed) for seed in range(20)]
    results = concessions.solve_many([*settings, "no such file", concessions.example("climate")], top=1, client=client)
    assert [answer.welfare for answer in results[:-2]] == [concessions.solve(s).welfare for s in settings]
    assert [type(error) for error in results[-2:]] == [concessions.InputError, concessions.SolveError]


@pytest.mark.parametrize("transfers", [False, True])
def test_clubs_are_those_of_one_machine(client, transfers):
    setting = concessions.example("climate")
    there, here = (concessions.clubs(setting, transfers=transfers, client=where) for where in (client, None))
    assert json.loads(there.json) == json.loads(here.json) and there.stable


def test_the_core_is_that_of_one_machine(client):
    setting = concessions.generate("treaty", agents=8, size=2)
    there, here = (concessions.core(setting, client=where) for where in (client, None))
    assert json.loads(there.json) == json.loads(here.json) and len(there.values) == 255


def test_a_list_that_could_never_finish_is_refused(client):
    with pytest.raises(concessions.SolveError, match="too many"):
        concessions.clubs(concessions.generate("treaty", agents=50, size=2), client=client)
