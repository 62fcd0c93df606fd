"""Every public name of the package, as it was released (commit 47190dd).

A line here stands for somebody's program. Add those of a new release, and never change or remove one.
"""

import inspect
import pickle
from fractions import Fraction
from importlib import metadata
from pathlib import Path

import pytest

import concessions
from concessions import InputError, SolveError, UsageError, VerificationError

QUESTION = "then=None, weights=None"
SEARCH = f"{QUESTION}, at_least=None, top=None, method=None"

# `Agent` is what `Builder.agent` returns. A call may gain parameters that have defaults.
SIGNATURES = {
    "solve": f"setting, goal='welfare', *, {SEARCH}, start=None, proof=False, client=None",
    "solve_many": f"settings, goal='welfare', *, {SEARCH}, proof=False, client=None",
    "explain": f"setting, goal='welfare', *, {QUESTION}",
    "report": f"setting, goal='welfare', *, output=None, {QUESTION}, payments=False, clubs=False, transfers=False",
    "front": "setting, *, limit=None",
    "payments": "setting",
    "clubs": "setting, *, club=None, transfers=False, client=None",
    "verify": "setting, answer, proof=None",
    "check": "setting",
    "convert": "setting, to",
    "example": "name",
    "generate": "family, *, agents=None, size=None, seed=1",
    "import_": "*files, encoding=None",
    "to_frame": "deals, of='summary'",
    "Setting": "source, *, format=None, encoding=None, decimal=None, sheet=None",
    "Setting.to_dict": "self",
    "Setting.to_frame": "self",
    "Builder": "name=None, *, unit=None",
    "Builder.agent": "self, name, *, reserve=None, veto=None",
    "Builder.issue": "self, name, options",
    "Builder.total": "self, name, of, *, min=None, max=None, unit=None",
    "Builder.baseline": "self, outcome",
    "Builder.to_dict": "self",
    "Agent.controls": "self, name, *, max=None, whole=None, unit=None",
    "Agent.steps": "self, on, points",
    "Agent.linear": "self, on, points",
    "Agent.quadratic": "self, on, a, b",
    "Agent.power": "self, on, a, p",
    "Agent.log": "self, on, a, b",
    "Agent.options": "self, issue, worths",
    "Answer": "setting, json",
    "Answer.to_frame": "self, of='utilities'",
    "Club": "setting, data",
    "Club.to_frame": "self, of='utilities'",
    "Clubs": "setting, json",
    "Clubs.to_frame": "self, of='summary'",
    "Deal": "setting, data",
    "Deal.to_frame": "self, of='utilities'",
    "Examination": "setting, json",
    "Examination.to_frame": "self",
    "Explanation": "setting, json",
    "Explanation.to_frame": "self",
    "Front": "setting, json",
    "Front.to_frame": "self, of='utilities'",
    "Payments": "setting, json",
    "Payments.to_frame": "self, of='utilities'",
    "Progress": "best, bound, steps, seconds",
    "InputError": "message, line=None, agent=None, variable=None",
}

# The classes that each derives from.
BASES = {
    "Error": [Exception],
    "InputError": [concessions.Error, ValueError],
    "UsageError": [concessions.Error, ValueError],
    "SolveError": [concessions.Error],
    "VerificationError": [concessions.Error],
    "InternalError": [concessions.Error],
    "Note": [UserWarning],
    "Answer": [concessions.Deal],
    "Club": [concessions.Deal],
    "Payments": [concessions.Deal],
    "Page": [str],
}

# The attributes of each class, by the type that they have in `instances`.
NOTHING = type(None)
ATTRIBUTES = {
    "Setting": {str: "name", list: "agents variables issues totals"},
    "Deal": {concessions.Setting: "setting", dict: "outcome utilities gains totals", Fraction: "welfare"},
    "Answer": {
        concessions.Setting: "setting",
        str: "json status goal method",
        bytes: "proof",
        bool: "enclosed",
        Fraction: "welfare objective bound",
        dict: "outcome utilities gains totals stats proven upper duals direction from_ greatest_gains",
        list: "alternatives",
        concessions.Deal: "baseline",
        NOTHING: "reason",
    },
    "Front": {concessions.Setting: "setting", str: "json status kind", bool: "exact", list: "deals"},
    "Explanation": {
        concessions.Setting: "setting",
        str: "json status",
        concessions.Answer: "best efficient maximal",
        concessions.Deal: "unconstrained",
        Fraction: "shortfall",
        dict: "cost side_payments accounts walkouts",
        list: "holdouts dropouts limit_costs",
        NOTHING: "tie conflict",
    },
    "Payments": {
        concessions.Setting: "setting",
        str: "json status",
        Fraction: "welfare deficit tolerance",
        dict: "outcome utilities gains totals receives final_utilities unknown",
        list: "below_reserve",
    },
    "Clubs": {
        concessions.Setting: "setting",
        str: "json status",
        concessions.Deal: "equilibrium cooperative",
        int: "examined remaining complete_to",
        dict: "unsolved",
        list: "stable undecided",
    },
    "Club": {
        concessions.Setting: "setting",
        Fraction: "welfare share",
        dict: "outcome utilities gains totals",
        list: "members",
    },
    "Examination": {
        concessions.Setting: "setting",
        str: "json status",
        concessions.Club: "club",
        concessions.Deal: "equilibrium cooperative",
        bool: "is_stable",
        dict: "unsolved gains",
        list: "would_leave would_join",
    },
    "Progress": {Fraction: "best bound", int: "steps", float: "seconds"},
    "InputError": {int: "line", str: "agent variable"},
}


@pytest.fixture(scope="module")
def deal():
    """One outcome is the best, and doing nothing is the only equilibrium."""
    deal = concessions.Builder("A river").baseline("equilibrium")
    deal.agent("Upton").controls("filters", max=1).steps("filters", {1: -40}).steps("road", {1: 55})
    deal.agent("Lowford").controls("road", max=1).steps("filters", {1: 90}).steps("road", {1: -60})
    return concessions.Setting(deal)


@pytest.fixture(scope="module")
def instances(deal):
    front, examination = concessions.front(deal), concessions.clubs(deal, club=["Upton", "Lowford"])
    return {
        "Setting": deal,
        "Deal": front.deals[0],
        "Answer": concessions.solve(deal, proof=True),
        "Front": front,
        "Explanation": concessions.explain(deal),
        "Payments": concessions.payments(deal),
        "Clubs": concessions.clubs(deal, transfers=True),
        "Club": examination.club,
        "Examination": examination,
        "Progress": concessions.Progress(Fraction(1), Fraction(2), 3, 0.5),
        "InputError": InputError("a mistake", 1, "Upton", "filters"),
    }


@pytest.fixture(scope="module")
def saved():
    """`instances`, as the release pickled them. The file names private modules and fields, and is never made again."""
    return pickle.loads(Path(__file__).with_name("released.pickle").read_bytes())


def find(path):
    first, *rest = path.split(".")
    owner = type(concessions.Builder().agent("Upton")) if first == "Agent" else getattr(concessions, first)
    return getattr(owner, rest[0]) if rest else owner


def test_every_name_is_exported():
    names = {path.split(".")[0] for path in [*SIGNATURES, *BASES, *ATTRIBUTES]} - {"Agent"}
    assert len(names) == 33
    assert names <= set(concessions.__all__) <= set(dir(concessions))
    assert concessions.__version__ == metadata.version("concessions")


def test_the_wheel_keeps_its_command_and_extras():
    wheel = metadata.distribution("concessions")
    assert wheel.entry_points.select(group="console_scripts", name="concessions")
    assert {"dask", "pandas"} <= set(wheel.metadata.get_all("Provides-Extra"))


@pytest.mark.parametrize("path", SIGNATURES)
def test_every_call_keeps_its_parameters(path):
    released = inspect.signature(eval(f"lambda {SIGNATURES[path]}: None")).parameters
    now = inspect.signature(find(path)).parameters
    for place, (name, before) in enumerate(released.items()):
        if before.kind is before.KEYWORD_ONLY:
            assert now[name].kind in (before.KEYWORD_ONLY, before.POSITIONAL_OR_KEYWORD), name
        else:
            assert (list(now)[place], now[name].kind) == (name, before.kind)
        assert before.default is before.empty or now[name].default == before.default, name
    for added in (now[name] for name in now.keys() - released.keys()):
        assert added.default is not added.empty or added.kind is added.VAR_KEYWORD, added.name


@pytest.mark.parametrize("name", ["solve", "solve_many", "explain", "report", "front", "payments", "clubs"])
@pytest.mark.parametrize(
    "limits",
    [
        {"time_limit": 3600.5, "gap": "1/100", "threads": 2, "progress": lambda progress: None},
        {"time_limit": None, "gap": None, "threads": None, "progress": True},
    ],
)
def test_every_long_call_takes_the_limits(deal, name, limits):
    result = find(name)([deal], **limits)[0] if name == "solve_many" else find(name)(deal, **limits)
    kinds = {"explain": "Explanation", "report": "Page", "front": "Front", "payments": "Payments", "clubs": "Clubs"}
    assert isinstance(result, find(kinds.get(name, "Answer")))


@pytest.mark.parametrize("name", BASES)
def test_every_class_keeps_its_bases(name):
    assert all(issubclass(find(name), base) for base in BASES[name])
    if issubclass(find(name), BaseException):
        assert getattr(concessions.errors, name) is find(name)


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_every_class_keeps_its_attributes(instances, saved, name):
    for instance in (instances[name], pickle.loads(pickle.dumps(instances[name])), saved[name]):
        assert isinstance(instance, find(name))
        for kind, attributes in ATTRIBUTES[name].items():
            for attribute in attributes.split():
                assert isinstance(getattr(instance, attribute), kind), attribute


def test_a_saved_answer_opens_whole_and_verifies(deal, saved):
    pickled = saved["Answer"]
    for answer in (pickled, concessions.Answer(deal, pickled.json, proof=pickled.proof)):
        assert (answer.setting, answer.utilities) == (deal, {"Upton": 15, "Lowford": 30})
        assert answer.proof.startswith(b"concessions-proof")
        assert isinstance(concessions.verify(deal, answer), str)


@pytest.mark.parametrize(
    ("name", "arguments", "index", "columns"),
    [
        ("Answer", [], "agent", "utility gain"),
        ("Answer", ["outcome"], "variable", "value"),
        ("Answer", ["totals"], "total", "value"),
        ("Front", [], None, "Upton Lowford"),
        ("Front", ["summary"], None, "welfare"),
        ("Explanation", [], "agent", "own from_others from_issues from_totals net gain side_payment"),
        ("Payments", [], "agent", "utility receives final_utility"),
        ("Clubs", [], None, "members welfare share"),
        ("Examination", [], "agent", "member gain"),
        ("Setting", [], None, "agent variable amount utility owner shape max"),
    ],
)
def test_every_frame_keeps_its_titles(instances, name, arguments, index, columns):
    frame = instances[name].to_frame(*arguments)
    assert frame.index.name == index
    assert set(columns.split()) <= set(frame.columns)


@pytest.mark.parametrize(
    ("of", "columns"),
    [
        ("summary", "status welfare bound"),
        ("outcome", "filters road"),
        ("utilities", "Upton Lowford"),
        ("gains", "Upton Lowford"),
        ("totals", ""),
    ],
)
def test_a_frame_of_answers_keeps_its_titles(instances, of, columns):
    frame = concessions.to_frame([instances["Answer"], SolveError("it failed")], of)
    assert len(frame) == 2
    assert set(columns.split()) <= set(frame.columns)


ENDLESS = {"agents": [{"name": "Ash", "controls": [{"name": "x"}], "utility": {"x": {"linear": [[1, 1]]}}}]}

# Each call is given the package's names, `deal`, and `folder`, which is empty.
MISTAKES = {
    InputError: [
        "Setting(42)",
        "Setting(folder / 'missing.ron')",
        "Setting({'agents': [{'name': 'Ash', 'utility': {'x': {'steps': [[1, 1]]}}}]})",
        "Setting({'agents': [{'name': 'Ash', 'colour': 'red'}]})",
        "Builder().agent('Ash').steps('x', {1: 1}).linear('x', {1: 1})",
        "import_(folder / 'missing.xml')",
        "convert({'agents': [{'name': 'Ash', 'controls': [{'name': 'x'}], 'utility': {'x': {'log': [1, 1]}}}]}, 'lp')",
        "solve(deal, start={'filters': 1})",
        "solve(deal, proof=folder / 'missing' / 'proof')",
        "report(deal, output=folder / 'missing' / 'page.html')",
        "verify(deal, folder / 'missing.json')",
    ],
    UsageError: [
        "Setting(deal, format='ron')",
        "example('missing')",
        "generate('missing')",
        "convert(deal, 'missing')",
        "solve(deal, 'missing')",
        "solve(deal, then='missing')",
        "solve(deal, method='missing')",
        "solve(deal, weights={'Nobody': 1})",
        "solve(deal, weights={'Upton': -1})",
        "solve(deal, time_limit=-1)",
        "solve(deal, gap=-1)",
        "solve(deal, threads=-1)",
        "solve_many(deal.to_dict())",
        "explain(deal, 'missing')",
        "front(deal, limit=0)",
        "clubs(deal, club=['Nobody'])",
        "to_frame([solve(deal)], 'missing')",
    ],
    SolveError: [
        "solve(example('negotiation'), 'maximal')",
        "solve(example('lake'), top=2)",
        "payments(ENDLESS)",
    ],
    VerificationError: [
        "verify(deal, {'filters': 1})",
        "verify(deal, solve(deal), b'not a proof')",
    ],
    TypeError: ["solve(deal, colour='red')"],
}


@pytest.mark.parametrize(("kind", "call"), [(kind, call) for kind, calls in MISTAKES.items() for call in calls])
def test_every_mistake_keeps_its_exception(deal, tmp_path, kind, call):
    with pytest.raises(kind):
        eval(call, {**vars(concessions), "deal": deal, "folder": tmp_path, "ENDLESS": ENDLESS})


def test_a_scenario_that_fails_has_its_exception_in_its_place(deal):
    assert list(map(type, concessions.solve_many([deal, 42]))) == [concessions.Answer, InputError]


def test_a_likely_slip_is_a_note(tmp_path):
    path = tmp_path / "sheet.csv"
    path.write_text("agent,variable,amount,utility,owner,colour\nAsh,x,1,1,Ash,red\n")
    with pytest.warns(concessions.Note):
        concessions.Setting(path)
