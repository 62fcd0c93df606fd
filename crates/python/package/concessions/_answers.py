"""The results of `solve`, `front` and `explain`. Their attributes are the fields of the binary's JSON."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._numbers import by_name, fraction, maybe, rounded
from ._requests import Question
from ._results import Deal, Figures, Result, frame, to_frame

if TYPE_CHECKING:
    import pandas as pd

# A report solves again, so a notebook shows it only for an answer that took less than this many seconds.
_QUICK = 2
# The fields of an explanation whose strings are no figures.
_NAMES = ("agent", "variable", "total", "limit", "because_of")


def _exact(data: Any, names: tuple[str, ...] = ()) -> Any:
    """`data` with Fractions for its strings, except in the fields that hold `names`."""
    if isinstance(data, dict):
        return {key: value if key in names else _exact(value, names) for key, value in data.items()}
    if isinstance(data, list):
        return [_exact(item, names) for item in data]
    return fraction(data) if isinstance(data, str) else data


@dataclass(frozen=True, repr=False, eq=False)
class Answer(Result, Deal):
    """The answer to a goal. It has a `proof` if one was asked for, unless it is `stopped` or `unattained`."""

    proof: bytes | None = None

    @property
    def goal(self) -> str:
        return str(self._data["goal"])

    @property
    def method(self) -> str:
        return str(self._data["method"])

    @property
    def enclosed(self) -> bool:
        """Whether powers or logarithms make the utilities lower figures, and the bound an upper one."""
        return bool(self._data.get("enclosed"))

    @property
    def stats(self) -> dict[str, float]:
        return dict(self._data.get("stats", {}))

    @cached_property
    def objective(self) -> Fraction | None:
        """The weighted welfare."""
        return maybe(self._data.get("objective", self._data.get("welfare")))

    @cached_property
    def bound(self) -> Fraction | None:
        """What no deal's objective exceeds."""
        return maybe(self._data.get("bound"))

    @cached_property
    def proven(self) -> dict[str, Fraction | int | None]:
        """In place of a bound, for a fair goal that is not `optimal`."""
        return dict(_exact(self._data.get("proven", {})))

    @cached_property
    def upper(self) -> dict[str, Fraction | None]:
        """In place of a bound, for the goal `maximal`."""
        return dict(_exact(self._data.get("upper", {})))

    @cached_property
    def duals(self) -> dict[str, Fraction]:
        return by_name(self._data.get("duals"))

    @cached_property
    def prices(self) -> dict[str, Fraction]:
        """In a concave setting, by total: the rate at which the best welfare rises as its limits move up."""
        return by_name(self._data.get("prices"))

    @cached_property
    def direction(self) -> dict[str, Fraction]:
        """If it is `unbounded`, the rate at which each variable grows from the outcome `from_`."""
        return by_name(self._data.get("direction"))

    @cached_property
    def from_(self) -> dict[str, Fraction | str]:
        return Deal(self.setting, {"outcome": self._data.get("from")}).outcome

    @cached_property
    def greatest_gains(self) -> dict[str, Fraction]:
        return by_name(self._data.get("greatest_gains"))

    @cached_property
    def baseline(self) -> Deal | None:
        return self._deal("baseline")

    @cached_property
    def alternatives(self) -> list[Deal]:
        return [Deal(self.setting, deal) for deal in self._data.get("alternatives", [])]

    def _summary(self) -> Mapping[str, object]:
        return {"status": self.status, "welfare": self.welfare, "bound": self.bound}

    def _question(self) -> Question:
        return Question.of(self.goal, self._data.get("then"), self._data.get("weights"))

    def __str__(self) -> str:
        return _native.describe(self.setting._native, self.json)

    def __repr__(self) -> str:
        welfare = "" if self.welfare is None else f", welfare {rounded(self.welfare):.10g}"
        return f"<Answer: {self.status}{welfare}>"

    def _repr_html_(self) -> str:
        is_plain = self.goal != "feasible" and not {"at_least", "alternatives"} & self._data.keys()
        is_quick = self.status in ("optimal", "maximal", "none", "within_gap") and self.stats["seconds"] < _QUICK
        return self._page(self._question()) if is_plain and is_quick else super()._repr_html_()


def with_reason(answer: str, reason: str | None) -> str:
    """The JSON of an `answer`, which says why it is `stopped` if it is, and has no reason of its own."""
    if reason is None or "reason" in json.loads(answer):
        return answer
    # Each field has a line, so this keeps the binary's layout.
    status = '\n  "status": "stopped",'
    return answer.replace(status, f'{status}\n  "reason": {json.dumps(reason)},', 1)


class Front(Result):
    """The Pareto front. Its `kind` says whether the deals are all of it, its corners or a sample."""

    @property
    def kind(self) -> str:
        return str(self._data["kind"])

    @property
    def exact(self) -> bool:
        return bool(self._data["exact"])

    @cached_property
    def deals(self) -> list[Deal]:
        return [Deal(self.setting, deal) for deal in self._data["deals"]]

    def to_frame(self, of: Figures = "utilities") -> pd.DataFrame:
        """A row for each deal."""
        return to_frame(self.deals, of)


class Explanation(Result):
    """Who holds the deal back, and what that costs. An amount that is known only nearly has `at_least` and `at_most`."""

    def _answer(self, field: str) -> Answer | None:
        return Answer(self.setting, json.dumps(self._data[field])) if self._data.get(field) else None

    @property
    def status(self) -> str:
        return "stopped" if self._data.get("stopped") else self.best.status

    @cached_property
    def best(self) -> Answer:
        return Answer(self.setting, json.dumps(self._data["best"]))

    @cached_property
    def efficient(self) -> Answer:
        """The deal with the best welfare, whatever the goal."""
        return self._answer("efficient") or self.best

    @cached_property
    def maximal(self) -> Answer | None:
        return self._answer("maximal")

    @cached_property
    def tie(self) -> Deal | None:
        return self._deal("tie")

    @cached_property
    def unconstrained(self) -> Deal | None:
        """What would be best if nobody could refuse."""
        return self._deal("unconstrained")

    @property
    def holdouts(self) -> list[str]:
        return list(self._data["holdouts"])

    @cached_property
    def cost(self) -> dict[str, Fraction | None] | None:
        """The welfare that the vetoes cost."""
        return _exact(self._data["cost"]) or None

    @cached_property
    def side_payments(self) -> dict[str, Fraction]:
        return by_name(self._data["side_payments"])

    @cached_property
    def shortfall(self) -> Fraction | None:
        return maybe(self._data.get("shortfall"))

    @cached_property
    def accounts(self) -> dict[str, dict[str, Fraction]]:
        return {agent: by_name(account) for agent, account in self._data["accounts"].items()}

    @property
    def earned(self) -> dict[str, list[int]]:
        """For each agent, the places among its interactions of those that the best deal earns."""
        return dict(self._data.get("earned", {}))

    @cached_property
    def walkouts(self) -> dict[str, dict[str, Fraction | None] | None]:
        return dict(_exact(self._data["walkouts"] or {}))

    @cached_property
    def dropouts(self) -> list[dict[str, Any]]:
        return list(_exact(self._data["dropouts"], _NAMES))

    @cached_property
    def limit_costs(self) -> list[dict[str, Any]]:
        return list(_exact(self._data.get("limit_costs", []), _NAMES))

    @cached_property
    def conflict(self) -> dict[str, Any] | None:
        return _exact(self._data.get("conflict"), _NAMES) or None

    def to_frame(self) -> pd.DataFrame:
        """A row for each agent, with its account and its side payment."""
        titles = next(iter(self.accounts.values()), {})
        columns = {title: {agent: account[title] for agent, account in self.accounts.items()} for title in titles}
        return frame(columns | {"side_payment": self.side_payments}, "agent")

    def _repr_html_(self) -> str:
        is_quick = self.status != "stopped" and self.best.stats["seconds"] < _QUICK
        return self._page(self.best._question()) if is_quick else super()._repr_html_()
