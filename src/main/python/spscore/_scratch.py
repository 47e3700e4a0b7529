"""Files through which arrays reach the JVM."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy

Message = dict[str, Any]


class Scratch:
    def __init__(self, folder: str) -> None:
        self.folder = Path(folder)
        self._numbers = itertools.count()

    def new(self) -> Path:
        return self.folder / str(next(self._numbers))

    def _array(self, values: Any, kind: str) -> str:
        path = self.new()
        numpy.ascontiguousarray(values, dtype=kind).tofile(path)
        return str(path)

    def doubles(self, values: Any) -> str:
        return self._array(values, "<f8")

    def ints(self, values: Any) -> str:
        return self._array(values, "<i4")

    def blobs(self, blobs: Iterable[bytes]) -> Message:
        path = self.new()
        with path.open("wb") as file:
            lengths = [file.write(blob) for blob in blobs]
        return {"bytes": str(path), "lengths": self.ints(lengths)}
