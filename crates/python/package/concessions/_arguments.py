"""Checks of the kinds of arguments, so that a wrong one is an error of this package and names its parameter."""

import os
import reprlib
from collections.abc import Iterable
from typing import Any

from . import _columns
from .errors import Error, UsageError


def wrong(parameter: str, wanted: str, value: object, kind: type[Error] = UsageError) -> Error:
    return kind(f"{parameter} must be {wanted}, but this is a {type(value).__name__}")


def text(parameter: str, value: object, kind: type[Error] = UsageError) -> str:
    if not isinstance(value, str):
        raise wrong(parameter, "text", value, kind)
    try:
        value.encode()
    except UnicodeEncodeError:
        raise kind(f"{parameter} {reprlib.repr(value)} is not valid Unicode: it holds a lone surrogate") from None
    return value


def optional_text(parameter: str, value: object) -> str | None:
    return None if value is None else text(parameter, value)


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def flag(parameter: str, value: object) -> bool:
    """NumPy's truth values serve too, and so do 0, 1 and None."""
    try:
        return bool(value)
    except (TypeError, ValueError):
        raise wrong(parameter, "True or False", value) from None


def items(parameter: str, value: Any, kind: type[Error] = UsageError) -> list[Any]:
    try:
        iterator: Iterable[Any] = iter(_columns.items(value))
    except TypeError:
        raise wrong(parameter, "a list", value, kind) from None
    return list(iterator)


def entries(parameter: str, value: Any, kind: type[Error] = UsageError) -> list[tuple[Any, Any]]:
    """The keys and values of a dict, a Series or a list of pairs."""
    try:
        return [(key, item) for key, item in (_columns.entries(value) if hasattr(value, "items") else value)]
    except (TypeError, ValueError):
        raise wrong(parameter, "a dict or a list of pairs", value, kind) from None
