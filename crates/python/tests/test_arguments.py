"""Whatever an argument is, a call works or raises an error of the package."""

import inspect
import os
import sys
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import concessions
from concessions import InputError, Setting, UsageError

SURROGATE = "a\udcff"
ODD = [
    *(None, True, np.True_, -1, 2.5, 2**70, float("nan"), float("inf"), 1j, Decimal("sNaN"), np.timedelta64(1, "D")),
    *("", "a\0b", SURROGATE, Path("a\0b"), b"bytes", object(), np.arange(3), pd.NA, pd.Series([1, 2])),
    *([1], [SURROGATE], [[1, 2, 3]], {SURROGATE: 1}, {"Upton": SURROGATE}, {1: object()}, {1}),
]
LIMITS = ["time_limit", "gap", "threads", "progress", "on_interrupt"]


def calls(river):
    """Each function, with arguments that work."""
    setting = Setting(river)
    answer = concessions.solve(setting)
    questions = ["solve", "explain", "report", "front", "payments", "clubs", "check"]
    return {name: {"setting": setting} for name in questions} | {
        "solve_many": {"settings": [setting]},
        "verify": {"setting": setting, "answer": answer},
        "convert": {"setting": setting, "to": "ron"},
        "example": {"name": "orchard"},
        "generate": {"family": "treaty", "agents": 2, "size": 2},
        "to_frame": {"deals": [answer]},
        "Setting": {"source": Path(__file__).parents[3] / "fixtures/river.ron"},
    }


def escapes(function, arguments):
    """The foreign exceptions that come of an odd value for any one parameter."""
    parameters = inspect.signature(function).parameters
    names = [name for name in parameters if name != "limits"] + (LIMITS if "limits" in parameters else [])
    found = []
    for name in names:
        for value in ODD:
            try:
                function(**arguments | {name: value})
            except concessions.InternalError:
                raise
            except concessions.Error:
                pass
            except Exception as error:  # noqa: BLE001 - these are what the test looks for
                found.append(f"{name}={value!r}: {error!r}")
    return found


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_no_function_lets_another_exception_out(river):
    found = {name: escapes(getattr(concessions, name), arguments) for name, arguments in calls(river).items()}
    found["import_"] = escapes(lambda file, encoding=None, negmas=False: concessions.import_(file), {"file": "none"})
    found["Answer.to_frame"] = escapes(concessions.solve(river).to_frame, {})
    assert {name: errors for name, errors in found.items() if errors} == {}


def test_no_builder_lets_another_exception_out():
    def build(agent, variable, points, issue, options, worths, total, of, outcome, reserve):
        built = concessions.Builder().issue(issue, options).total(total, of).baseline(outcome)
        built.agent(agent, reserve=reserve).controls(variable).steps(variable, points).options(issue, worths)
        return concessions.solve(built).to_frame()

    names = {"agent": "A", "variable": "x", "issue": "day", "total": "sum", "options": ["Mon"], "reserve": 0}
    arguments = names | {"points": {1: 1}, "worths": {"Mon": 1}, "of": {"x": 1}, "outcome": {"day": "Mon"}}
    assert build(**arguments).utility["A"] == 2
    assert escapes(build, arguments) == []


def test_no_frame_lets_another_exception_out():
    def read(agent, amount, title):
        frame = pd.DataFrame({"variable": ["x"], "owner": "A", "utility": 1, "spare": 1})
        cells = {"agent": pd.Series([agent], dtype=object), "amount": pd.Series([amount], dtype=object)}
        titles = [*frame.columns[:-1], title if isinstance(title, str | int | float) else "spare", *cells]
        return Setting(frame.assign(**cells).set_axis(pd.Index(titles, dtype=object), axis=1))

    with pytest.warns(concessions.Note):
        assert escapes(read, {"agent": "A", "amount": 1, "title": "spare"}) == []


@pytest.mark.parametrize(
    ("name", "keywords", "kind", "message"),
    [
        ("front", {"limit": 2**70}, UsageError, "for limit: number too large"),
        ("front", {"limit": 2.5}, UsageError, "invalid value '2.5' for limit"),
        ("solve", {"weights": {SURROGATE: 1}}, UsageError, "lone surrogate"),
        ("solve", {"weights": 3}, UsageError, "weights must be a dict"),
        ("solve", {"client": "tcp://127.0.0.1:1"}, UsageError, "client must be a Dask client"),
        ("solve", {"on_interrupt": "ignore"}, UsageError, "possible values: return, raise"),
        ("clubs", {"club": [1]}, UsageError, "a member of the club must be text"),
        ("report", {"output": "a\0b"}, InputError, "cannot write 'a.x00b': .*null"),
    ],
)
def test_the_error_names_the_cause(river, name, keywords, kind, message):
    with pytest.raises(kind, match=message):
        getattr(concessions, name)(river, **keywords)


def test_numpys_truth_values_are_truth_values(river):
    assert concessions.solve(river, proof=np.True_).proof.startswith(b"concessions-proof")
    assert concessions.solve(river, proof=np.False_).proof is None
    assert os.listdir() == []


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_a_files_name_need_not_be_unicode(river):
    name = os.fsdecode(b"caf\xe9.ron")
    Path(name).write_text(concessions.convert(river, "ron"))
    assert concessions.solve(name, proof=f"{name}.proof").proof == Path(f"{name}.proof").read_bytes()
    Path(name).write_text("(")
    for read in (Setting, concessions.import_):
        with pytest.raises(InputError, match="caf"):
            read(name)
