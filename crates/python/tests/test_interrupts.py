"""Ctrl-C keeps what a call has, and never passes for a time limit."""

import os
import signal
import subprocess
import sys
import warnings

import pytest

import concessions
from concessions import StoppedWarning

REASON = "it was interrupted by Ctrl-C"


def press(progress):
    signal.raise_signal(signal.SIGINT)


def test_the_answer_has_its_own_reason(endless):
    with pytest.warns(StoppedWarning, match=REASON) as heard:
        answer = concessions.solve(endless, progress=press)
    assert (answer.status, answer.reason) == ("stopped", REASON)
    assert [warning.filename for warning in heard] == [__file__]
    assert f"It stopped because {REASON}." in str(answer)
    assert concessions.Answer(endless, answer.json).reason == REASON
    assert "nobody is worse off" in concessions.verify(endless, answer)


@pytest.mark.parametrize("name", ["explain", "front", "clubs"])
def test_every_result_has_the_reason(endless, name):
    setting = concessions.generate("treaty", agents=30, size=3) if name == "clubs" else endless
    with pytest.warns(StoppedWarning, match=REASON):
        result = getattr(concessions, name)(setting, progress=press)
    assert (result.status, result.reason) == ("stopped", REASON)


def test_a_time_limit_has_no_reason_and_no_warning(endless):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        answer = concessions.solve(endless, time_limit=0)
    assert (answer.status, answer.reason) == ("stopped", None)


@pytest.mark.parametrize("name", ["solve", "explain", "front"])
def test_a_keyword_asks_for_the_exception(endless, name):
    with pytest.raises(KeyboardInterrupt):
        getattr(concessions, name)(endless, progress=press, on_interrupt="raise")


def test_the_exception_leaves_the_output_as_it_was(endless, tmp_path):
    with pytest.raises(KeyboardInterrupt):
        concessions.report(endless, output=tmp_path / "page.html", progress=press, on_interrupt="raise")
    assert list(tmp_path.iterdir()) == []


def test_a_sweep_keeps_its_answers_so_far(endless, river):
    scenarios = [river, endless, river, river]
    with pytest.warns(StoppedWarning, match=REASON):
        results = concessions.solve_many(scenarios, progress=press, time_limit=0.3)
    assert results[0].welfare == 45 and isinstance(results[-1], concessions.SolveError)
    with pytest.raises(KeyboardInterrupt):
        concessions.solve_many(scenarios, progress=press, time_limit=0.3, on_interrupt="raise")


FROM_A_TERMINAL = """
import sys
import concessions
from distributed import Client

def listen(progress):
    if progress.seconds > 1 and (progress.best or sys.argv[1] == "top"):
        print("ready", flush=True)

if __name__ == "__main__":
    setting = concessions.generate("budgets", agents=30, size=300)
    with Client(host="127.0.0.1", dashboard_address=None, n_workers=2, threads_per_worker=1) as client:
        assert concessions.solve(concessions.example("harbour"), client=client).status == "optimal"
        answer = concessions.solve(setting, client=client, progress=listen, top=2 if sys.argv[1] == "top" else None)
        later = concessions.solve(concessions.example("harbour"), client=client)
        print(answer.status, answer.reason, answer.welfare > 0, later.status, sep=", ", flush=True)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it has no process groups")
@pytest.mark.parametrize("question", ["divided", "top"])
def test_a_terminals_ctrl_c_reaches_the_workers_too(tmp_path, question):
    (tmp_path / "script.py").write_text(FROM_A_TERMINAL)
    command = [sys.executable, tmp_path / "script.py", question]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as child:
        assert child.stdout.readline() == "ready\n"
        os.killpg(child.pid, signal.SIGINT)
        assert child.stdout.read().endswith(f"stopped, {REASON}, True, optimal\n")
