"""Reads Parquet where there is no Spark to do it."""

from __future__ import annotations

import json
from typing import Any

from spscore._errors import InputError
from spscore._tables import Table, Wanted, of_arrow


def read(path: str, wanted: Wanted) -> Table:
    """Its rows count as unordered, as they do under Spark, so that both give the same numbers."""
    try:
        import pyarrow
        import pyarrow.dataset
    except ImportError as error:
        raise InputError(f"{path} is Parquet, and reading that needs pyarrow: pip install pyarrow.") from error

    def is_plain(kind: Any) -> bool:
        return not (pyarrow.types.is_nested(kind) or "binary" in str(kind) or "extension" in str(kind))

    try:
        files = pyarrow.dataset.dataset(path, format="parquet", partitioning="hive")
        fields = list(files.schema)
        positions = [at for at, field in enumerate(fields) if wanted.includes(field.name, is_plain(field.type))]
        table = files.to_table(columns=[fields[at].name for at in positions])
    except (pyarrow.ArrowException, OSError) as error:
        raise InputError(f"Cannot read {path}: {error}") from error
    shapes = json.loads((files.schema.metadata or {}).get(b"geo", "{}")).get("columns", {})
    # GeoParquet without a system is in degrees; with a null one, it is unknown.
    degrees = [n for n, about in shapes.items() if "crs" not in about or "Geographic" in _kind(about["crs"])]
    columns = dict(zip(positions, map(of_arrow, table.columns), strict=True))
    return Table([field.name for field in fields], columns, table.num_rows, ordered=False, in_degrees=degrees)


def _kind(system: object) -> str:
    return str(system.get("type")) if isinstance(system, dict) else ""
