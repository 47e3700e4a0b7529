"""Packs the columns of a pandas frame that the JVM asks for."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy
import pandas

from spscore._errors import InputError
from spscore._scratch import Message, Scratch

_LARGEST_EXACT = 2**53


@dataclass(frozen=True)
class Wanted:
    """The columns to read: those named, or all. With `plain`, unnamed ones are read only if numbers or text."""

    keys: Collection[str]
    all: bool
    plain: bool

    def names(self, column: object) -> bool:
        return unicodedata.normalize("NFC", str(column)).lower() in self.keys

    def includes(self, column: object, is_plain: bool) -> bool:
        return self.names(column) or (self.all and (is_plain or not self.plain))


@dataclass(frozen=True)
class Table:
    """A table as it was read: all its column names, and by position the columns that were wanted."""

    names: Sequence[str]
    columns: dict[int, pandas.Series[Any]]
    rows: int
    ordered: bool

    def packed(self, scratch: Scratch) -> Message:
        columns = [
            {"position": position, **_packed(column, self.names[position], scratch)}
            for position, column in self.columns.items()
        ]
        return {"names": list(self.names), "columns": columns, "rows": self.rows, "ordered": self.ordered}


Source = Callable[[Wanted], Table]


def of_frame(frame: pandas.DataFrame, wanted: Wanted) -> Table:
    """Reads a pandas frame. An index or a column of shapes is read only if named, so a formula's dot leaves it out."""
    found = [
        (str(name), pandas.Series(frame.index.get_level_values(level)))
        for level, name in enumerate(frame.index.names)
        if name is not None and name not in frame.columns and wanted.names(name)
    ]
    for position, name in enumerate(frame.columns):
        column = frame.iloc[:, position]
        if column.dtype.name != "geometry" or wanted.names(name):
            found.append((str(name), column))
    columns = {at: column for at, (name, column) in enumerate(found) if wanted.includes(name, _is_plain(column))}
    return Table([name for name, _ in found], columns, len(frame), ordered=True)


def is_dictionary(kind: object) -> bool:
    return str(kind).startswith("dictionary")


def is_plain_arrow(kind: Any) -> bool:
    import pyarrow

    return not (pyarrow.types.is_nested(kind) or "binary" in str(kind) or "extension" in str(kind))


def of_arrow(column: Any) -> pandas.Series[Any]:
    """An Arrow column in pandas, with long ids kept whole. A dictionary is a category."""
    values: pandas.Series[Any] = column.to_pandas(integer_object_nulls=True)
    if is_dictionary(column.type) and not column.type.ordered:
        # The dictionary's entries may be in order of first appearance, which is an accident.
        return values.cat.reorder_categories(values.cat.categories.sort_values())
    return values


def _first(column: pandas.Series[Any]) -> object:
    """The column's first value that is not missing, if its type does not say what it holds; otherwise None."""
    if column.dtype != object and not isinstance(column.dtype, pandas.ArrowDtype):
        return None
    return next((value for value in column if not (pandas.api.types.is_scalar(value) and pandas.isna(value))), None)


def _is_plain(column: pandas.Series[Any]) -> bool:
    first = _first(column)
    return not isinstance(first, (bytes, bytearray)) and pandas.api.types.is_scalar(first)


def _packed(column: pandas.Series[Any], name: str, scratch: Scratch) -> Message:
    if isinstance(column.dtype, pandas.ArrowDtype) and is_dictionary(column.dtype.pyarrow_dtype):
        import pyarrow

        column = of_arrow(pyarrow.array(column))
    first, kind = _first(column), column.dtype.kind
    if column.dtype.name == "geometry" or hasattr(first, "wkb") or isinstance(first, (bytes, bytearray)):
        return _shapes(column, scratch)
    if kind == "f" or (kind in "iu" and not _has_long_ids(column)):
        values = scratch.doubles(column.to_numpy(dtype=float, na_value=numpy.nan))
        return {"kind": "numbers", "values": values, "single": kind == "f" and getattr(column.dtype, "itemsize", 8) < 8}
    try:
        if isinstance(first, (list, tuple, numpy.ndarray)):
            rows = [row if pandas.api.types.is_list_like(row) else [] for row in column]
            values = scratch.doubles(numpy.concatenate(rows))
            return {"kind": "vectors", "values": values, "lengths": scratch.ints([len(row) for row in rows])}
        codes, levels, order = _coded(column)
    except (TypeError, ValueError) as error:
        message = f"The column '{name}' holds {type(first).__name__} values that are neither numbers nor text."
        raise InputError(message) from error
    return {
        "kind": "text",
        "codes": scratch.ints(codes),
        "levels": [_text(level) for level in levels.tolist()],
        "text": any(isinstance(level, str) for level in levels),
        "order": order,
    }


def _coded(column: pandas.Series[Any]) -> tuple[Any, pandas.Index[Any], str]:
    """Each row's code, the levels, and what their order means."""
    if not isinstance(column.dtype, pandas.CategoricalDtype):
        # As text, the two passes through the repeated hour of daylight saving would be out of order.
        is_time = column.dtype.kind == "M"
        codes, levels = pandas.factorize(column, sort=is_time)
        return codes, levels, "times" if is_time else "plain"
    levels = column.cat.categories
    # Unless told otherwise pandas sorts categories, and as text, so that "10" comes before "2".
    order = "ordered" if column.cat.ordered else "categories" if levels.is_monotonic_increasing else "listed"
    return column.cat.codes, levels, order


def _has_long_ids(column: pandas.Series[Any]) -> bool:
    """Whether the column has whole numbers that a double would round. Such a column is sent as text."""
    return bool(column.count()) and max(int(column.max()), -int(column.min())) >= _LARGEST_EXACT


def _text(value: object) -> str:
    if isinstance(value, (bool, numpy.bool_)):
        return str(value).upper()
    return str(value).removesuffix(" 00:00:00") if isinstance(value, pandas.Timestamp) else str(value)


def _shapes(column: Any, scratch: Scratch) -> Message:
    # The array keeps its CRS even in a plain pandas frame.
    held = column.array
    shapes = held.to_wkb() if hasattr(held, "to_wkb") else [getattr(shape, "wkb", shape) for shape in held]
    blobs = [bytes(shape) if isinstance(shape, (bytes, bytearray)) else b"" for shape in shapes]
    system = getattr(held, "crs", None)
    axes = [] if system is None else system.axis_info
    unit = "degree" if system is not None and system.is_geographic else axes[0].unit_name if axes else ""
    return {"kind": "shapes", "unit": unit, **scratch.blobs(blobs)}
