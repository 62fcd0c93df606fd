"""Messages and text name keywords, and never the binary's flags."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from types import MappingProxyType

import numpy as np
import pytest

import concessions
from concessions import InputError, SolveError, UsageError, VerificationError

# A page's styles have variables such as `var(--gain)`, which are no flags.
FLAG = re.compile(r"(?<!var\()--[a-z]")

# A sale that is worth 80 at any price, so that the best welfare is tied.
SALE = concessions.Builder()
SALE.agent("A").controls("x").steps("x", {1: -20}).linear("pay", {1: 1})
SALE.agent("B").controls("pay", max=100).steps("x", {1: 100}).linear("pay", {1: -1})

CROWD = concessions.generate("farms", agents=100)

MISUSE: list[tuple[Callable[..., object], dict[str, object], type[Exception], str]] = [
    (concessions.solve, {"goal": "nsah"}, UsageError, "'nsah' for goal: possible values: welfare, feasible"),
    (concessions.solve, {"then": "nash"}, UsageError, "for then: possible values: leximin"),
    (concessions.solve, {"method": "best"}, UsageError, "for method: possible values: auto"),
    (concessions.solve, {"goal": "nash", "then": "leximin"}, UsageError, "then= breaks ties .* leave out goal="),
    (concessions.solve, {"goal": "nash", "weights": {"A": 2}}, UsageError, "leave out weights="),
    (concessions.solve, {"goal": "maximal", "at_least": 1}, UsageError, "at_least= .* leave out goal="),
    (concessions.solve, {"goal": "nash", "top": 2}, UsageError, "top= .* leave out goal="),
    (concessions.solve, {"then": "leximin", "at_least": 1}, UsageError, "leave out then="),
    (concessions.solve, {"then": "leximin", "top": 2}, UsageError, "leave out then="),
    (concessions.solve, {"at_least": 1, "top": 2}, UsageError, "leave out at_least="),
    (concessions.solve, {"proof": True, "top": 2}, UsageError, "leave out top= or proof="),
    (concessions.solve, {"method": "fixpoint"}, UsageError, "leave out method="),
    (concessions.solve, {"weights": {"C": 2}}, UsageError, '^weights: there is no agent "C"'),
    (concessions.solve, {"weights": {"A": -2}}, UsageError, 'for the weight of "A": it must not be negative'),
    (concessions.solve, {"at_least": "much"}, UsageError, "for at_least"),
    (concessions.solve, {"top": 0}, UsageError, "for top"),
    (concessions.solve, {"time_limit": -1}, UsageError, "for time_limit"),
    (concessions.solve, {"gap": float("nan")}, UsageError, "for gap"),
    (concessions.solve, {"threads": 5000}, UsageError, "for threads"),
    (concessions.solve, {"top": 2}, SolveError, "^top: there is no second best"),
    (concessions.solve, {"start": {"x": 1}}, InputError, "^start: this is not a deal"),
    (concessions.solve, {"start": {"y": 1}}, InputError, "^start: .*no variable"),
    (concessions.solve, {"start": {"goal": "feasible", "status": "none"}}, SolveError, "holds no deal"),
    (concessions.explain, {"goal": "leximin", "weights": {"A": 2}}, UsageError, "leave out weights="),
    (concessions.report, {"transfers": True}, UsageError, "add clubs="),
    (concessions.report, {"goal": "feasible", "then": "leximin"}, UsageError, "leave out goal="),
    (concessions.front, {"limit": 0}, UsageError, "for limit"),
    (concessions.clubs, {"club": ["C"]}, UsageError, '^club: there is no agent "C"'),
    (concessions.convert, {"to": "pdf"}, UsageError, "for to: possible values: ron"),
    (concessions.verify, {"answer": {}, "proof": b""}, VerificationError, "this is a bare outcome"),
]


def check_refusal(call: Callable[[], object], kind: type[Exception], message: str) -> None:
    with pytest.raises(kind, match=message) as caught:
        call()
    assert not FLAG.search(str(caught.value))


@pytest.mark.parametrize(("function", "keywords", "kind", "message"), MISUSE)
def test_misuse_is_told_in_keywords(
    function: Callable[..., object], keywords: dict[str, object], kind: type[Exception], message: str
) -> None:
    check_refusal(lambda: function(SALE, **keywords), kind, message)


def test_bad_names_of_settings_are_told_in_keywords() -> None:
    check_refusal(lambda: concessions.example("moon"), UsageError, "possible values: orchard")
    check_refusal(lambda: concessions.generate("moon"), UsageError, "possible values: treaty")
    check_refusal(lambda: concessions.generate("treaty", agents=-1), UsageError, "for agents")
    check_refusal(lambda: concessions.generate("treaty", agents=1), UsageError, "at least 2 agents")


def test_readers_name_keywords(tmp_path: Path) -> None:
    path = tmp_path / "sheet.csv"
    path.write_text("agent;variable;amount;utility\nA;A;1;1,234\n")
    check_refusal(lambda: concessions.Setting(path), InputError, 'decimal="point"')
    check_refusal(lambda: concessions.Setting(path, sheet="Costs"), InputError, "leave out sheet=")
    path.write_bytes("agent,variable,amount,utility\nZoë,Zoë,1,2\n".encode("cp1252"))
    with pytest.warns(concessions.Note, match="encoding=") as notes:
        concessions.Setting(path)
    assert not any(FLAG.search(str(note.message)) for note in notes)


def test_too_many_clubs_are_refused_with_a_call_that_works() -> None:
    advice = re.escape("concessions.clubs(setting, club=[...])")
    check_refusal(lambda: concessions.clubs(CROWD), SolveError, advice)
    check_refusal(lambda: concessions.report(CROWD, clubs=True), SolveError, advice)


def test_advice_in_text_names_keywords() -> None:
    assert 'then="leximin"' in str(concessions.explain(SALE))
    assert "then=&quot;leximin&quot;" in concessions.report(SALE)
    assert "pass proof= to check it" in concessions.verify(SALE, concessions.solve(SALE))


def test_no_text_holds_a_flag() -> None:
    answer = concessions.solve(CROWD, "maximal")
    ranked = concessions.solve(concessions.generate("treaty", agents=10, size=2), top=2)
    assert "Of 100 rows" in str(answer) and "Unlike the best" in str(ranked)
    body = concessions.report(SALE, payments=True, clubs=True).partition("</style>")[2]
    results = [answer, ranked, concessions.explain(SALE), concessions.front(SALE), concessions.payments(SALE)]
    for text in [*map(str, results), body, concessions.check(CROWD), concessions.verify(CROWD, answer.outcome)]:
        assert not FLAG.search(text), text


@pytest.mark.parametrize("two", [2.0, "2", Fraction(2), Decimal(2), np.int8(2), np.float64(2)])
def test_a_keyword_takes_any_kind_of_number(river: concessions.Builder, two: int) -> None:
    answer = concessions.solve(river, top=two, threads=two, weights=MappingProxyType({"Upton": two}))
    assert (len(answer.alternatives), answer.objective) == (2, 60)
    assert concessions.solve(river, at_least=two, time_limit=two, gap=two).status == "found"
    assert concessions.generate("treaty", agents=two, size=two, seed=two).agents[1:]
