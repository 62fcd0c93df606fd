"""A setting, stated call by call. It only gathers the dict that `Setting` reads, so mistakes are reported there."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from . import _arguments
from ._numbers import Number
from .errors import InputError

Points = Iterable[tuple[Number, Number]] | Mapping[Any, Number]


def _given(**fields: object) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def _name(name: str) -> str:
    return _arguments.text("a name", name, InputError)


def _pairs(points: Points) -> list[tuple[Number, Number]]:
    if hasattr(points, "items"):
        return _arguments.entries("points", points, InputError)
    return _arguments.items("points", points, InputError)


def _dict(parameter: str, mapping: Mapping[str, object]) -> dict[str, object]:
    return {_name(name): value for name, value in _arguments.entries(parameter, mapping, InputError)}


def _needs_version_3(setting: Mapping[str, Any]) -> bool:
    agents, totals = setting["agents"], setting.get("totals", [])
    total_names = {total.get("name") for total in totals if isinstance(total.get("name"), str)}
    curves = [curve for agent in agents for curve in agent["utility"].values()]
    curves += [curve for total in totals for curve in total["of"].values()]
    return (
        "variables" in setting
        or "quorums" in setting
        or any("interactions" in agent for agent in agents)
        or any("continuous" in variable for agent in agents for variable in agent["controls"])
        or any("start" in total or "binds" in total or not total_names.isdisjoint(total["of"]) for total in totals)
        or any(isinstance(curve, Mapping) and "sum" in curve for curve in curves)
    )


class Agent:
    """One agent of a `Builder`. Each method returns the agent, and `on` names a variable or a total."""

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    def controls(
        self,
        name: str,
        *,
        max: Number | None = None,
        whole: bool | None = None,
        continuous: bool | None = None,
        unit: str | None = None,
    ) -> "Agent":
        """Adds a variable, which runs from 0 to `max`."""
        self._fields["controls"].append(_given(name=name, max=max, whole=whole, continuous=continuous, unit=unit))
        return self

    def steps(self, on: str, points: Points) -> "Agent":
        """The utility is that of the last point (amount, utility) at or below the value."""
        return self._curve(on, {"steps": _pairs(points)})

    def linear(self, on: str, points: Points) -> "Agent":
        """Straight lines from (0, 0) through the points. The last never ends."""
        return self._curve(on, {"linear": _pairs(points)})

    def quadratic(self, on: str, a: Number, b: Number) -> "Agent":
        """a * x + b * x**2"""
        return self._curve(on, {"quadratic": (a, b)})

    def power(self, on: str, a: Number, p: Number) -> "Agent":
        """a * x**p"""
        return self._curve(on, {"power": (a, p)})

    def log(self, on: str, a: Number, b: Number) -> "Agent":
        """a * ln(1 + x / b)"""
        return self._curve(on, {"log": (a, b)})

    def options(self, issue: str, worths: Mapping[str, Number]) -> "Agent":
        """What each option of `issue` is worth. One that is left out is worth 0."""
        return self._curve(issue, {"options": _dict("worths", worths)})

    def sum(self, on: str, curves: Iterable[Mapping[str, Any]]) -> "Agent":
        """The sum of several curves, each as JSON has it, such as `{"power": (-1, 3)}`."""
        return self._curve(on, {"sum": _arguments.items("curves", curves, InputError)})

    def interaction(self, when: Mapping[str, Iterable[str] | Mapping[str, Number]], worth: Number) -> "Agent":
        """The agent gets `worth` if all conditions hold: options of an issue, or `{"from": 1, "below": 3}`."""
        self._fields.setdefault("interactions", []).append({"when": _dict("when", when), "worth": worth})
        return self

    def _curve(self, on: str, curve: dict[str, object]) -> "Agent":
        if _name(on) in self._fields["utility"]:
            agent = self._fields["name"]
            raise InputError(f"agent {agent!r} has two curves for {on!r}", agent=agent, variable=on)
        self._fields["utility"][on] = curve
        return self


class Builder:
    """Pass it wherever a setting is wanted, or to `Setting` to have it checked once."""

    def __init__(self, name: str | None = None, *, unit: str | None = None) -> None:
        self._fields = _given(name=name, unit=unit)
        self._agents: dict[str, dict[str, Any]] = {}

    def agent(self, name: str, *, reserve: Number | None = None, veto: bool | None = None) -> Agent:
        """The agent of this name, who is added at the first call."""
        fields = self._agents.setdefault(_name(name), {"name": name, "controls": [], "utility": {}})
        fields.update(_given(reserve=reserve, veto=veto))
        return Agent(fields)

    def variable(
        self,
        name: str,
        *,
        max: Number | None = None,
        whole: bool | None = None,
        continuous: bool | None = None,
        unit: str | None = None,
    ) -> "Builder":
        """Adds a variable that nobody owns and all decide."""
        variable = _given(name=name, max=max, whole=whole, continuous=continuous, unit=unit)
        self._fields.setdefault("variables", []).append(variable)
        return self

    def issue(self, name: str, options: Iterable[str]) -> "Builder":
        """Adds a joint choice of exactly one option."""
        issue = {"name": name, "options": _arguments.items("options", options, InputError)}
        self._fields.setdefault("issues", []).append(issue)
        return self

    def total(
        self,
        name: str,
        of: Mapping[str, Number | Mapping[str, Any]],
        *,
        min: Number | None = None,
        max: Number | None = None,
        unit: str | None = None,
        start: Number | None = None,
        binds: Iterable[str] | None = None,
    ) -> "Builder":
        """Adds a sum of `start`, variables, issues and earlier totals, each with a weight or a curve as JSON has it.

        Its limits hold for the agents that it `binds` even with no deal.
        """
        bound = None if binds is None else _arguments.items("binds", binds, InputError)
        total = _given(name=name, start=start, of=_dict("of", of), min=min, max=max, binds=bound, unit=unit)
        self._fields.setdefault("totals", []).append(total)
        return self

    def quorum(self, of: Mapping[str, Number], *, min: Number) -> "Builder":
        """Gives votes to agents. A deal needs `min` of them from those who reach their reserves."""
        self._fields.setdefault("quorums", []).append({"of": _dict("of", of), "min": min})
        return self

    def baseline(self, outcome: Mapping[str, Number] | Literal["equilibrium"]) -> "Builder":
        """Says what happens with no deal."""
        self._fields["baseline"] = outcome if isinstance(outcome, str) else {"outcome": _dict("outcome", outcome)}
        return self

    def to_dict(self) -> dict[str, Any]:
        """The setting in the form of its JSON."""
        fields = {**self._fields, "agents": list(self._agents.values())}
        return {"version": 3 if _needs_version_3(fields) else 2, **fields}
