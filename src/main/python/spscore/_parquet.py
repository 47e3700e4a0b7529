"""Reads Parquet where there is no Spark to do it."""

from __future__ import annotations

import json
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

import pandas

from spscore._errors import InputError
from spscore._tables import Table, Wanted, is_plain_arrow, of_arrow


@contextmanager
def _opened(path: str) -> Iterator[Any]:
    try:
        import pyarrow.dataset
    except ImportError as error:
        raise InputError(f"{path} is Parquet, and reading that needs pyarrow: pip install pyarrow.") from error
    try:
        yield pyarrow.dataset.dataset(path, format="parquet", partitioning="hive")
    except (pyarrow.ArrowException, OSError) as error:
        raise InputError(f"Cannot read {path}: {error}") from error


def geo_metadata(path: str) -> str:
    """What the file says about its shapes, which the JVM interprets."""
    with _opened(path) as files:
        return str((files.schema.metadata or {}).get(b"geo", b"").decode())


def read(path: str, wanted: Wanted, renames: dict[str, str], nested: Collection[str]) -> Table:
    """Reads a Parquet table. Its rows count as unordered, as under Spark, so that both give the same numbers."""
    with _opened(path) as files:
        fields = list(files.schema)
        names = [renames.get(field.name, field.name) for field in fields]
        positions = [at for at, field in enumerate(fields) if wanted.includes(names[at], is_plain_arrow(field.type))]
        table = files.to_table(columns=[fields[at].name for at in positions])
    columns = {
        at: _as_json(column) if fields[at].name in nested else of_arrow(column)
        for at, column in zip(positions, table.columns, strict=True)
    }
    return Table(names, columns, table.num_rows, ordered=False)


def _as_json(column: Any) -> pandas.Series[Any]:
    return pandas.Series([None if shape is None else json.dumps(shape) for shape in column.to_pylist()], dtype=object)
