"""A checked setting, and the commands that make or write one."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from . import _arguments, _columns, _files, _native, _sheets
from ._builder import Builder
from ._numbers import fraction
from .errors import InputError, Note, UsageError

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "Setting | RangedSetting | Builder | _files.File | Mapping[str, Any] | pd.DataFrame"
Native = TypeVar("Native", _native.Setting, _native.RangedSetting)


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
        options = _file_options(source, format=format, encoding=encoding, decimal=decimal, sheet=sheet)
        if isinstance(source, Setting):
            self._native = source._native
        elif isinstance(source, RangedSetting):
            self._native = _without_ranges(source._native)
        else:
            self._native = _noted(_read(_native.Setting, source, options))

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
        return _sheets.write(self._native)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Setting) and self._native == other._native

    def __hash__(self) -> int:
        return hash((*self.agents, *self.variables))

    def __reduce__(self) -> tuple[Callable[[str], Setting], tuple[str]]:
        return from_text, (convert(self, "json"),)

    def __repr__(self) -> str:
        return f"<Setting: {len(self.agents)} agents, {len(self.variables)} variables, {len(self.issues)} issues>"


class RangedSetting:
    """A setting in which some figures may be known only within ranges. Once none is left, any function takes it."""

    __slots__ = ("_native",)
    _native: _native.RangedSetting

    def __init__(
        self,
        source: Source,
        *,
        format: str | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
        sheet: str | None = None,
    ) -> None:
        options = _file_options(source, format=format, encoding=encoding, decimal=decimal, sheet=sheet)
        if isinstance(source, RangedSetting):
            self._native = source._native
        elif isinstance(source, Setting):
            self._native = _native.RangedSetting(source._native)
        else:
            self._native = _noted(_read(_native.RangedSetting, source, options))

    def convert(self, to: str) -> str:
        """The setting as `ron`, `json` or `csv`."""
        return self._native.convert(_arguments.text("to", to))

    def to_dict(self) -> dict[str, Any]:
        """The JSON, which reads back as the same setting if floats hold its numbers."""
        fields: dict[str, Any] = json.loads(self.convert("json"))
        return fields

    def _low(self) -> Setting:
        return _around(self._native.low())

    def __reduce__(self) -> tuple[Callable[[str], RangedSetting], tuple[str]]:
        return ranged_from_text, (self.convert("json"),)

    def __repr__(self) -> str:
        return f"<RangedSetting: {self._native.range_count()} ranges>"


def _file_options(source: Source, **keywords: str | None) -> list[str | None]:
    options = [_arguments.optional_text(*keyword) for keyword in keywords.items()]
    if any(options) and not isinstance(source, str | os.PathLike):
        raise UsageError("format, encoding, decimal and sheet are for files")
    return options


def _read(kind: type[Native], source: Any, options: list[str | None]) -> tuple[Native, list[str]]:
    if isinstance(source, str | os.PathLike):
        return _native.read(kind, _files.read(source), _files.shown(source), *options)
    if isinstance(source, Builder):
        source = source.to_dict()
    if isinstance(source, Mapping):
        return _native.read_dict(kind, {"version": 3, **source})
    if _columns.is_pandas(source, "DataFrame"):
        return _native.read_table(kind, *_sheets.table(source))
    raise InputError(f"a setting is a path, a dict, a DataFrame or a Builder, but this is a {type(source).__name__}")


def _noted(read: tuple[Native, list[str]]) -> Native:
    setting, notes = read
    for note in notes:
        warnings.warn(note, Note, stacklevel=3)
    return setting


def _without_ranges(ranged: _native.RangedSetting) -> _native.Setting:
    if ranged.range_count():
        raise InputError("the setting has ranges, which only ask, elicit and check take")
    return ranged.low()


def _around(native: _native.Setting) -> Setting:
    setting = Setting.__new__(Setting)
    setting._native = native
    return setting


def from_text(text: str) -> Setting:
    return _around(_native.read(_native.Setting, text.encode(), "the setting", None, None, None, None)[0])


def ranged_from_text(text: str) -> RangedSetting:
    setting = RangedSetting.__new__(RangedSetting)
    setting._native = _native.read(_native.RangedSetting, text.encode(), "the setting", None, None, None, None)[0]
    return setting


def check(setting: Source) -> str:
    """What was understood of a setting, its properties, and the method for each goal."""
    return RangedSetting(setting)._native.check()


def convert(setting: Source, to: str) -> str:
    """The setting as `ron`, `json`, `csv`, `wide`, `lp`, `mps` or `mps-max`."""
    return Setting(setting)._native.convert(_arguments.text("to", to))


def example(name: str) -> Setting:
    """A starter setting, such as `orchard`, `charities`, `negotiation` or `pollution`."""
    return from_text(_native.example(_arguments.text("name", name)))


def generate(family: str, *, agents: int | None = None, size: int | None = None, seed: int = 1) -> Setting:
    """A seeded random setting."""
    return _around(_native.generate(_arguments.text("family", family), agents, size, seed))


def import_(*files: _files.File, encoding: str | None = None, negmas: bool = False) -> Setting:
    """A setting from GENIUS, GeniusWeb or NegMAS profiles. With `negmas`, XML is read as NegMAS does."""
    profiles = [(_files.shown(file), _files.read(file)) for file in files]
    encoding, negmas = _arguments.optional_text("encoding", encoding), _arguments.flag("negmas", negmas)
    return _around(_noted(_native.import_profiles(profiles, encoding, negmas)))
