"""Packs a DataFrame's rows into the blocks that Java's ColumnBlocks describes.

This module travels to the executors with the query, so it imports nothing of spscore's.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy

SCHEMA = "value binary"


def _block(arrays: Iterable[Any]) -> bytes:
    views = [memoryview(array) for array in arrays]
    return b"".join(part for view in views for part in (view.nbytes.to_bytes(4, "little"), view))


def _array(values: Any, kind: str) -> Any:
    return numpy.ascontiguousarray(values, dtype=kind)


def _of_arrow(column: Any, kind: str) -> tuple[Any, Any]:
    import pyarrow
    from pyarrow import compute

    if kind in ("number", "float"):
        return b"", _array(column.cast(pyarrow.float64()).fill_null(numpy.nan), "<f8")
    if kind == "whole":
        return _array(column.is_valid(), "u1"), _array(column.fill_null(0), "<i8")
    if kind == "vector":
        lengths = compute.list_value_length(column).fill_null(0)
        return _array(lengths, "<i4"), _of_arrow(compute.list_flatten(column), "number")[1]
    texts = column.cast(pyarrow.large_string()).fill_null("").combine_chunks()
    _, offsets, data = texts.buffers()
    ends = numpy.frombuffer(offsets, numpy.int64)[texts.offset :][: len(texts) + 1]
    return _array(numpy.diff(ends), "<i4"), data[ends[0] : ends[-1]]


def of_batches(batches: Iterable[Any], kinds: Sequence[str], size: int) -> Iterator[bytes]:
    """Packs Arrow's record batches into blocks of about `size` bytes."""
    import pyarrow

    def block() -> bytes:
        columns = zip(pyarrow.Table.from_batches(waiting).columns, kinds, strict=True)
        return _block(array for column, kind in columns for array in _of_arrow(column, kind))

    waiting: list[Any] = []
    filled = 0
    for batch in batches:
        step = max(1, batch.num_rows * size // (4 * batch.nbytes + 1))
        for start in range(0, batch.num_rows, step):
            waiting.append(batch.slice(start, step))
            if (filled := filled + waiting[-1].nbytes) >= size:
                yield block()
                waiting, filled = [], 0
    if waiting:
        yield block()


def _of_list(column: Sequence[Any], kind: str) -> tuple[Any, Any]:
    if kind in ("number", "float"):
        return b"", _array(column, "<f8")
    if kind == "whole":
        return _array([each is not None for each in column], "u1"), _array([each or 0 for each in column], "<i8")
    if kind == "vector":
        rows = [each or [] for each in column]
        return _array([len(row) for row in rows], "<i4"), _array([entry for row in rows for entry in row], "<f8")
    texts = [(each or "").encode() for each in column]
    return _array([len(text) for text in texts], "<i4"), b"".join(texts)


def of_rows(rows: Sequence[Sequence[Any]], kinds: Sequence[str]) -> bytes:
    """Packs collected rows into one block, for a session that has no Arrow."""
    return _block(array for at, kind in enumerate(kinds) for array in _of_list([row[at] for row in rows], kind))


def as_batch(blocks: Sequence[bytes]) -> Any:
    import pyarrow

    return pyarrow.RecordBatch.from_arrays([pyarrow.array(blocks, pyarrow.binary())], ["value"])


def pack(kinds: Sequence[str], size: int, batches: Iterable[Any]) -> Iterator[Any]:
    """The function for mapInArrow: packs record batches into blocks, one to a row."""
    return (as_batch([block]) for block in of_batches(batches, kinds, size))
