from __future__ import annotations

import html
import json
from typing import TYPE_CHECKING, Any

from spscore._errors import InputError
from spscore._tidy import Tidy

if TYPE_CHECKING:
    import pandas
    import pyspark.sql

    from spscore._again import Again
    from spscore._call import Answer
    from spscore._rows import Rows

_PANDAS_TYPES = {"text": "object", "whole": "Int64", "number": "float64", "flag": "boolean"}
_TEST_FIGURES = ["hypothesis", "statistic", "df", "p_value"]
_SPARK_TYPES = {"text": "string", "whole": "long", "number": "double", "flag": "boolean"}


class Result(Tidy):
    """What a call returned. It prints as a report, and shows as a page in a notebook."""

    # Defaults for a result that lacks these attributes, as one from a pickle does.
    _again: Again | None = None
    _rows: Rows | None = None
    _whole: Result | None = None

    def __init__(self, answer: Answer, again: Again | None = None) -> None:
        self._message = answer.message
        self._wording = answer.wording
        self._spark = answer.spark
        self._call = answer.call
        self._rows = answer.rows
        self._again = again

    def __getstate__(self) -> dict[str, Any]:
        return {"_message": self._message, "_wording": self._wording, "_spark": None, "_call": None}

    @property
    def each(self) -> dict[str, Result]:
        """With several outcomes or subsamples, the result of each, by labels such as "math" or "grade = 1"."""
        from spscore._call import Answer

        self._part("results")
        parts = {}
        for label, message in self._message["parts"].items():
            page = f"<pre>{html.escape(message['text'])}</pre>"
            parts[label] = Result(
                Answer({**message, "html": page, "label": label}, self._wording, self._spark, None, None)
            )
            parts[label]._whole = self
        return parts

    @property
    def rows(self) -> Any:
        """Each row's residual, its lag, the fitted value, the effects and any shock, as the kind of frame you gave.

        A pandas frame has your index, and its dropped rows are empty. Unless the call had rows=True, the first use
        runs it again.
        """
        outcomes = list(dict.fromkeys(part["outcome"] for part in self.to_dict().get("results", [])))
        return self._used_rows().for_caller(outcomes if len(outcomes) > 1 else None)

    def _used_rows(self) -> Rows:
        if self._whole is not None:
            parts = self._whole._part("results")
            done = [part for part in parts if "error" not in part]
            own = done[list(self._whole._message["parts"]).index(self._message["label"])]
            outcome = [own["outcome"]] if len({part["outcome"] for part in parts}) > 1 else []
            return self._whole._used_rows().only(outcome + ([own["subsample"]] if "subsample" in own else []))
        if self._rows is None:
            self._rows = self._repeatable("rows").rows()
        return self._rows

    def predict(self, data: Any = None, **changes: Any) -> Any:
        """The outcomes that the fit expects of `data`, or of its own data, as the kind of frame you gave.

        `prediction` is the outcome after all spillovers. With a lag, `trend` is the outcome before the outcomes feed
        back, and the data must hold the rows of the fit. With a shock, `prediction_with_shock` keeps each group's own
        shock. The first use fits the model again. Other arguments are those of `spscore.predict`.
        """
        return self._repeatable("predictions").predict(data, changes)

    def _repeatable(self, wanted: str) -> Again:
        if self._again is None:
            raise InputError(
                f"This result has no {wanted}. They come from the call of fit() or diagnose() itself, and neither"
                " from a pickle nor, for predictions, from one of several regressions. To predict later, give save=."
            )
        return self._again

    @property
    def notes(self) -> list[str]:
        """What was assumed, dropped or approximated on the way. Read them."""
        return list(self._part("notes"))

    @property
    def conclusion(self) -> dict[str, Any]:
        """A diagnosis's `summary`, `channels`, `cautions`, `warnings` and `next_step`, and what they rest on."""
        return dict(self._part("conclusion"))

    @property
    def tests(self) -> pandas.DataFrame:
        """A diagnosis's or a fit's tests, indexed by name; with several regressions, by outcome and subsample too."""
        import pandas

        if "wald" in self.to_dict():
            return pandas.DataFrame(self._part("tests"), columns=["test", *_TEST_FIGURES]).set_index("test")
        table = self.to_pandas()
        if "results" not in self.to_dict() or "distribution" not in table:
            self._part("conclusion")
        rows = table.query("test != 'correlogram'").drop(columns="format_version").dropna(axis="columns", how="all")
        return rows.set_index([name for name in ("outcome", "subsample", "test") if name in rows])

    @property
    def wald(self) -> pandas.DataFrame:
        """A fit's tests of the hypotheses in wald=."""
        import pandas

        return pandas.DataFrame(self._part("wald"), columns=_TEST_FIGURES).set_index("hypothesis")

    @property
    def covariance(self) -> pandas.DataFrame:
        """The covariance matrix of a fit's coefficients, and of its lag and error parameters."""
        import pandas

        return pandas.DataFrame(self._part("covariance"), dtype=float)

    @property
    def coefficients(self) -> pandas.DataFrame:
        """A fit's coefficients and spatial parameters, or a diagnosis's least-squares coefficients, by name."""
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
            others = "each, tidy() and to_pandas()" if "results" in fields else "to_pandas()"
            raise AttributeError(f"This kind of result has no {name}. See {others}.")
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
        """The whole result, with the fields of the command line's JSON."""
        return dict(self._wording.tree(json.loads(self._message["json"])))

    def to_html(self) -> str:
        """The report as one HTML page that needs no other file."""
        return self._wording.page(self._message["html"])

    def to_latex(self) -> str:
        """A comparison as a tabular, which needs the package booktabs."""
        return self._typeset("latex")

    def to_markdown(self) -> str:
        """A comparison as a table in Markdown."""
        return self._typeset("markdown")

    def _typeset(self, kind: str) -> str:
        if kind not in self._message:
            raise InputError(f"Only a comparison is typeset: spscore.compare(result).to_{kind}().")
        return str(self._message[kind])

    def _repr_html_(self) -> str:
        # In a frame, so that the page's styles leave the notebook's alone.
        return f'<iframe srcdoc="{html.escape(self.to_html())}" style="width:100%;height:720px;border:0"></iframe>'

    def __repr__(self) -> str:
        return self._wording.text(self._message["text"])
