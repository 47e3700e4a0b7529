"""A spatial regression as a stage of a PySpark pipeline.

stage = SpatialRegression(modelType="shock", labelCol="math", idCol="pupil", groupCols=["teacher"])
Pipeline(stages=[VectorAssembler(inputCols=["small"], outputCol="features"), stage]).fit(pupils).transform(pupils)
"""

from __future__ import annotations

import json
import tempfile
import warnings
from pathlib import Path
from typing import Any

from pyspark.ml import Estimator, Model
from pyspark.ml.linalg import DenseMatrix, DenseVector
from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.util import DefaultParamsReadable, DefaultParamsReader, DefaultParamsWritable
from pyspark.sql import DataFrame, functions

from spscore import _again, _functions
from spscore._errors import InputError
from spscore._help import ARGUMENTS

__all__ = ["SpatialRegression", "SpatialRegressionModel"]

_FORMAT_VERSION = 1
_INTERCEPT = "(Intercept)"


def _text(name: str, meaning: str) -> Any:
    return Param(Params._dummy(), name, meaning, TypeConverters.toString)


def _columns(name: str, meaning: str) -> Any:
    return Param(Params._dummy(), name, meaning, TypeConverters.toListString)


def _quoted(column: str) -> str:
    return "`" + column.replace("`", "``") + "`"


class _Reader(DefaultParamsReader):  # type: ignore[misc]
    def load(self, path: str) -> Any:
        stage = super().load(path)
        if (version := stage.getOrDefault("formatVersion")) > _FORMAT_VERSION:
            raise InputError(f"{path} has format version {version}, and this spscore reads up to {_FORMAT_VERSION}.")
        return stage


class _Stage(Params, DefaultParamsReadable, DefaultParamsWritable):  # type: ignore[misc]
    """The parameters of the estimator and its model. An empty text means none."""

    featuresCol = _text("featuresCol", "The column of vectors that holds the regressors.")
    labelCol = _text("labelCol", "The column of the outcome.")
    predictionCol = _text("predictionCol", "The column that transform adds.")
    idCol = _text("idCol", "The column that names each unit.")
    timeCol = _text("timeCol", "A panel's column of periods.")
    weightCol = _text("weightCol", "A column of case weights.")
    neighbours = _text("neighbours", "A weights file, a Parquet edge list or table:NAME, unless there are groupCols.")
    modelType = _text("modelType", "The model, such as lag, slx or shock.")
    method = _text("method", "ml, robust or iv.")
    vcov = _text("vcov", "iid, robust or cluster:COL, where the method takes one.")
    groupCols = _columns("groupCols", "Rows that agree in all these columns are neighbours.")
    absorbCols = _columns("absorbCols", "The columns whose fixed effects are absorbed.")
    formatVersion = Param(Params._dummy(), "formatVersion", "The version of the saved layout.", TypeConverters.toInt)

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._setDefault(featuresCol="features", labelCol="label", predictionCol="prediction", modelType="lag")
        self._setDefault(idCol="", timeCol="", weightCol="", neighbours="", method="", vcov="iid")
        self._setDefault(groupCols=[], absorbCols=[])
        self.setParams(formatVersion=_FORMAT_VERSION, **params)

    def setParams(self, **params: Any) -> Any:
        for name in params:
            if not self.hasParam(name):
                raise InputError(f"The stage has no parameter {name}. See explainParams().")
        return self._set(**params)

    @classmethod
    def read(cls) -> Any:
        return _Reader(cls)

    def _given(self, name: str) -> Any:
        return self.getOrDefault(name) or None

    def _keys(self, dataset: DataFrame) -> list[str]:
        """The id and any period, as the frame spells them."""
        spelling = {name.lower(): name for name in dataset.columns}
        if self._given("idCol") is None:
            raise InputError("Predictions are joined to the rows by their ids, so the stage needs idCol.")
        if self._given("predictionCol").lower() in spelling:
            raise InputError(f"The DataFrame has a column '{self._given('predictionCol')}' already. Set predictionCol.")
        return [spelling.get(name.lower(), name) for name in map(self._given, ("idCol", "timeCol")) if name]


class SpatialRegressionModel(_Stage, Model):  # type: ignore[misc]
    """A fitted SpatialRegression. Unlike most stages, its transform runs its jobs at once."""

    savedModel = _text("savedModel", "The JSON that save= writes.")
    savedResult = _text("savedResult", "The JSON of the fit's result.")

    @property
    def result(self) -> dict[str, Any]:
        """The fit's `to_dict()`, with its standard errors, impacts and notes."""
        return dict(json.loads(self._given("savedResult")))

    def _features(self) -> list[dict[str, Any]]:
        return [each for each in json.loads(self._given("savedModel"))["regressors"] if each["name"] != _INTERCEPT]

    @property
    def coefficients(self) -> DenseVector:
        """One coefficient for each feature; zero for a feature that the others or the effects explain fully."""
        return DenseVector([each["own"] for each in self._features()])

    @property
    def contextCoefficients(self) -> DenseVector:
        """The coefficients of the neighbours' features; zero in a model without context."""
        return DenseVector([each["of_neighbours"] for each in self._features()])

    @property
    def intercept(self) -> float:
        """The intercept; zero where effects are absorbed."""
        return float(self.result["coefficients"].get(_INTERCEPT, {}).get("estimate", 0))

    @property
    def lag(self) -> float:
        """The coefficient of the neighbours' outcome; zero in a model without a lag."""
        return float(self.result["parameters"].get("lag", {}).get("estimate", 0))

    @property
    def covariance(self) -> DenseMatrix:
        """The covariance matrix of `coefficients`, with NaN for a feature that has no estimate."""
        known, names = self.result["covariance"], [each["name"] for each in self._features()]
        entries = (known.get(row, {}).get(column) for row in names for column in names)
        return DenseMatrix(len(names), len(names), [float("nan") if entry is None else entry for entry in entries])

    def _transform(self, dataset: DataFrame) -> DataFrame:
        keys, types = self._keys(dataset), dict(dataset.dtypes)
        options = {"data": dataset, "weights": self._given("neighbours")}
        rows = _again.predict_from(self._given("savedModel"), options, ARGUMENTS.keys())
        own = [f"{self.uid} key {at}" for at in range(len(keys))]
        names = zip(rows.columns, [*own, self._given("predictionCol")], strict=False)
        renamed = rows.selectExpr(*(f"{_quoted(old)} as {_quoted(new)}" for old, new in names))
        # A key comes back as a whole number, or as text without the space around it.
        same = (
            f"{'trim' if types[key] == 'string' else ''}({_quoted(key)}) = cast({_quoted(other)} as {types[key]})"
            for key, other in zip(keys, own, strict=True)
        )
        return dataset.join(renamed, functions.expr(" and ".join(same)), "left").drop(*own)


class SpatialRegression(_Stage, Estimator):  # type: ignore[misc]
    """Fits one of spscore's models to a column of feature vectors. See `explainParams()`."""

    def _fit(self, dataset: DataFrame) -> SpatialRegressionModel:
        self._keys(dataset)
        absorbed = " + ".join(map(_quoted, self.getOrDefault("absorbCols")))
        formula = f"{_quoted(self._given('labelCol'))} ~ {_quoted(self._given('featuresCol'))}"
        pooled = self._given("timeCol") and not absorbed and not self._given("modelType").startswith("re")
        with tempfile.TemporaryDirectory(prefix="spscore-") as folder:
            saved = Path(folder, "model.json")
            fit = _functions.fit(
                dataset,
                f"{formula} | {absorbed}" if absorbed else formula,
                self._given("modelType"),
                id=self._given("idCol"),
                time=self._given("timeCol"),
                effects="pooled" if pooled else None,
                groups=self._given("groupCols"),
                weights=self._given("neighbours"),
                case_weights=self._given("weightCol"),
                method=self._given("method"),
                vcov=self._given("vcov"),
                save=saved,
            )
            if not saved.exists():
                raise InputError("This fit has only intervals and no estimates, so there is no model to predict from.")
            model = SpatialRegressionModel(savedModel=saved.read_text(), savedResult=json.dumps(fit.to_dict()))
        for note in fit.notes:
            warnings.warn(note, RuntimeWarning, stacklevel=3)
        fitted: SpatialRegressionModel = self._copyValues(model)
        return fitted
