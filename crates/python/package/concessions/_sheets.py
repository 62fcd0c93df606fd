"""A setting's sheet as a DataFrame, in both directions."""

from __future__ import annotations

import decimal
import math
from typing import TYPE_CHECKING, Any

from . import _arguments, _columns, _native
from .errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS_OF_FIGURES = ("amount", "utility", "max")
# In a row with one of these shapes, the amount may be a name.
_SHAPES_WITH_NAMES = ("option", "baseline", "unit", "total")


def table(frame: pd.DataFrame) -> tuple[list[str], list[list[object]]]:
    """The titles and the columns. A named index counts as columns, as after `pivot` or `set_index`."""
    if frame.columns.nlevels > 1:
        raise InputError("the DataFrame has several levels of titles, but a sheet has one")
    own_titles = _columns.items(frame.columns)
    titles, columns = [], []
    for level, name in enumerate(frame.index.names):
        if name is not None and name not in frame.columns:
            titles.append(_title(name))
            columns.append(_cells(frame.index.get_level_values(level)))
    titles += map(_title, own_titles)
    columns += (_cells(column) for _, column in frame.items())
    return titles, columns


def _title(title: object) -> str:
    return _arguments.text("the title", title, InputError) if isinstance(title, str) else _native.number(title)


def _cells(column: pd.Series[Any] | pd.Index[Any]) -> list[object]:
    """None is an empty cell. Dates are spelt as `to_csv` spells them."""
    cells: list[object] = _columns.items(column.astype(str) if column.dtype.kind == "M" else column)
    with decimal.localcontext() as context:
        # pandas compares each Decimal with itself, which a signalling NaN would refuse.
        context.traps[decimal.InvalidOperation] = False
        missing = column.isna().tolist()
    for row, is_missing in enumerate(missing):
        if is_missing:
            cells[row] = None
    return cells


def write(setting: _native.Setting) -> pd.DataFrame:
    """The long sheet. A column has floats, unless that would change a name in it or it holds more than numbers."""
    import pandas as pd

    titles, *rows = setting.sheet()
    columns = {title: [row[place] for row in rows] for place, title in enumerate(titles)}
    amounts = zip(columns["amount"], columns["shape"], strict=True)
    names = [amount for amount, shape in amounts if amount and shape in _SHAPES_WITH_NAMES]
    frame = {}
    for title, cells in columns.items():
        keeps_names = title != "amount" or all(map(_survives_as_float, names))
        floats = _floats(cells) if title in _COLUMNS_OF_FIGURES and keeps_names else None
        frame[title] = [cell or math.nan for cell in cells] if floats is None else floats
    return pd.DataFrame(frame)


def _floats(cells: list[str]) -> list[Any] | None:
    try:
        return [float(cell) if cell else math.nan for cell in cells]
    except ValueError:
        return None


def _survives_as_float(name: str) -> bool:
    """True of `25`, but not of `1.50`, `007` or `NaN`."""
    floats = _floats([name])
    return floats is not None and math.isfinite(floats[0]) and _native.number(floats[0]) == name
