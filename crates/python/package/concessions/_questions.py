"""The commands that ask something of a setting, other than `solve`."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, overload

from . import _arguments, _files, _native
from ._answers import Answer, Explanation, Front
from ._incentives import Clubs, Core, Equilibria, Examination, Payments
from ._limits import Limits, Watch
from ._numbers import Number
from ._requests import Question
from ._results import Deal, Page
from ._setting import Setting, Source

if TYPE_CHECKING:
    from distributed import Client
    from typing_extensions import Unpack

Proposal = Deal | Mapping[str, Any] | _files.File


def proposed(proposal: Proposal) -> str:
    """The JSON of an answer or an outcome, which may be in a file."""
    if isinstance(proposal, Answer):
        return proposal.json
    if isinstance(proposal, str | os.PathLike):
        return _files.read(proposal).decode("utf-8-sig", errors="replace")
    return _native.json({"outcome": proposal.outcome} if isinstance(proposal, Deal) else proposal)


def verify(setting: Source, answer: Proposal, proof: bytes | _files.File | None = None) -> str:
    """Checks an answer or a bare outcome, and with a proof its claim. An `Answer` brings its own, if it has one.

    It returns what was checked and what was not, or raises `VerificationError`.
    """
    if proof is None and isinstance(answer, Answer):
        proof = answer.proof
    steps = proof if proof is None or isinstance(proof, bytes) else _files.read(proof)
    return _native.verify(Setting(setting)._native, proposed(answer), steps)


def front(setting: Source, *, limit: int | None = None, **limits: Unpack[Limits]) -> Front:
    """The deals in which nobody can have more unless another has less, or no more than `limit` of them."""
    with Watch(**limits) as watch:
        setting = Setting(setting)
        written = _native.front(setting._native, limit, watch)
        return Front(setting, *written, _reason=watch.reason)


def explain(
    setting: Source,
    goal: str = "welfare",
    *,
    then: str | None = None,
    weights: Mapping[str, Number] | None = None,
    **limits: Unpack[Limits],
) -> Explanation:
    """Who holds the deal back, and what that costs."""
    with Watch(**limits) as watch:
        setting = Setting(setting)
        written = _native.explain(setting._native, Question.of(goal, then, weights), watch)
        return Explanation(setting, *written, _reason=watch.reason)


def report(
    setting: Source,
    goal: str = "welfare",
    *,
    output: _files.File | None = None,
    then: str | None = None,
    weights: Mapping[str, Number] | None = None,
    payments: bool = False,
    clubs: bool = False,
    transfers: bool = False,
    core: bool = False,
    terms: bool = False,
    party: str | None = None,
    **limits: Unpack[Limits],
) -> Page:
    """The explanation as one HTML page, which is also written to any `output`.

    That page shows everybody's figures. With `terms` it has only the deal's terms and totals, and with `party` also
    the figures of the agent of that name.
    """
    question = Question.of(goal, then, weights)
    party = _arguments.optional_text("party", party)
    given = {"payments": payments, "clubs": clubs, "transfers": transfers, "core": core, "terms": terms}
    extras = {name: _arguments.flag(name, value) for name, value in given.items()}
    has_output = _arguments.flag("output", output)
    draft = _files.draft(output, setting=setting) if output is not None and has_output else contextlib.nullcontext()
    with Watch(**limits) as watch, draft as write:
        page = Page(_native.report(Setting(setting)._native, question, watch, party=party, **extras))
        if write:
            write(page.encode())
        return page


def payments(setting: Source, **limits: Unpack[Limits]) -> Payments:
    """The payments under which nobody gains by lying (VCG)."""
    with Watch(**limits) as watch:
        setting = Setting(setting)
        written = _native.payments(setting._native, watch)
        return Payments(setting, *written, _reason=watch.reason)


@overload
def clubs(
    setting: Source, *, transfers: bool = False, client: Client | None = None, **limits: Unpack[Limits]
) -> Clubs: ...
@overload
def clubs(
    setting: Source, *, club: Iterable[str], transfers: bool = False, **limits: Unpack[Limits]
) -> Examination: ...
def clubs(
    setting: Source,
    *,
    club: Iterable[str] | None = None,
    transfers: bool = False,
    client: Client | None = None,
    **limits: Unpack[Limits],
) -> Clubs | Examination:
    """The clubs that no member would leave and no outsider would join, or who would move from the one `club`.

    With `transfers`, members share their gains. A Dask `client` spreads the list over its workers.
    """
    transfers = _arguments.flag("transfers", transfers)
    with Watch(**limits) as watch:
        setting = Setting(setting)
        if club is not None:
            given = [club] if isinstance(club, str) else _arguments.items("club", club)
            members = [_arguments.text("a member of the club", member) for member in given]
            written = _native.examine(setting._native, members, transfers, watch)
            return Examination(setting, *written, _reason=watch.reason)
        if client is None:
            written = _native.clubs(setting._native, transfers, watch)
        else:
            from . import _cluster

            written = _cluster.clubs(client, setting, transfers, watch)
        return Clubs(setting, *written, _reason=watch.reason)


def equilibria(setting: Source, *, limit: int | None = None, **limits: Unpack[Limits]) -> Equilibria:
    """Every outcome at which no agent gains by changing its own variables, or the best `limit` of them."""
    with Watch(**limits) as watch:
        setting = Setting(setting)
        written = _native.equilibria(setting._native, limit, watch)
        return Equilibria(setting, *written, _reason=watch.reason)


def core(setting: Source, *, client: Client | None = None, **limits: Unpack[Limits]) -> Core:
    """A transfer that no group would reject, and the Shapley value. A Dask `client` shares the work."""
    with Watch(**limits) as watch:
        setting = Setting(setting)
        if client is None:
            written = _native.core(setting._native, watch)
        else:
            from . import _cluster

            written = _cluster.core(client, setting, watch)
        return Core(setting, *written, _reason=watch.reason)
