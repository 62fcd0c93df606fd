"""The results of `payments`, `clubs`, `equilibria` and `core`. Their attributes are the fields of the binary's JSON."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from ._numbers import by_name, fraction, maybe
from ._results import Deal, Figures, Result, frame, to_frame

if TYPE_CHECKING:
    import pandas as pd


def _known(figures: Mapping[str, str | None]) -> dict[str, Fraction | None]:
    return {agent: maybe(figure) for agent, figure in figures.items()}


class Payments(Result, Deal):
    """The efficient outcome and its VCG payments. An agent in `unknown` has None for its payment."""

    @cached_property
    def receives(self) -> dict[str, Fraction | None]:
        return _known(self._data["receives"])

    @cached_property
    def final_utilities(self) -> dict[str, Fraction | None]:
        return _known(self._data["final_utilities"])

    @cached_property
    def deficit(self) -> Fraction | None:
        return maybe(self._data["deficit"])

    @property
    def below_reserve(self) -> list[str]:
        return list(self._data["below_reserve"])

    @property
    def unknown(self) -> dict[str, str]:
        return dict(self._data["unknown"])

    def _accounts(self) -> Mapping[str, Mapping[str, object]]:
        return {"utility": self.utilities, "receives": self.receives, "final_utility": self.final_utilities}


class Club(Deal):
    """A club at its equilibrium."""

    @property
    def members(self) -> list[str]:
        return list(self._data["members"])

    @cached_property
    def share(self) -> Fraction | None:
        """The part of the gain from full cooperation that it achieves."""
        return maybe(self._data["share"])

    def _summary(self) -> Mapping[str, object]:
        return {"members": tuple(self.members), "welfare": self.welfare, "share": self.share}


class _AboutClubs(Result):
    @cached_property
    def equilibrium(self) -> Deal | None:
        """With no club."""
        return self._deal("equilibrium")

    @cached_property
    def cooperative(self) -> Deal | None:
        """With the club of all."""
        return self._deal("cooperative")

    @property
    def unsolved(self) -> dict[tuple[str, ...], str]:
        """The clubs whose equilibria were not found, and why."""
        return {tuple(club["members"]): club["reason"] for club in self._data["unsolved"]}


class Clubs(_AboutClubs):
    """The stable clubs, the one with the most welfare first."""

    @cached_property
    def stable(self) -> list[Club]:
        return [Club(self.setting, club) for club in self._data["stable"]]

    @property
    def undecided(self) -> list[list[str]]:
        return list(self._data["undecided"])

    @property
    def examined(self) -> int:
        return int(self._data["examined"])

    @property
    def remaining(self) -> int:
        return int(self._data["remaining"])

    @property
    def complete_to(self) -> int:
        """Every club with up to this many members was examined."""
        return int(self._data["complete_to"])

    def to_frame(self, of: Figures = "summary") -> pd.DataFrame:
        """A row for each stable club."""
        return to_frame(self.stable, of)


class Examination(_AboutClubs):
    """Who would leave one club, who would join it, and by how much."""

    @cached_property
    def club(self) -> Club:
        return Club(self.setting, self._data["club"])

    @property
    def is_stable(self) -> bool | None:
        return None if self._data["is_stable"] is None else bool(self._data["is_stable"])

    @property
    def would_leave(self) -> list[str]:
        return list(self._data["would_leave"])

    @property
    def would_join(self) -> list[str]:
        return list(self._data["would_join"])

    @cached_property
    def gains(self) -> dict[str, Fraction | None]:
        """What each member gains by leaving, and each outsider by joining."""
        return _known(self._data["gains"])

    def to_frame(self) -> pd.DataFrame:
        """A row for each agent."""
        members = {agent: agent in self.club.members for agent in self.gains}
        return frame({"member": members, "gain": self.gains}, "agent")


class Equilibria(Result):
    """The outcomes at which no agent gains by changing its own variables, the one with the most welfare first."""

    @cached_property
    def equilibria(self) -> list[Deal]:
        return [Deal(self.setting, one) for one in self._data["equilibria"]]

    @property
    def found(self) -> int:
        """How many were found, which is more than are listed if a `limit` cut the list."""
        return int(self._data["found"])

    def to_frame(self, of: Figures = "summary") -> pd.DataFrame:
        """A row for each equilibrium."""
        return to_frame(self.equilibria, of)


class Core(_AboutClubs):
    """The value of every group, and two ways to share out that of all. There are no shares if a value is missing."""

    @cached_property
    def values(self) -> dict[tuple[str, ...], Fraction]:
        return {tuple(group["members"]): fraction(group["value"]) for group in self._data["values"]}

    @cached_property
    def shapley(self) -> dict[str, Fraction]:
        return by_name(self._data["shapley"])

    @cached_property
    def nucleolus(self) -> dict[str, Fraction]:
        return by_name(self._data["nucleolus"])

    @cached_property
    def transfers(self) -> dict[str, Fraction]:
        """What each agent receives under the nucleolus, or pays if negative."""
        return by_name(self._data["transfers"])

    @cached_property
    def excess(self) -> Fraction | None:
        """The most that any group gains by leaving, under the nucleolus."""
        return maybe(self._data["excess"])

    @property
    def empty(self) -> bool | None:
        """Whether some group would leave however the value is shared, if that is known."""
        return None if self._data["empty"] is None else bool(self._data["empty"])

    @property
    def aggrieved(self) -> list[list[str]]:
        return list(self._data["aggrieved"])

    @cached_property
    def tolerance(self) -> Fraction:
        return fraction(self._data["tolerance"])

    def to_frame(self) -> pd.DataFrame:
        """A row for each agent."""
        return frame({"shapley": self.shapley, "nucleolus": self.nucleolus, "transfer": self.transfers}, "agent")
