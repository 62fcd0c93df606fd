import json
import pickle
import signal
import subprocess
import sys
import threading
from fractions import Fraction

import pytest

import concessions
from concessions import InputError, SolveError, UsageError, VerificationError


def without_stats(data):
    if isinstance(data, dict):
        return {key: without_stats(value) for key, value in data.items() if key != "stats"}
    return data


QUESTIONS = [
    ("solve", {}, []),
    ("solve", {"goal": "feasible"}, ["--goal=feasible"]),
    ("solve", {"goal": "maximal"}, ["--goal=maximal"]),
    ("solve", {"goal": "nash"}, ["--goal=nash"]),
    ("solve", {"goal": "leximin"}, ["--goal=leximin"]),
    ("solve", {"goal": "kalai-smorodinsky"}, ["--goal=kalai-smorodinsky"]),
    ("solve", {"then": "leximin"}, ["--then=leximin"]),
    ("solve", {"at_least": -2.5, "method": "exact"}, ["--at-least=-5/2", "--method=exact"]),
    ("solve", {"top": 3}, ["--top=3"]),
    ("explain", {"goal": "nash"}, ["--goal=nash"]),
    ("front", {"limit": 2}, ["--limit=2"]),
    ("payments", {}, []),
    ("clubs", {"transfers": True}, ["--transfers"]),
]


@pytest.mark.parametrize(("name", "keywords", "flags"), QUESTIONS)
def test_results_are_the_binarys(name, keywords, flags, fixtures, command):
    path = fixtures / "river.ron"
    result = pickle.loads(pickle.dumps(getattr(concessions, name)(path, **keywords)))
    assert without_stats(json.loads(result.json)) == without_stats(command(name, path, "--json", *flags))
    assert str(result) and command(name, path, *flags, parse=False).stdout.decode().startswith(str(result))
    assert result.to_frame().select_dtypes(float).columns.size or result.to_frame().empty
    assert result._repr_html_().startswith(("<iframe", "<pre")) and result.status in repr(result)


@pytest.mark.parametrize("name", ["orchard", "charities", "negotiation", "pollution"])
def test_no_figure_is_left_as_text(name):
    setting = concessions.example(name)
    names = {*setting.agents, *setting.variables, *setting.issues, *setting.totals}

    def check(value):
        if isinstance(value, str):
            assert value in names or not value.lstrip("-").replace("/", "").isdigit()
        elif isinstance(value, dict | list):
            for item in value.values() if isinstance(value, dict) else value:
                check(item)
        elif type(value).__module__.startswith("concessions"):
            for attribute in dir(value):
                if attribute[0] != "_" and not callable(getattr(value, attribute)):
                    check(getattr(value, attribute))

    check([ask(setting) for ask in (concessions.solve, concessions.explain, concessions.front, concessions.payments)])
    if name in ("orchard", "pollution"):
        check([concessions.clubs(setting), concessions.clubs(setting, club=setting.agents)])


def test_figures_are_fractions_and_frames_are_floats(river):
    answer = concessions.solve(river)
    assert (answer.status, answer.welfare, answer.bound) == ("optimal", 45, 45)
    assert answer.outcome == {"filters": 1, "road": 1}
    assert {type(x) for x in [answer.welfare, *answer.outcome.values(), *answer.utilities.values()]} == {Fraction}
    assert answer.to_frame().to_dict() == {title: {"Upton": 15.0, "Lowford": 30.0} for title in ["utility", "gain"]}
    assert list(answer.to_frame("outcome").dtypes) == [float]

    explanation = concessions.explain(river)
    assert (explanation.holdouts, explanation.unconstrained.welfare) == (["Upton"], 60)
    assert explanation.side_payments == {"Upton": 100, "Lowford": -100}
    assert "Upton holds the deal back" in explanation._repr_html_()


def test_limits_have_prices():
    setting = concessions.example("charities")
    assert concessions.solve(setting).prices["Ada's gifts"] == Fraction(1, 5)
    assert [limit["price"] for limit in concessions.explain(setting).limit_costs] == [Fraction(1, 5)] * 2


def test_a_sale_runs_a_deficit(fixtures):
    assert concessions.payments(fixtures / "paper/sale.ron").deficit == 20


def test_one_club_is_examined():
    setting = concessions.example("climate")
    best = concessions.clubs(setting).stable[0]
    examination = concessions.clubs(setting, club=best.members)
    assert examination.is_stable and examination.club.welfare == best.welfare
    assert examination.to_frame().member.sum() == len(best.members)
    assert concessions.clubs(setting, club=setting.agents).would_leave


def test_a_proof_is_checked(river, tmp_path):
    answer = concessions.solve(river, proof=tmp_path / "proof")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [answer.proof]
    assert "The proof is valid" in concessions.verify(river, answer)
    assert "The proof is valid" in concessions.verify(river, json.loads(answer.json), tmp_path / "proof")
    assert "unchecked" in concessions.verify(river, concessions.solve(river))
    with pytest.raises(VerificationError, match="does not prove"):
        concessions.verify(river, answer, b"concessions-proof 1\nc 1\nend\n")
    with pytest.raises(VerificationError, match="not feasible"):
        concessions.verify(river, {"filters": 2})


def test_a_proof_does_not_erase_the_start(river, tmp_path):
    path = tmp_path / "start.json"
    path.write_text("{}")
    with pytest.raises(InputError, match="the start is read from that file"):
        concessions.solve(river, start=path, proof=path)
    assert path.read_text() == "{}"


def test_a_replaced_file_keeps_its_permissions(river, tmp_path):
    path = tmp_path / "proof"
    path.touch(mode=0o600)
    before = path.stat().st_mode
    assert concessions.solve(river, proof=path).proof == path.read_bytes()
    assert path.stat().st_mode == before


def test_every_deal_has_gains():
    unconstrained = concessions.explain(concessions.example("harbour")).unconstrained
    assert unconstrained.gains == unconstrained.utilities and unconstrained.gains["Port"] == -30
    scores = {"A": {"north": 5, "south": 2}, "B": {"north": 1, "south": 4}}
    agents = [{"name": name, "reserve": "1/2", "utility": {"site": {"options": scores[name]}}} for name in scores]
    front = concessions.front({"version": 2, "agents": agents, "issues": [{"name": "site", "options": [*scores["A"]]}]})
    assert front.to_frame("gains").to_dict("list") == {"A": [4.5, 1.5], "B": [0.5, 3.5]}


def test_no_file_is_lost_or_half_written(river, endless, tmp_path):
    path = tmp_path / "river.ron"
    path.write_text(concessions.convert(river, "ron"))
    with pytest.raises(InputError, match="is read from that file"):
        concessions.report(path, output=path)
    with pytest.raises(InputError, match="cannot write"):
        concessions.solve(endless, proof=tmp_path / "no folder" / "proof")
    assert concessions.solve(endless, proof=path, time_limit=0).proof is None
    assert list(tmp_path.iterdir()) == [path] and concessions.Setting(path) == concessions.Setting(river)
    assert concessions.report(river, output=path, payments=True) == path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("keywords", "kind", "message"),
    [
        ({"goal": "nsah"}, UsageError, "possible values: welfare"),
        ({"goal": "nash", "weights": {"Upton": 2}}, UsageError, "treats all agents alike"),
        ({"weights": {"Uptown": 2}}, UsageError, "Uptown"),
        ({"time_limit": -1}, UsageError, "must not be negative"),
        ({"threads": 1.5}, UsageError, "threads"),
        ({"top": 2, "proof": True}, UsageError, "no proof"),
        ({"start": {"filters": 2}}, InputError, "not a deal"),
        ({"method": "lp"}, SolveError, "concave"),
    ],
)
def test_errors_are_typed(river, keywords, kind, message):
    with pytest.raises(kind, match=message):
        concessions.solve(river, **keywords)


def test_a_stopped_run_keeps_its_start(river):
    assert concessions.solve(river, start=concessions.solve(river), time_limit=0).welfare == 45


def test_one_failing_scenario_loses_no_other(river):
    results = concessions.solve_many([river, "no such file", concessions.example("climate"), river], top=1)
    assert [type(result) for result in results] == [concessions.Answer, InputError, SolveError, concessions.Answer]
    assert list(concessions.to_frame(results).status) == ["optimal", "error", "error", "optimal"]
    with pytest.raises(UsageError):
        concessions.solve_many([river], goal="nsah")


def test_other_threads_run_and_progress_is_heard(endless):
    class Enough(Exception):
        pass

    heard, is_answered = threading.Event(), threading.Event()

    def listen(progress):
        if progress.best is not None and progress.bound is not None:
            assert progress.best <= progress.bound
            heard.set()
        if is_answered.is_set():
            raise Enough

    threading.Thread(target=lambda: heard.wait() and is_answered.set(), daemon=True).start()
    with pytest.raises(Enough):
        concessions.solve(endless, progress=listen)


def test_ctrl_c_keeps_the_best_deal():
    script = """
import concessions
def listen(progress):
    if progress.best:
        print("ready", flush=True)
answer = concessions.solve(concessions.generate("budgets", agents=30, size=300), progress=listen)
print(answer.status, answer.reason, 0 < answer.welfare <= answer.bound)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout.readline() == "ready\n"
        child.send_signal(signal.SIGINT)
        assert child.stdout.read().endswith("stopped it was interrupted by Ctrl-C True\n")


def test_the_command_has_the_binarys_exit_statuses(command):
    assert command("--version", parse=False).stdout.decode() == f"concessions {concessions.__version__}\n"
    assert [command(*words, parse=False).returncode for words in (["solve", "nothing"], ["slove"])] == [1, 2]


def test_a_panic_is_an_exception():
    for watch in [None, concessions._limits.Watch()]:
        with pytest.raises(concessions.InternalError, match="on purpose"):
            concessions._native.panic(watch)
    assert concessions.solve(concessions.example("harbour")).welfare == 70
