"""What all results share. Each keeps the binary's JSON, and makes Fractions of it only when they are asked for."""

from __future__ import annotations

import html
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _arguments, _native
from ._limits import Watch
from ._numbers import by_name, fraction, maybe, rounded
from ._requests import Question
from ._setting import Setting
from .errors import UsageError

if TYPE_CHECKING:
    import pandas as pd

Data: TypeAlias = Mapping[str, Any]
Figures: TypeAlias = Literal["summary", "outcome", "utilities", "gains", "totals"]

# To show a result in a notebook, no more than this many seconds are spent on its report.
PATIENCE = 10


class Page(str):
    """The HTML of a report, which a notebook shows."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles from the notebook's.
        style = "width: 100%; height: 40em; border: 0; resize: vertical"
        return f'<iframe title="Report" sandbox style="{style}" srcdoc="{html.escape(self)}"></iframe>'


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """`json` is what the binary prints with `--json`, and `str()` gives its text."""

    setting: Setting
    json: str
    _text: str = ""
    _reason: str | None = field(default=None, kw_only=True)

    @cached_property
    def _data(self) -> Data:
        data: Data = json.loads(self.json)
        return data

    @property
    def status(self) -> str:
        return str(self._data["status"])

    @property
    def reason(self) -> str | None:
        """Why it is `stopped`, if not by the time limit."""
        reason: str | None = self._data.get("reason", self._reason if self.status == "stopped" else None)
        return reason

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.status}>"

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"

    def _deal(self, name: str) -> Deal | None:
        return Deal(self.setting, self._data[name]) if self._data.get(name) else None

    def _page(self, question: Question) -> str:
        return Page(_native.report(self.setting._native, question, Watch(time_limit=PATIENCE)))._repr_html_()


class Deal:
    """An outcome with what it brings. Where there is none, the dicts are empty and `welfare` is None."""

    setting: Setting

    def __init__(self, setting: Setting, data: Data) -> None:
        self.setting, self._fields = setting, data

    @cached_property
    def _data(self) -> Data:
        return self._fields

    @cached_property
    def outcome(self) -> dict[str, Fraction | str]:
        """Each variable's value, and each issue's option."""
        issues, values = set(self.setting.issues), self._data.get("outcome") or {}
        return {name: value if name in issues else fraction(value) for name, value in values.items()}

    @cached_property
    def utilities(self) -> dict[str, Fraction]:
        return by_name(self._data.get("utilities"))

    @cached_property
    def gains(self) -> dict[str, Fraction]:
        """Each agent's utility less its reserve."""
        reserves = self.setting._reserves()
        return {agent: utility - reserves[agent] for agent, utility in self.utilities.items()}

    @cached_property
    def tolerance(self) -> Fraction:
        """The most that a player could still gain at an equilibrium that is not exact, or by a lie under `payments`."""
        return fraction(self._data.get("tolerance", "0"))

    @property
    def outvoted(self) -> list[str]:
        """The agents with a vote who get less than their reserves."""
        return list(self._data.get("outvoted") or [])

    @cached_property
    def totals(self) -> dict[str, Fraction]:
        return by_name(self._data.get("totals"))

    @cached_property
    def welfare(self) -> Fraction | None:
        return maybe(self._data.get("welfare"))

    def to_frame(self, of: Literal["utilities", "outcome", "totals"] = "utilities") -> pd.DataFrame:
        """A row for each agent, for each variable and issue, or for each total."""
        if _arguments.text("of", of) == "utilities":
            return frame(self._accounts(), "agent")
        return frame({"value": self._figures(of)}, "total" if of == "totals" else "variable")

    def _accounts(self) -> Mapping[str, Mapping[str, object]]:
        return {"utility": self.utilities, "gain": self.gains}

    def _figures(self, of: Figures) -> Mapping[str, object]:
        if _arguments.text("of", of) not in ("summary", "outcome", "utilities", "gains", "totals"):
            raise UsageError(f"{of!r} is none of summary, outcome, utilities, gains and totals")
        return self._summary() if of == "summary" else dict(getattr(self, of))

    def _summary(self) -> Mapping[str, object]:
        return {"welfare": self.welfare}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: welfare {rounded(self.welfare):.10g}>"


def _cells(figures: Mapping[str, object]) -> dict[str, object]:
    return {name: rounded(x) if x is None or isinstance(x, Fraction) else x for name, x in figures.items()}


def frame(columns: Mapping[str, Mapping[str, object]], index: str) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame({title: _cells(column) for title, column in columns.items()}).rename_axis(index)


def to_frame(deals: Iterable[Deal | BaseException], of: Figures = "summary") -> pd.DataFrame:
    """A row of floats for each answer or deal. A scenario that failed has the status `error`, and no figures."""
    import pandas as pd

    deals = _arguments.items("deals", deals)
    for deal in deals:
        if not isinstance(deal, Deal | BaseException):
            raise _arguments.wrong("each of the deals", "an answer or a deal", deal)
    failed = {"status": "error"} if _arguments.text("of", of) == "summary" else {}
    rows = [failed if isinstance(deal, BaseException) else _cells(deal._figures(of)) for deal in deals]
    return pd.DataFrame(rows, index=range(len(rows)))
