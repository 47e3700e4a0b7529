"""Packs weights that are a matrix: libpysal's W or Graph, SciPy's, NumPy's, or a square frame."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy
import pandas

from spscore._errors import InputError
from spscore._scratch import Message, Scratch


@dataclass(frozen=True)
class Matrix:
    """A sparse matrix (anything with `tocoo`) or a dense array, and its units' ids if it has any."""

    values: Any
    ids: pandas.Index[Any] | None = None

    def only_counts(self) -> bool:
        return self.ids is not None and self.ids.tolist() == list(range(len(self.ids)))

    def packed(self, scratch: Scratch) -> Message:
        if hasattr(self.values, "tocoo"):
            links = self.values.tocoo(copy=True)
            links.sum_duplicates()
            rows, columns, values = links.row, links.col, links.data
        else:
            rows, columns = self.values.nonzero()
            values = self.values[rows, columns]
        arrays = {"from": scratch.ints(rows), "to": scratch.ints(columns), "values": scratch.doubles(values)}
        ids = {} if self.ids is None else {"ids": [str(unit) for unit in self.ids.tolist()]}
        height, width = map(int, self.values.shape)
        return {"rows": height, "columns": width, "counted": self.only_counts(), **arrays, **ids}


def of(weights: Any) -> Matrix | None:
    """The weights as a Matrix, or None if they are not a matrix."""
    if isinstance(weights, pandas.DataFrame):
        rows, columns = weights.index.astype(str), weights.columns.astype(str)
        if not (rows.is_unique and sorted(rows) == sorted(columns) if len(rows) == len(columns) else False):
            return None
        return Matrix(_dense(weights.iloc[:, columns.get_indexer(rows)]), weights.index)
    for ids in "id_order", "unique_ids":
        if hasattr(weights, ids) and hasattr(weights, "sparse"):
            units = getattr(weights, ids)
            return Matrix(weights.sparse, None if units is None else pandas.Index(units))
    if hasattr(weights, "tocoo"):
        return Matrix(weights)
    return Matrix(_dense(weights)) if isinstance(weights, (numpy.ndarray, list)) else None


def _dense(weights: Any) -> Any:
    try:
        values = numpy.asarray(weights, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError("A matrix of weights must hold numbers, in rows of equal length.") from error
    if values.ndim != 2:
        raise InputError(f"A matrix of weights needs two dimensions, and this has {values.ndim}.")
    return values
