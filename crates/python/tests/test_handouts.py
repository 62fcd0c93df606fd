"""The pages that are handed to the parties."""

import pytest

import concessions
from concessions import Note, UsageError


def talks(score):
    """The deal is the north, for any small `score`."""
    agents = [
        {"name": "A", "reserve": 1, "utility": {"site": {"options": {"north": 90, "south": 2}}}},
        {"name": "B", "reserve": 1, "utility": {"site": {"options": {"north": score, "south": 9}}}},
    ]
    return {"version": 2, "agents": agents, "issues": [{"name": "site", "options": ["north", "south"]}]}


@pytest.mark.parametrize(
    ("keywords", "is_same"), [({"terms": True}, True), ({"party": "A"}, True), ({"party": "B"}, False)]
)
def test_a_page_changes_only_with_its_readers_figures(keywords, is_same):
    before, after = (concessions.report(talks(score), **keywords) for score in (3, 4))
    assert "<td>site</td><td>north</td>" in before
    assert (before == after) is is_same


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"party": "Mayor"}, 'party: there is no party "Mayor". Take one of "A", "B"'),
        ({"party": 1}, "party.* text"),
        ({"terms": True, "core": True}, "core= shows every party's figures, which terms= and party= keep private"),
    ],
)
def test_refusals_name_the_keywords(keywords, message):
    with pytest.raises(UsageError, match=message):
        concessions.report(talks(3), **keywords)


def test_a_stop_is_told_to_the_caller(endless):
    with pytest.warns(Note, match="stopped early"):
        page = concessions.report(endless, terms=True, time_limit=0)
    assert "stopped" not in page.lower()
