"""A checked setting, and the commands that make or write one."""

from __future__ import annotations

import contextlib
import io
import json
import os
import sys
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _files, _native
from ._builder import Builder
from ._numbers import fraction
from .errors import InputError, Note, UsageError

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "Setting | Builder | _files.File | Mapping[str, Any] | pd.DataFrame"


class Setting:
    """A setting that has been read and checked. The keywords settle what a file's content leaves open."""

    __slots__ = ("_known_reserves", "_native")
    _native: _native.Setting
    _known_reserves: dict[str, Fraction]

    def __init__(
        self,
        source: Source,
        *,
        format: str | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
        sheet: str | None = None,
    ) -> None:
        if isinstance(source, str | os.PathLike):
            content = _files.read(source)
            self._native = _noted(_native.read(content, os.fspath(source), format, encoding, decimal, sheet))
        elif format or encoding or decimal or sheet:
            raise UsageError("format, encoding, decimal and sheet are for files")
        else:
            self._native = source._native if isinstance(source, Setting) else _noted(_read(source))

    @property
    def name(self) -> str | None:
        return self._native.name()

    @property
    def agents(self) -> list[str]:
        return self._native.agents()

    @property
    def variables(self) -> list[str]:
        return self._native.variables()

    @property
    def issues(self) -> list[str]:
        return self._native.issues()

    @property
    def totals(self) -> list[str]:
        return self._native.totals()

    def _reserves(self) -> Mapping[str, Fraction]:
        """They are read once, since every deal of a front asks for them."""
        if not hasattr(self, "_known_reserves"):
            self._known_reserves = dict(zip(self.agents, map(fraction, self._native.reserves()), strict=True))
        return self._known_reserves

    def to_dict(self) -> dict[str, Any]:
        """The JSON, which reads back as the same setting if floats hold its numbers."""
        fields: dict[str, Any] = json.loads(convert(self, "json"))
        return fields

    def to_frame(self) -> pd.DataFrame:
        """The long sheet, which reads back as the same setting if floats hold its numbers."""
        import pandas as pd

        frame = pd.read_csv(io.StringIO(convert(self, "csv")), dtype=str, keep_default_na=False, na_values=[""])
        for title in frame.columns.difference(["agent", "variable", "owner"]):
            # Some releases of pandas read a float's last digits wrongly, unless it is converted from text.
            with contextlib.suppress(ValueError):
                frame[title] = frame[title].astype(float)
        return frame

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Setting) and self._native == other._native

    def __hash__(self) -> int:
        return hash((*self.agents, *self.variables))

    def __reduce__(self) -> tuple[Callable[[str], Setting], tuple[str]]:
        return from_text, (convert(self, "json"),)

    def __repr__(self) -> str:
        return f"<Setting: {len(self.agents)} agents, {len(self.variables)} variables, {len(self.issues)} issues>"


def _read(source: object) -> tuple[_native.Setting, list[str]]:
    if isinstance(source, Builder):
        source = source.to_dict()
    if isinstance(source, Mapping):
        return _native.read_dict({"version": 2, **source})
    # Whoever has a DataFrame has imported pandas, and nobody else need wait for it.
    if "pandas" in sys.modules and isinstance(source, sys.modules["pandas"].DataFrame):
        return _read_frame(source)
    raise InputError(f"a setting is a path, a dict, a DataFrame or a Builder, but this is a {type(source).__name__}")


def _read_frame(frame: pd.DataFrame) -> tuple[_native.Setting, list[str]]:
    """A named index counts as columns, as after `pivot` or `set_index`."""
    if frame.columns.nlevels > 1:
        raise InputError("the DataFrame has several levels of titles, but a sheet has one")
    levels = [level for level, name in enumerate(frame.index.names) if name is not None and name not in frame.columns]
    frame = frame.reset_index(levels) if levels else frame
    columns = [_cells(column) for _, column in frame.items()]
    for row, column in zip(*(places.tolist() for places in frame.isna().to_numpy().nonzero()), strict=True):
        columns[column][row] = None
    return _native.read_table([_native.number(title) for title in frame.columns], columns)


def _cells(column: pd.Series[Any]) -> list[object]:
    # As Python's floats, NumPy's shorter ones would print other digits.
    return list(column.array) if column.dtype.name.lower() in ("float16", "float32") else column.tolist()


def _noted(read: tuple[_native.Setting, list[str]]) -> _native.Setting:
    setting, notes = read
    for note in notes:
        warnings.warn(note, Note, stacklevel=3)
    return setting


def _around(native: _native.Setting) -> Setting:
    setting = Setting.__new__(Setting)
    setting._native = native
    return setting


def from_text(text: str) -> Setting:
    return _around(_native.read(text.encode(), "the setting", None, None, None, None)[0])


def check(setting: Source) -> str:
    """What was understood of a setting, its properties, and the method for each goal."""
    return Setting(setting)._native.check()


def convert(setting: Source, to: str) -> str:
    """The setting as `ron`, `json`, `csv`, `wide`, `lp`, `mps` or `mps-max`."""
    return Setting(setting)._native.convert(to)


def example(name: str) -> Setting:
    """A starter setting, such as `orchard`, `charities`, `negotiation` or `pollution`."""
    return from_text(_native.example(name))


def generate(family: str, *, agents: int | None = None, size: int | None = None, seed: int = 1) -> Setting:
    """A seeded random setting."""
    return _around(_native.generate(family, agents, size, seed))


def import_(*files: _files.File, encoding: str | None = None) -> Setting:
    """A setting from GENIUS or GeniusWeb profiles, one for each party."""
    return _around(_noted(_native.import_profiles([(os.fspath(f), _files.read(f)) for f in files], encoding)))
