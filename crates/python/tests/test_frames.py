"""DataFrames and Series, in every way that pandas stores them."""

import io
import warnings
from fractions import Fraction

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import concessions
from concessions import InputError, Setting

NAMES = [
    ["1.50", "2.5"],
    ["007", "7"],
    ["1e3", "1_000"],
    ["25.0", "30"],
    ["NaN", "inf"],
    ["9007199254740993", "1"],
    ["\u0661", "2"],
    ["NA", "True"],
    ["a\rb", "c\nd"],
    ["a\0b", " c"],
]


@pytest.mark.parametrize("names", NAMES)
def test_a_frame_reads_back_with_the_same_options(names):
    talks = concessions.Builder().issue("rate", names).baseline({"rate": names[1]})
    talks.agent("A").controls("x").steps("x", {0.5: 1}).options("rate", {names[0]: 2, names[1]: 1})
    setting = Setting(talks)
    assert Setting(setting.to_frame()) == setting


@pytest.mark.parametrize("names", NAMES)
def test_a_frame_reads_back_with_the_same_agents_variables_and_units(names):
    first, second = names
    world = concessions.Builder(unit=first)
    world.agent(first).controls(second, unit=second).steps(second, {1: 1})
    setting = Setting(world)
    assert Setting(setting.to_frame()) == setting


def test_options_that_are_plain_numbers_stay_floats():
    talks = concessions.Builder().issue("days", ["25", "30.5"])
    talks.agent("A").options("days", {"25": 1})
    frame = Setting(talks).to_frame()
    assert frame.amount.dtype == frame.utility.dtype == float
    assert Setting(frame) == Setting(talks)


def dictionary_of_arrow(series):
    return pd.Series(pd.arrays.ArrowExtensionArray(pa.array(series).dictionary_encode()), index=series.index)


STORES = {
    "NumPy": lambda series: series,
    "nullable": lambda series: series.astype("Float32"),
    "Arrow": lambda series: series.astype("float32[pyarrow]"),
    "categorical": lambda series: series.astype("category"),
    "categorical of Arrow": lambda series: series.astype("float32[pyarrow]").astype("category"),
    "dictionary of Arrow": dictionary_of_arrow,
    "sparse": lambda series: series.astype(pd.SparseDtype("float32")),
    "float16": lambda series: series.astype("float16"),
    "float16 of Arrow": lambda series: series.astype("float16").astype(pd.ArrowDtype(pa.float16())),
}


@pytest.fixture(params=STORES)
def narrow(request):
    return lambda values: STORES[request.param](pd.Series(values, dtype="float32"))


def test_a_narrow_column_keeps_its_digits(narrow):
    # Widened, B's 0.1 and 0.2 would fall short of its 0.3, and there would be no deal.
    frame = pd.DataFrame({"agent": list("BBBA"), "variable": list("xyzz"), "owner": "A", "amount": 1})
    answer = concessions.solve(frame.assign(utility=narrow([0.1, 0.2, -0.3, 1]), max=narrow([1, None, 1, 1])))
    assert answer.utilities == {"B": 0, "A": 1}


def test_a_narrow_series_keeps_its_digits_wherever_it_serves(narrow):
    worths, tenth = narrow({"Mon": 0.1}), Fraction(1, 10)
    built = concessions.Builder().issue("day", ["Mon"])
    built.agent("Mon").options("day", worths)
    written = built.to_dict() | {"agents": [{"name": "Mon", "utility": {"day": {"options": worths}}}]}
    assert concessions.solve(written).welfare == tenth
    assert concessions.solve(built, weights=worths).objective == tenth**2

    stepped = concessions.Builder()
    stepped.agent("A").controls("x").steps("x", narrow({1: 0.1})).controls("y").steps("y", [narrow([1, 0.1]).array])
    assert concessions.solve(stepped).welfare == 2 * tenth


def test_a_narrow_index_keeps_its_digits():
    frame = pd.DataFrame({"variable": ["x"], "owner": "A", "A": 1}, pd.Index(np.float32([0.1]), name="amount"))
    assert concessions.solve(frame).outcome == {"x": Fraction(1, 10)}


SPARE = {
    "dates": pd.to_datetime(["2026-01-01", None]),
    "zoned": pd.to_datetime(["2026-01-01 09:00", "2026-01-02 09:00"], utc=True),
    "durations": pd.to_timedelta([1, 2], unit="h"),
    "periods": pd.period_range("2026", periods=2, freq="M"),
    "lists": [["a", 'b,"c"'], []],
    "objects": [{"a": 1}, np.timedelta64(1, "D")],
    "arrays": [np.eye(2), b"\xff"],
    "lists of Arrow": pd.array([[1.5], None], dtype=pd.ArrowDtype(pa.list_(pa.float32()))),
}


@pytest.mark.parametrize("kind", SPARE)
def test_a_spare_column_is_ignored_whatever_it_holds(kind):
    frame = pd.DataFrame({"agent": ["A", "B"], "variable": "x", "owner": "A", "amount": 1, "utility": [1, 2]})
    with pytest.warns(concessions.Note, match='the column "seen" is ignored'):
        assert Setting(frame.assign(seen=SPARE[kind])) == Setting(frame)
    with pytest.raises(InputError, match='line 2.*in the column "utility"'):
        Setting(frame.assign(utility=SPARE[kind]))


def test_dates_name_options_as_they_would_in_a_file(tmp_path):
    frame = pd.read_csv(io.StringIO("issue,option,A\nstart,2026-01-01,1\nstart,2026-07-01,2\n"), parse_dates=["option"])
    frame.to_csv(tmp_path / "sheet.csv", index=False)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", concessions.Note)
        assert Setting(frame) == Setting(tmp_path / "sheet.csv")
        assert concessions.solve(frame).outcome == {"start": "2026-07-01"}
