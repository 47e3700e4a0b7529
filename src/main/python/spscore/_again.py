"""Runs a call again for what it did not keep: its rows, or the model to predict from."""

from __future__ import annotations

import json
import math
import tempfile
import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any

import pandas

from spscore import _call, _index
from spscore._errors import InputError
from spscore._rows import Rows

_NOT_REPEATED = {"out", "format", "report", "save", "rows", "bootstrap", "bootstrap_tests", "scheme", "correlogram"}
_READING = {"id", "missing", "encoding", "decimal", "spark", "master", "partitions", "distribute", "scratch", "route"}
_FROM_POINTS = {"coords", "metric", "knn", "distance_band", "decay", "geometry"}
_LISTED = {"weights", "match", "symmetrize", "link_columns", "weight_values", "weights_format", "weights_sheet"}


def _estimates(message: dict[str, Any]) -> list[float]:
    fields = json.loads(message["json"])
    parts = (part.get("regression", part) for part in fields.get("results", [fields]))
    return [each["estimate"] or 0.0 for part in parts for each in part.get("coefficients", {}).values()]


class Again:
    """Keeps a call's arguments to run it again.

    The results must come out as they did, since the caller may have changed the data.
    """

    def __init__(self, command: str, options: dict[str, Any], known: Collection[str], first: _call.Answer) -> None:
        self._command, self._known, self._expected = command, known, _estimates(first.message)
        self._options = {
            # A shallow copy costs nothing, and keeps the columns that the caller then replaces.
            name: value.copy(deep=False) if isinstance(value, pandas.DataFrame) else value
            for name, value in options.items()
            if value is not None and name not in _NOT_REPEATED
        }
        self._options["spark"] = first.spark or False
        self._model: str | None = None

    def _run(self, **more: Any) -> _call.Answer:
        answer = _call.run(self._command, self._options | more, self._known)
        found = _estimates(answer.message)
        pairs = zip(found, self._expected, strict=False)
        if len(found) != len(self._expected) or not all(
            math.isclose(*pair, rel_tol=1e-6, abs_tol=1e-12) for pair in pairs
        ):
            raise InputError(f"The data have changed since this result was made. Call {self._command}() again.")
        return answer

    def rows(self) -> Rows:
        answer = self._run(rows=True)
        warn_of_news(answer, json.loads(answer.message["json"])["notes"], ("Warning: the rows", "Warning: without"))
        assert answer.rows is not None
        return answer.rows

    def model(self) -> str:
        """The JSON that save= writes."""
        if self._model is None:
            with tempfile.TemporaryDirectory(prefix="spscore-") as folder, warnings.catch_warnings():
                warnings.filterwarnings("ignore", ".*The result was returned all the same")
                answer = self._run(save=Path(folder, "model.json"))
                if answer.message["unwritten"]:
                    raise InputError(answer.message["unwritten"])
                self._model = Path(folder, "model.json").read_text()
        return self._model

    def predict(self, data: Any, changes: dict[str, Any]) -> Any:
        if self._command != "fit":
            raise InputError("Only a fit predicts. For least squares, call fit() with the model ols.")
        saved = json.loads(self.model())
        names = set(_READING)
        if not saved["groups"] and (saved["lag"] or any(each["of_neighbours"] for each in saved["regressors"])):
            from_points = {"knn", "distance_band"} & set(self._options)
            names |= _FROM_POINTS | {"symmetrize"} if from_points else _LISTED
            names |= {"contiguity", "snap", "geometry"} if "contiguity" in self._options else set()
        options = {name: value for name, value in self._options.items() if name in names} | changes
        data = self._options["data"] if data is None else data
        if saved.get("id") == _index.INDEX and isinstance(data, pandas.DataFrame) and "weights" not in options:
            data = _index.with_index_column(data)
        if _call.is_spark_frame(data):
            options["spark"] = data.sparkSession
        return predict_from(self.model(), {"data": data, **options}, self._known)


def warn_of_news(answer: _call.Answer, notes: list[str], starts: tuple[str, ...]) -> None:
    """Warns of the notes that begin with one of `starts`, which would be lost as only a frame is returned."""
    for note in notes:
        if note.startswith(starts):
            warnings.warn(answer.wording.text(note.removeprefix("Warning: ")), RuntimeWarning, stacklevel=5)


def predict_from(model: str, options: dict[str, Any], known: Collection[str]) -> Any:
    """Predicts from the JSON of a saved model."""
    with tempfile.TemporaryDirectory(prefix="spscore-") as folder:
        Path(folder, "model.json").write_text(model)
        return predict({**options, "fit": Path(folder, "model.json")}, known)


def predict(options: dict[str, Any], known: Collection[str]) -> Any:
    """Runs predict, and returns the predictions' frame; None if they were written to rows= instead."""
    answer = _call.run("predict", {**options, "rows": options.get("rows") or True}, known)
    warn_of_news(answer, json.loads(answer.message["json"])["notes"], ("Warning", "Dropped"))
    return None if answer.rows is None else answer.rows.for_caller()
