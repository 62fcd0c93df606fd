import json
import pickle
from fractions import Fraction

import pandas as pd
import pytest

import concessions
from concessions import InputError, UsageError

TALKS = {
    "issues": [{"name": "site", "options": ["north", "south"]}],
    "agents": [
        {"name": "Port", "utility": {"site": {"options": {"north": {"range": [10, 16]}, "south": 8}}}},
        {"name": "Town", "utility": {"site": {"options": {"north": 4, "south": {"range": [5, 7.5]}}}}},
    ],
}


def test_ask_gives_the_sure_deal_and_the_questions():
    found = concessions.ask(TALKS)
    assert (found.status, found.outcome, found.rival) == ("open", {"site": "north"}, {"site": "south"})
    assert (found.welfare, found.regret) == ((14, 20), Fraction(3, 2))
    first = found.questions[0]
    assert (first.agent, first.kind, first.name, first.at, first.range) == ("Port", "option", "site", "north", (10, 16))
    assert str(first) in str(found) and json.loads(found.json)["regret"] == "3/2"
    assert concessions.ask(TALKS, tolerance=1.5).status == "settled"


def test_a_frame_may_have_ranges():
    columns = {"issue": "site", "option": ["north", "south"], "Port": ["10..16", 8], "Town": [4, "5..7.5"]}
    assert concessions.ask(pd.DataFrame(columns)).json == concessions.ask(TALKS).json


def test_elicit_ends_at_the_best_deal_and_keeps_the_answers():
    replies = iter([(10, 11), 7.5, "10.5"])
    given = concessions.RangedSetting(TALKS)
    found = concessions.elicit(given, lambda _: next(replies))
    assert (found.status, found.outcome) == ("settled", {"site": "south"})
    assert found.ranged.to_dict()["agents"][0]["utility"]["site"]["options"]["north"] == {"range": [10, 11]}
    assert concessions.ask(given).status == "open"
    assert pickle.loads(pickle.dumps(found)).ranged.convert("ron") == found.ranged.convert("ron")


def test_elicit_ends_open_if_nobody_answers():
    asked = []
    assert concessions.elicit(TALKS, lambda query: asked.append(query.agent)).status == "open"
    assert asked == ["Port", "Town"]
    assert concessions.elicit(TALKS, lambda _: next(iter([]))).questions


@pytest.mark.parametrize("reply", [17, (12, 11), (1, 2, 3), "many"])
def test_a_bad_answer_is_refused(reply):
    with pytest.raises(UsageError, match="answer"):
        concessions.elicit(TALKS, lambda _: reply)


def test_only_check_takes_ranges_besides():
    assert "2 ranges" in concessions.check(TALKS)
    for setting in TALKS, concessions.RangedSetting(TALKS):
        with pytest.raises(InputError, match="only ask"):
            concessions.solve(setting)
    exact = concessions.example("negotiation")
    assert concessions.solve(concessions.RangedSetting(exact)).welfare == concessions.ask(exact).welfare[0]
