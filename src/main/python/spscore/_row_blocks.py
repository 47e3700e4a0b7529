"""Reads the blocks of rows that Java's RowBlock describes.

This module travels to the executors with a query, so it imports nothing of spscore's.
"""

from __future__ import annotations

import struct
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy

# A bundle has an address of four bytes, and each of its blocks comes after a length of four more.
_PREFIX = 4


def read(content: bytes, whole_keys: Sequence[bool], bundled: bool = False) -> Iterator[list[Any]]:
    """Each block's columns, as arrays."""
    at = _PREFIX * bundled
    while at < len(content):
        at += _PREFIX * bundled
        size, _, values = struct.unpack_from("<3i", content, at)
        at += 12
        columns: list[Any] = []
        for whole in whole_keys:
            (length,) = struct.unpack_from("<i", content, at)
            at += 4
            if length < 0:
                numbers = numpy.frombuffer(content, "<i8", size, at)
                columns.append(numbers if whole else numbers.astype(str).astype(object))
            else:
                columns.append(numpy.array(content[at : at + length].decode().split("\0"), dtype=object))
            at += 8 * size if length < 0 else length
        columns += list(numpy.frombuffer(content, "<f8", size * values, at).reshape(values, size))
        at += 8 * size * values
        yield columns


def unpack(names: Sequence[str], whole_keys: Sequence[bool], batches: Iterable[Any]) -> Iterator[Any]:
    """The function for mapInArrow: turns bundles of blocks into record batches."""
    import pyarrow

    for bundle in (bundle for batch in batches for bundle in batch.column(0)):
        for columns in read(bundle.as_py(), whole_keys, bundled=True):
            yield pyarrow.RecordBatch.from_arrays([pyarrow.array(each, from_pandas=True) for each in columns], names)
