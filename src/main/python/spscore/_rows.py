"""A result's values for each row, as the kind of frame that the caller gave."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy
import pandas

from spscore import _arrow, _index, _row_blocks
from spscore._scratch import Message


@dataclass(frozen=True)
class Rows:
    """The rows that were used, in a pandas or a PySpark frame, and what lines them up with the data.

    The frame's first columns are labels, which say which of several results a row belongs to.
    """

    frame: Any
    positions: Any = None
    data: Any = None

    def only(self, labels: list[str]) -> Rows:
        """The rows of the one result that has these labels."""
        frame, positions = self.frame, self.positions
        for name, label in zip(list(frame.columns), labels, strict=False):
            if isinstance(frame, pandas.DataFrame):
                chosen = (frame[name] == label).to_numpy()
                frame = frame[chosen].drop(columns=name).reset_index(drop=True)
                positions = None if positions is None else positions[chosen]
            else:
                frame = frame.where(frame[_quoted(name)] == label).drop(name)
        return replace(self, frame=frame, positions=positions)

    def lines_up(self) -> bool:
        return self.positions is not None

    def for_caller(self, outcomes: list[str] | None = None) -> Any:
        """The rows as the caller's kind of frame.

        With `outcomes`, the first label is the outcome, and each outcome gets columns of its own.
        """
        if not self.lines_up():
            return self.frame
        if outcomes is None:
            lined_up = self._lined_up()
        elif isinstance(self.data, pandas.DataFrame):
            return pandas.concat({outcome: self.only([outcome])._lined_up() for outcome in outcomes}, axis="columns")
        else:
            lined_up = pandas.concat(
                [self.only([outcome])._lined_up().add_prefix(f"{outcome}.") for outcome in outcomes], axis="columns"
            )
        return lined_up if isinstance(self.data, pandas.DataFrame) else _arrow.like(self.data, lined_up)

    def _lined_up(self) -> pandas.DataFrame:
        frame: pandas.DataFrame = self.frame.drop(columns=["row", _index.INDEX], errors="ignore")
        frame = frame.astype({name: "Int64" for name in frame.columns if frame[name].dtype.kind == "i"})
        frame = frame.set_axis(self.positions).reindex(range(len(self.data)))
        if not isinstance(self.data, pandas.DataFrame):
            return frame
        keys = [name for name in frame.columns if frame[name].dtype.kind != "f" and name in self.data.columns]
        # The caller's own ids have the caller's type, and name the dropped rows too.
        return frame.assign(**{name: self.data[name].array for name in keys}).set_axis(self.data.index)


def _quoted(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def _schema(told: Message) -> str:
    kinds = ["long" if whole else "string" for whole in told["whole_keys"]]
    kinds += ["double"] * (len(told["columns"]) - len(kinds))
    return ", ".join(f"{_quoted(name)} {kind}" for name, kind in zip(told["columns"], kinds, strict=True))


def on_driver(told: Message, data: Any) -> Rows:
    """Reads the rows from the JVM's files. They line up with data that are a pandas, polars or Arrow table."""
    blocks = list(_row_blocks.read(Path(told["blocks"]).read_bytes(), told["whole_keys"]))
    columns = (numpy.concatenate(parts) for parts in zip(*blocks, strict=True))
    frame = pandas.DataFrame(dict(zip(told["columns"], columns, strict=True)))
    if isinstance(data, pandas.DataFrame) or _arrow.is_table(data):
        return Rows(frame, numpy.fromfile(told["positions"], "<i4"), data)
    return Rows(frame)


def to_spark(spark: Any, rows: Rows, told: Message) -> Rows:
    return Rows(spark.createDataFrame(rows.frame, _schema(told)))


def on_server(bundles: Any, told: Message) -> Rows:
    """The rows of a query on Spark Connect, which gives them as bundles of blocks."""
    from pyspark import cloudpickle

    # The executors need not have spscore.
    cloudpickle.register_pickle_by_value(_row_blocks)
    unpack = partial(_row_blocks.unpack, told["columns"], told["whole_keys"])
    return Rows(bundles.mapInArrow(lambda batches: unpack(batches), _schema(told)))
