import io
import json
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import concessions
from concessions import InputError, Setting


def gift(worth):
    return {"agents": [{"name": "A", "controls": [{"name": "x"}], "utility": {"x": {"steps": [(1, worth)]}}}]}


NUMBERS = [
    (0.1, Fraction(1, 10)),
    (0.1 + 0.2, Fraction("0.30000000000000004")),
    (1e22, 10**22),
    (5e-324, Fraction("5e-324")),
    (100.0, 100),
    (np.float64(2.675), Fraction("2.675")),
    (np.float32(0.1), Fraction(1, 10)),
    (np.uint8(200), 200),
    (np.int64(2**62 + 1), 2**62 + 1),
    (Fraction(1, 3), Fraction(1, 3)),
    (Decimal("1.10"), Fraction(11, 10)),
    ("2/3", Fraction(2, 3)),
]


@pytest.mark.parametrize(("given", "meant"), NUMBERS)
def test_a_number_means_what_python_prints(given, meant):
    frame = pd.DataFrame({"agent": ["A"], "variable": "x", "owner": "A", "amount": 1, "utility": [given]})
    assert concessions.solve(gift(given)).welfare == meant
    assert concessions.solve(frame).welfare == meant
    assert concessions.solve(gift(1), weights={"A": given}).objective == meant


def test_random_floats_keep_their_printed_digits():
    for x in np.abs(np.random.default_rng(1).standard_cauchy(300)) ** 9:
        assert concessions.solve(gift(x)).welfare == Fraction(repr(float(x)))


def test_figures_may_be_longer_than_python_would_read():
    answer = pickle.loads(pickle.dumps(concessions.solve(gift(7**9000))))
    assert answer.welfare == 7**9000
    assert answer.to_frame().utility["A"] == np.inf


def test_arrays_and_series_serve_as_lists_and_dicts():
    talks = concessions.Builder().issue("day", ["Mon", "Tue"])
    talks.agent("A", veto=np.True_).options("day", pd.Series({"Mon": 1.5, "Tue": 2.5}))
    talks.agent("B").controls("x", max=np.inf).steps("x", np.array([[1, 4], [2, 3]]))
    assert concessions.solve(talks).outcome == {"day": "Tue", "x": 1}


def test_every_source_gives_the_same_setting(fixtures):
    for path in [fixtures / "river.ron", fixtures / "climate-equilibrium.ron"]:
        setting = Setting(path)
        wide = pd.read_csv(io.StringIO(concessions.convert(path, "wide")), dtype=str)
        sources = [setting.to_dict(), setting.to_frame(), wide, wide.set_index("variable")]
        assert {concessions.convert(source, "csv") for source in sources} == {concessions.convert(setting, "csv")}
        assert pickle.loads(pickle.dumps(setting)) == setting == Setting(str(path))


def test_the_builder_states_all_of_version_3():
    built = concessions.Builder().issue("site", ["north", "south"]).variable("dredging", max=2, continuous=True)
    port = built.agent("Port").controls("filters", max=3, whole=True).linear("dredging", {1: 4})
    port.sum("filters", [{"steps": [(1, -1)]}, {"linear": [(1, -2)]}])
    port.interaction({"site": ["north"], "filters": {"from": 1, "below": 3}}, 30)
    built.agent("Town", veto=False, reserve=-20).linear("later", {1: -1})
    built.agent("Anglers", veto=False, reserve=5).options("site", {"south": 9})
    built.total("now", {"dredging": 1, "filters": -2}, start=12, max=20, binds=["Port"]).total("later", {"now": 0.5})
    built.quorum({"Town": 1, "Anglers": 1}, min=1)

    explanation = concessions.explain(built)
    assert explanation.best.outcome == {"filters": 1, "dredging": 2, "site": "north"}
    assert (explanation.best.welfare, explanation.best.outvoted) == (29, ["Anglers"])
    assert explanation.earned["Port"] == [0]
    setting = concessions.Setting(built)
    assert concessions.Setting(setting.to_frame()).to_dict() == setting.to_dict()


def test_the_builder_states_all_of_version_2():
    built = concessions.Builder("Lake", unit="EUR").issue("site", ["north", "south"])
    built.agent("A", reserve=1).controls("x", max=3, whole=True, unit="t").linear("x", {1: -1}).quadratic("sum", 4, -1)
    built.agent("B", veto=False).options("site", {"south": 2}).power("x", 1, 0.5).log("sum", 1, 2)
    built.total("sum", {"x": 1, "site": {"options": {"south": 1}}}, max=2).baseline({"site": "north"})
    answer = concessions.solve(built)
    assert (answer.outcome, answer.totals, answer.gains["A"]) == ({"x": 1, "site": "south"}, {"sum": 2}, 2)
    assert answer.enclosed and answer.baseline.outcome == {"x": 0, "site": "north"}
    with pytest.raises(InputError, match="two curves"):
        built.agent("A").steps("x", {1: 1})


def test_names_stay_text():
    names = ["NA", 'a,"b"\\', "=1+1", "<b>"]
    frame = pd.DataFrame({"agent": names, "variable": "x", "owner": "NA", "amount": 1, "utility": 1})
    answer = concessions.solve(frame, weights={"=1+1": 2})
    assert list(answer.utilities) == names and answer.objective == 5
    assert Setting(answer.setting.to_frame()) == answer.setting
    assert "<b>" not in concessions.report(frame) + concessions.payments(frame)._repr_html_()


def test_an_option_that_looks_like_a_number_is_a_name():
    frame = pd.DataFrame({"issue": ["days", "days", "reserve"], "option": [25, 30, None], "Union": [0, 20, 5]})
    assert concessions.solve(frame).outcome == {"days": "30"}


def circle():
    setting = {"agents": []}
    setting["agents"].append(setting)
    return setting


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (gift(float("nan")), r'^agent "A", variable "x": .*NaN'),
        (gift(True), '^agent "A"'),
        (gift(1j), r"^at \['agents'\]\[0\]\['utility'\]\['x'\]\['steps'\]\[0\]\[1\]: .*complex"),
        ({"agents": [{"name": "A", "utility": {3: 4}}]}, "expected a name"),
        (circle(), "levels deep"),
        ("no such file.ron", "cannot read 'no such file.ron'"),
        (3, "this is a int"),
        (pd.DataFrame(), "the DataFrame"),
        (pd.DataFrame({"agent": ["A"], "variable": "A", "amount": 1, "utility": np.nan}), "line 2"),
        (pd.DataFrame({"agent": ["\ud800"]}, dtype=object), r'at \["agent"\]\[0\].*surrogate'),
    ],
)
def test_bad_input_names_the_place(source, message):
    with pytest.raises(InputError, match=message):
        Setting(source)


def test_an_error_has_the_binarys_message_and_its_place(tmp_path, command):
    path = tmp_path / "bad.json"
    path.write_text(json.dumps({"version": 1, **gift("ten")}))
    with pytest.raises(InputError) as caught:
        concessions.solve(path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert command("solve", path, parse=False).stderr.decode() == f"error: {error}\n"
    assert (error.line, error.agent, error.variable) == (1, "A", "x")


def test_a_likely_slip_is_a_warning():
    rows = [("Mill", "x", 1, -1), ("Farm", "x", 1, 2), ("Fram", "x", 2, 3)]
    with pytest.warns(concessions.Note, match="Fram"):
        Setting(pd.DataFrame(rows, columns=["agent", "variable", "amount", "utility"]).assign(owner="Mill"))


def test_profiles_are_imported(tmp_path):
    item = '<item value="Mon" evaluation="2"/><item value="Tue" evaluation="1"/>'
    text = f'<utility_space><issue name="day" index="1">{item}</issue><weight index="1" value="1"/></utility_space>'
    (tmp_path / "buyer.xml").write_text(text)
    assert concessions.solve(concessions.import_(tmp_path / "buyer.xml")).utilities == {"buyer": 1}
    assert concessions.solve(concessions.import_(tmp_path / "buyer.xml", negmas=True)).utilities == {"buyer": 2}
