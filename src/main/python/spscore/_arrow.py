"""Takes polars frames, Arrow tables, and whatever else offers Arrow's stream interface."""

from __future__ import annotations

from typing import Any

import pandas

from spscore._errors import InputError
from spscore._tables import Table, Wanted, is_plain_arrow, of_arrow


def _is_polars(value: object) -> bool:
    return type(value).__module__.split(".")[0] == "polars"


def is_table(value: object) -> bool:
    foreign = type(value).__module__.split(".")[0] != "pyspark" and not isinstance(
        value, pandas.DataFrame | pandas.Series
    )
    return foreign and hasattr(type(value), "__arrow_c_stream__")


def settled(value: Any) -> Any:
    """The value as a table that can be read more than once and knows its length. Anything else stays as it is."""
    if _is_polars(value):
        return value.collect() if hasattr(type(value), "collect") else value
    return _arrow_table(value) if is_table(value) else value


def _arrow_table(value: Any) -> Any:
    try:
        import pyarrow
    except ImportError as error:
        raise InputError(f"Reading a {type(value).__name__} needs pyarrow: pip install pyarrow.") from error
    try:
        return pyarrow.table(value.to_arrow() if _is_polars(value) else value)
    except (pyarrow.ArrowException, TypeError, ValueError) as error:
        raise InputError(f"This {type(value).__name__} cannot be read as a table: {error}") from error


def read(value: Any, wanted: Wanted) -> Table:
    table = _arrow_table(value)
    columns = {
        at: of_arrow(table.column(at))
        for at, field in enumerate(table.schema)
        if wanted.includes(field.name, is_plain_arrow(field.type))
    }
    return Table(table.column_names, columns, table.num_rows, ordered=True)


def like(value: Any, frame: pandas.DataFrame) -> Any:
    """The pandas frame as polars if `value` is a polars frame, and otherwise as Arrow."""
    import pyarrow

    table = pyarrow.Table.from_pandas(frame, preserve_index=False)
    return type(value)(table) if _is_polars(value) else table
