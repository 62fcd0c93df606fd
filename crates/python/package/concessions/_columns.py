"""The values in pandas's containers, as Python's own.

pandas widens a float32 on the way out, so that 0.1 becomes 0.10000000149011612. Here it keeps the digits that NumPy
prints for it, however it is stored.
"""

import sys
from typing import Any


def is_pandas(value: object, *kinds: str) -> bool:
    # Whoever has such a value has imported pandas, and nobody else need wait for it.
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, tuple(getattr(pandas, kind) for kind in kinds))


def items(values: Any) -> Any:
    """The items of a Series, an Index or an array of pandas. Anything else is returned as it is."""
    is_array = is_pandas(values, "Series", "Index") or hasattr(values, "_from_sequence")
    if not is_array:
        return values
    narrow = _narrow_float(values.dtype)
    if narrow is None:
        return list(values) if hasattr(values, "_from_sequence") else values.tolist()
    # To widen is exact, so to narrow again gives the number that was stored.
    return [float(str(narrow(x))) if isinstance(x, float | narrow) else x for x in values]


def entries(mapping: Any) -> list[tuple[Any, Any]]:
    """The keys and values of a Series, or of anything else that has `items`."""
    if is_pandas(mapping, "Series"):
        return list(zip(items(mapping.index), items(mapping), strict=True))
    return list(mapping.items())


def _narrow_float(dtype: Any) -> Any:
    """NumPy's float16 or float32, if that is what `dtype` holds."""
    if is_pandas(dtype, "CategoricalDtype"):
        return _narrow_float(dtype.categories.dtype)
    if is_pandas(dtype, "SparseDtype"):
        return _narrow_float(dtype.subtype)
    arrow = getattr(dtype, "pyarrow_dtype", None)
    if hasattr(arrow, "index_type"):
        # Arrow's own kind of categorical.
        return _narrow_float(type(dtype)(arrow.value_type))  # type: ignore[union-attr]
    plain = getattr(dtype, "numpy_dtype", dtype)
    return plain.type if plain.name in ("float16", "float32") else None
