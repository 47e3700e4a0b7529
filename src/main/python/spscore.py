"""spscore from PySpark. The work is done by spscore.jar, which the cluster must have.

Options are the command line's flags, with underscores for hyphens:

    result = spscore.diagnose(frame, "y ~ a + b", id="county", weights=edges, bootstrap=999)
    result.to_df().show()
"""

from __future__ import annotations

import json
from typing import Any, Sequence, Union

from pyspark.sql import DataFrame, SparkSession

Option = Union[str, int, float, bool, Sequence[Union[str, int, float]], DataFrame, None]


class InputError(ValueError):
    """The input cannot be used. The message names the cause."""


class Result:
    """What a call returned, in any of its renderings."""

    def __init__(self, java: Any, spark: SparkSession) -> None:
        self._java = java
        self._spark = spark

    def to_df(self) -> DataFrame:
        return DataFrame(self._java.toDF(), self._spark)

    def to_dict(self) -> dict[str, Any]:
        fields: dict[str, Any] = json.loads(self._java.toJson())
        return fields

    def to_html(self) -> str:
        return str(self._java.toHtml())

    def __repr__(self) -> str:
        return str(self._java.toText())


def diagnose(data: DataFrame, formula: str, **options: Option) -> Result:
    """Tests a regression for spatial dependence. `weights` is a path or a DataFrame."""
    return _run("diagnose", data, {"formula": formula, **options})


def fit(data: DataFrame, formula: str, model: str, **options: Option) -> Result:
    """Fits a spatial model by maximum likelihood."""
    return _run("fit", data, {"formula": formula, "model": model, **options})


def simulate(data: DataFrame | None = None, **options: Option) -> Result:
    """Runs a Monte Carlo study. A list of values makes an axis of the grid."""
    return _run("simulate", data, options)


def _run(command: str, data: DataFrame | None, options: dict[str, Option]) -> Result:
    spark = SparkSession.builder.getOrCreate() if data is None else data.sparkSession
    if ".connect." in type(spark).__module__:
        raise InputError(
            "A Python Spark Connect session has no JVM to call. "
            "Use classic or dedicated compute, or call spscore from Scala."
        )
    edges = options.get("weights")
    frame_of_edges = edges._jdf if isinstance(edges, DataFrame) else None
    flags = {
        name: list(value) if isinstance(value, (tuple, range)) else value
        for name, value in options.items()
        if not (name == "weights" and frame_of_edges is not None)
    }
    for name, value in flags.items():
        if isinstance(value, DataFrame):
            raise InputError(f"{name} cannot be a DataFrame. Save it, and give its path or table:NAME.")
    try:
        java = spark._jvm.dev.spscore.cli.Gateway.run(
            spark._jsparkSession, command, None if data is None else data._jdf, frame_of_edges, flags
        )
    except Exception as error:
        cause = getattr(error, "java_exception", None)
        if cause is not None and cause.getClass().getName() == "dev.spscore.InputException":
            raise InputError(cause.getMessage()) from None
        raise
    return Result(java, spark)
