"""Turns a function's arguments into a command, and runs it where its data and the session say."""

from __future__ import annotations

import difflib
import importlib.util
import os
import re
import sys
import tempfile
import warnings
from collections.abc import Collection, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy
import pandas

from spscore import _arrow, _classic, _connect, _frames, _index, _matrices, _process, _rows, _tables
from spscore._errors import InputError
from spscore._holdings import Holdings
from spscore._scratch import Message, Scratch
from spscore._wording import Wording

_INPUTS = {"data": "the data", "weights": "the weights", "error_weights": "the error weights"}
_JOINED = {"coords", "groups", "link_columns"}
_MOST_SHAPES_DRAWN = 10_000


@dataclass(frozen=True)
class Answer:
    """The JVM's last message, and what a Result needs beside it: the wording, session, Java call and rows."""

    message: Message
    wording: Wording
    spark: Any
    call: Any
    rows: _rows.Rows | None


def run(
    command: str,
    given: dict[str, Any],
    known: Collection[str],
    paths: Sequence[str] = (),
    source: dict[str, str] | None = None,
) -> Answer:
    """Runs a command. `source` has the arguments as Python source, from which a diagnosis writes its next step."""
    options = {name.replace("-", "_"): _plain(value) for name, value in given.items() if value is not None}
    for name in sorted(set(options).difference(known)):
        close = difflib.get_close_matches(name, known, 1)
        raise InputError(f"{command}() has no argument {name}=." + "".join(f" Did you mean {c}=?" for c in close))
    options.update({name: _arrow.settled(options[name]) for name in _INPUTS if name in options})
    spark = _session(options)
    remote = spark is not None and _connect.is_connect(spark)
    route = options.pop("route", None)
    if route not in (None, "java-function", "worker"):
        raise InputError(f'route= must be "java-function" or "worker", and is {route!r}.')
    if route is not None and not remote:
        raise InputError("route= is for Spark Connect, and this call has no such session. Leave it out.")
    wording, data = Wording(known), options.get("data")
    target = options.get("rows", False)
    # The JVM has no session of its own on Spark Connect, so there Python writes a table or Parquet.
    written_here = remote and isinstance(target, str) and re.match(r"table:|.*\.parquet/?$", target) is not None
    takes_rows = written_here or not isinstance(target, str) and bool(target)
    if takes_rows:
        del options["rows"]
    if written_here:
        _connect.require_new(spark, target)
    rows = None
    with (
        tempfile.TemporaryDirectory(prefix="spscore-") as folder,
        closing(Holdings(Scratch(folder), spark if remote else None, route)) as holdings,
    ):
        _use_shapes(options)
        if command in ("diagnose", "fit"):
            _map_shapes(options)
        _hold_matrices(options, holdings)
        if remote:
            _fetch_from_server(spark, options, holdings.scratch)
        in_jvm = spark is not None and not remote
        frames = {name: options.pop(name) for name in ("data", "weights") if in_jvm and _is_own(name, options)}
        _hold_tables(options, holdings)
        request = holdings.request([command, *_flags(options), *(["--", *paths] if paths else [])])
        request |= {"rows": takes_rows, "frame": "data" in frames, "source": source or {}}
        if in_jvm:
            last, call = _classic.run(spark, frames.get("data"), frames.get("weights"), request, holdings)
        else:
            last, call = _process.run(request, holdings), None
        if "row_frame" in last:
            rows = _taken(last["row_frame"], data, spark, call, holdings, written_here)
            if written_here:
                _connect.write(rows.frame, target)
                rows = None
            elif holdings.server is not None:
                holdings.server.keep_rows()
    if "error" in last:
        raise InputError(wording.text(last["error"]))
    if last["unwritten"]:
        warnings.warn(f"{last['unwritten']} The result was returned all the same.", RuntimeWarning, stacklevel=4)
    return Answer(last, wording, spark, call, rows)


def _taken(told: Message, data: Any, spark: Any, call: Any, holdings: Holdings, for_spark: bool) -> _rows.Rows:
    """Fetches a result's rows.

    A Spark frame gets a Spark frame back, wherever the work was done. So do rows that stayed on shards.
    """
    if "blocks" in told:
        rows = _rows.on_driver(told, data)
        return _rows.to_spark(spark, rows, told) if for_spark or is_spark_frame(data) else rows
    if holdings.server is not None:
        return _rows.on_server(holdings.server.rows, told)
    from pyspark.sql import DataFrame

    return _rows.Rows(DataFrame(call.result().rowFrame().toDF(), spark))


def _plain(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    is_number = isinstance(value, numpy.generic) or (isinstance(value, numpy.ndarray) and value.ndim == 0)
    return value.item() if is_number else value


def is_spark_frame(value: object) -> bool:
    return any(
        kind.__name__ == "DataFrame" and kind.__module__.startswith("pyspark.sql") for kind in type(value).__mro__
    )


def _is_table(value: object) -> bool:
    return is_spark_frame(value) or _arrow.is_table(value)


def _is_own(name: str, options: dict[str, Any]) -> bool:
    """Whether the session's JVM takes the frame in the named option as it is."""
    return is_spark_frame(options.get(name)) and (name == "data" or "contiguity" not in options)


def _is_remote(value: object) -> bool:
    return isinstance(value, str) and re.match(r"table:|[a-zA-Z][\w+.-]+:/", value) is not None


def _session(options: dict[str, Any]) -> Any:
    """The Spark session: the one named, or a frame's, or the active one. One is started only if the call needs it."""
    if "spark" in options:
        return options.pop("spark") or None
    for value in options.values():
        if is_spark_frame(value):
            return value.sparkSession
    asked = "master" in options or options.get("distribute") == "always"
    needed = asked or "PYSPARK_GATEWAY_PORT" in os.environ or any(map(_is_remote, options.values()))
    if "pyspark" not in sys.modules and not needed:
        return None
    if importlib.util.find_spec("pyspark") is None:
        raise InputError("A master, shards, a catalog table or a path with a scheme need Spark: pip install pyspark.")
    from pyspark.sql import SparkSession

    active = SparkSession.getActiveSession() or SparkSession._instantiatedSession
    if active is not None or not needed:
        return active
    builder = SparkSession.builder
    return (builder.master(options["master"]) if "master" in options else builder).getOrCreate()


def _use_shapes(options: dict[str, Any]) -> None:
    """Fills in options from a GeoDataFrame, which knows its column of shapes and, by its CRS, the metric."""
    frame = options.get("weights" if "contiguity" in options and "weights" in options else "data")
    measures = {"knn", "distance_band", "correlogram"} & set(options) or "conley" in str(options.get("vcov")).lower()
    by_distance = bool(measures) and "coords" not in options
    if getattr(type(frame), "active_geometry_name", None) is None or not (by_distance or "contiguity" in options):
        return
    name = options.setdefault("geometry", getattr(frame, "active_geometry_name", None) or "geometry")
    system = getattr(frame[name], "crs", None) if frame is not None and name in frame else None
    if by_distance and system is not None:
        options.setdefault("metric", "great-circle" if system.is_geographic else "planar")


def _map_shapes(options: dict[str, Any]) -> None:
    """Uses a GeoDataFrame's shapes for the report's map, where the weights come from elsewhere."""
    frame: Any = options.get("data")
    name = frame.active_geometry_name if hasattr(type(frame), "active_geometry_name") else None
    others = {"geometry", "coords", "contiguity", "metric"} & set(options)
    if name is None or name not in frame or frame[name].dtype.name != "geometry":
        return
    if others or options.get("distribute") == "always" or not {"weights", "groups"} & set(options):
        return
    if len(frame) <= _MOST_SHAPES_DRAWN:
        options["geometry"] = name
        return
    # The map will be binned, and centres are far cheaper to send than shapes.
    west, south, east, north = frame[name].bounds.to_numpy().T
    degrees = frame.crs is not None and frame.crs.is_geographic
    across = numpy.where(degrees & (east - west > 180), east, (west + east) / 2)
    centres = {"(map x)": across, "(map y)": (south + north) / 2}
    options.update(data=frame.assign(**centres), coords=list(centres), metric="great-circle" if degrees else "planar")


def _hold_matrices(options: dict[str, Any], holdings: Holdings) -> None:
    data = options.get("data")
    pairing = _index.Pairing(data, options, holdings.notes) if isinstance(data, pandas.DataFrame) else None
    for name in "weights", "error_weights":
        links = _index.links_of(options.get(name))
        if links is not None and pairing is not None:
            options[name] = pairing.links(links)
        elif not _is_table(options.get(name)) and (matrix := _matrices.of(options.get(name))) is not None:
            holdings.matrices[_INPUTS[name]] = matrix if pairing is None else pairing.matrix(matrix)
            options[name] = _INPUTS[name]
    if options.get("match") == "index":
        raise InputError('match="index" is for a pandas frame with libpysal\'s weights.')


def _fetch_from_server(spark: Any, options: dict[str, Any], scratch: Scratch) -> None:
    for name, value in options.items():
        if name in _INPUTS and _is_remote(value) and value.startswith("table:"):
            options[name] = spark.table(value.removeprefix("table:"))
        elif name in (*_INPUTS, "study", "fit") and _is_remote(value):
            options[name] = _connect.download(spark, value, scratch)
        elif name in ("out", "report", "write", "checkpoint", "rows", "save") and _is_remote(value):
            raise InputError(f"Under Spark Connect, {name}= must be a path on this client, and {value} is not.")


def _hold_tables(options: dict[str, Any], holdings: Holdings) -> None:
    for name, title in _INPUTS.items():
        value = options.get(name, "")
        if isinstance(value, str):
            continue
        if is_spark_frame(value):
            holdings.frames[title] = value if name == "data" else _frames.edges(value, options.get("id"))
        elif isinstance(value, (pandas.DataFrame, pandas.Series)):
            holdings.tables[title] = partial(_tables.of_frame, pandas.DataFrame(value))
        elif _arrow.is_table(value):
            holdings.tables[title] = partial(_arrow.read, value)
        else:
            kinds = "a pandas, polars, Arrow or PySpark table" + (
                "" if name == "data" else ", a matrix, libpysal's W or Graph,"
            )
            raise InputError(f"{name}= must be {kinds} or a path, and is {type(value).__name__}.")
        options[name] = title


def _word(name: str, value: Any) -> str:
    plain = _plain(value)
    if isinstance(plain, bool):
        return str(plain).lower()
    if not isinstance(plain, (str, int, float)):
        raise InputError(f"{name}= takes text or numbers, and was given {type(plain).__name__}.")
    return str(int(plain) if isinstance(plain, float) and plain.is_integer() and abs(plain) < 2**53 else plain)


def _flags(options: dict[str, Any]) -> list[str]:
    flags = []
    for name, value in options.items():
        if isinstance(value, (list, tuple, range, numpy.ndarray, pandas.Index, pandas.Series)):
            words = [_word(name, each) for each in value]
        else:
            words = [] if value is False else [_word(name, value)]
        flag = "--" + name.replace("_", "-")
        flags += [f"{flag}={word}" for word in ([",".join(words)] if name in _JOINED and words else words)]
    return flags
