from __future__ import annotations

import html
import json
from typing import TYPE_CHECKING, Any

from spscore._errors import InputError

if TYPE_CHECKING:
    import pandas
    import pyspark.sql

    from spscore._wording import Wording

_PANDAS_TYPES = {"text": "object", "whole": "Int64", "number": "float64", "flag": "boolean"}
_SPARK_TYPES = {"text": "string", "whole": "long", "number": "double", "flag": "boolean"}


class Result:
    """What a call returned. It prints as a report, and shows as a page in a notebook."""

    def __init__(self, message: dict[str, Any], wording: Wording, spark: Any, call: Any) -> None:
        self._message = message
        self._wording = wording
        self._spark = spark
        self._call = call

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_spark": None, "_call": None}

    @property
    def notes(self) -> list[str]:
        """What was assumed, dropped or approximated on the way. Read them."""
        return list(self._part("notes"))

    @property
    def conclusion(self) -> dict[str, Any]:
        """A diagnosis's `verdict`, `model` and `channels`, with its `text`, `warnings` and rival `models`."""
        return dict(self._part("conclusion"))

    @property
    def tests(self) -> pandas.DataFrame:
        """A diagnosis's tests, by name."""
        self._part("conclusion")
        rows = self.to_pandas().query("test != 'correlogram'")
        return rows.drop(columns="format_version").dropna(axis="columns", how="all").set_index("test")

    @property
    def coefficients(self) -> pandas.DataFrame:
        """Those of a fit and its spatial parameters, or those of a diagnosis's least squares, by name."""
        import pandas

        fields = self.to_dict()
        found = fields["regression"]["coefficients"] if "regression" in fields else self._part("coefficients")
        rows = [*found.items(), *fields.get("parameters", {}).items()]
        return pandas.DataFrame([row for _, row in rows], index=[name for name, _ in rows])

    @property
    def impacts(self) -> pandas.DataFrame:
        """A fit's direct, indirect and total impacts, by regressor and kind. Empty without a lag of y or X."""
        import pandas

        rows = [
            {"name": name, "impact": kind, **estimate}
            for name, kinds in self._part("impacts").items()
            for kind, estimate in kinds.items()
        ]
        columns = ["name", "impact", "estimate", "std_error", "p_value", "conf_low", "conf_high"]
        return pandas.DataFrame(rows, columns=columns).set_index(["name", "impact"])

    @property
    def correlogram(self) -> pandas.DataFrame:
        """A diagnosis's bands of distance, if they were asked for."""
        import pandas

        return pandas.DataFrame(self._part("correlogram"))

    def _part(self, name: str) -> Any:
        fields = self.to_dict()
        if name not in fields:
            raise AttributeError(f"This kind of result has no {name}. See to_pandas().")
        return fields[name]

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each test, estimate or simulated figure."""
        import pandas

        types = {name: _PANDAS_TYPES[kind] for name, kind in self._message["columns"].items()}
        return pandas.DataFrame(self._message["rows"], columns=list(types), dtype=object).astype(types)

    def to_df(self) -> pyspark.sql.DataFrame:
        """The rows of `to_pandas` in Spark: in the call's session, or else in the active one."""
        try:
            from pyspark.sql import DataFrame, SparkSession
        except ImportError as error:
            raise InputError("to_df() gives a Spark DataFrame, and needs pyspark. Use to_pandas().") from error
        spark = self._spark or SparkSession.builder.getOrCreate()
        if self._call is not None:
            return DataFrame(self._call.result().toDF(), spark)
        schema = ", ".join(f"`{name}` {_SPARK_TYPES[kind]}" for name, kind in self._message["columns"].items())
        return spark.createDataFrame([tuple(row) for row in self._message["rows"]], schema)

    def to_dict(self) -> dict[str, Any]:
        """Everything, with the fields of the command line's JSON."""
        return dict(self._wording.tree(json.loads(self._message["json"])))

    def to_html(self) -> str:
        """One page that needs no other file."""
        return self._wording.page(self._message["html"])

    def _repr_html_(self) -> str:
        # In a frame, so that the page's styles leave the notebook's alone.
        return f'<iframe srcdoc="{html.escape(self.to_html())}" style="width:100%;height:720px;border:0"></iframe>'

    def __repr__(self) -> str:
        return self._wording.text(self._message["text"])
