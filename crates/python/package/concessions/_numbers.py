"""Numbers on their way to the solver and back."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import SupportsFloat, TypeAlias

from . import _native

# An int, a float, a Fraction, a Decimal, one of NumPy's, or text such as "2/3".
Number: TypeAlias = SupportsFloat | str


def fraction(figure: str) -> Fraction:
    return Fraction(*_native.ratio(figure))


def maybe(figure: str | None) -> Fraction | None:
    return None if figure is None else fraction(figure)


def by_name(figures: Mapping[str, str] | None) -> dict[str, Fraction]:
    return {name: fraction(figure) for name, figure in (figures or {}).items()}


def rounded(figure: Fraction | None) -> float:
    """The nearest float, and NaN for none."""
    if figure is None:
        return math.nan
    try:
        return float(figure)
    except OverflowError:
        return math.inf if figure > 0 else -math.inf
