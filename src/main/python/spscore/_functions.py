"""The public functions. Their arguments are the command line's flags, and `_help` describes each once."""

from __future__ import annotations

import json
import os
import tempfile
from typing import TYPE_CHECKING, Any, Literal

from spscore._help import ARGUMENTS, documented
from spscore._result import Result

if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Protocol, TypeAlias, TypeVar

    import libpysal
    import numpy.typing
    import pandas
    import scipy.sparse
    from pyspark.sql import DataFrame, SparkSession

    class ArrowTable(Protocol):
        """A polars frame, an Arrow table or the like."""

        def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...

    T = TypeVar("T")
    Axis: TypeAlias = T | Iterable[T]
    Names: TypeAlias = Axis[str]
    Path: TypeAlias = str | os.PathLike[str]
    Data: TypeAlias = pandas.DataFrame | DataFrame | ArrowTable | Path
    Matrix: TypeAlias = scipy.sparse.sparray | scipy.sparse.spmatrix | numpy.typing.ArrayLike
    Weights: TypeAlias = Data | Matrix | libpysal.weights.W | libpysal.graph.Graph

_SOURCES = ("weights", "groups", "coords", "knn", "distance_band", "contiguity")


@documented
def diagnose(
    data: Data,
    formula: str,
    *,
    id: str | None = None,
    weights: Weights | None = None,
    groups: Names | None = None,
    coords: Names | None = None,
    metric: Literal["planar", "great-circle"] | None = None,
    knn: int | None = None,
    distance_band: float | None = None,
    decay: float | None = None,
    contiguity: Literal["queen", "rook"] | None = None,
    snap: float | None = None,
    geometry: str | None = None,
    scale: Literal["row", "none", "spectral"] | None = None,
    match: Literal["id", "position", "index"] | None = None,
    symmetrize: bool = False,
    link_columns: Names | None = None,
    weight_values: Literal["weight", "ignore", "inverse"] | None = None,
    weights_format: str | None = None,
    weights_sheet: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    missing: Axis[str | float] | None = None,
    error_weights: Weights | None = None,
    time: str | None = None,
    effects: Literal["random", "fixed", "two-way", "pooled"] | None = None,
    balance: bool = False,
    variance_by: Names | None = None,
    case_weights: str | None = None,
    family: Literal["logit", "probit", "poisson"] | None = None,
    by: str | None = None,
    rows: bool | Path = False,
    correlogram: Axis[float] | None = None,
    tests: Names | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    bootstrap: int | None = None,
    bootstrap_tests: Names | None = None,
    scheme: Names | None = None,
    details: bool = False,
    level: float | None = None,
    seed: int | None = None,
    spark: SparkSession | Literal[False] | None = None,
    master: str | None = None,
    partitions: int | None = None,
    distribute: Literal["auto", "always", "never"] | None = None,
    scratch: str | None = None,
    route: Literal["java-function", "worker"] | None = None,
    out: Path | None = None,
    format: Literal["text", "json", "csv", "html"] | None = None,
    report: Path | None = None,
    quiet: bool = False,
    **other: Any,
) -> Result:
    """Tests a regression for spatial dependence, and concludes which kind there is.

    See the result's `conclusion`, `tests` and `notes`.
    """
    return _run("diagnose", locals())


@documented
def fit(
    data: Data,
    formula: str,
    model: str,
    *,
    id: str | None = None,
    weights: Weights | None = None,
    groups: Names | None = None,
    coords: Names | None = None,
    metric: Literal["planar", "great-circle"] | None = None,
    knn: int | None = None,
    distance_band: float | None = None,
    decay: float | None = None,
    contiguity: Literal["queen", "rook"] | None = None,
    snap: float | None = None,
    geometry: str | None = None,
    scale: Literal["row", "none", "spectral"] | None = None,
    match: Literal["id", "position", "index"] | None = None,
    symmetrize: bool = False,
    link_columns: Names | None = None,
    weight_values: Literal["weight", "ignore", "inverse"] | None = None,
    weights_format: str | None = None,
    weights_sheet: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    missing: Axis[str | float] | None = None,
    error_weights: Weights | None = None,
    time: str | None = None,
    effects: Literal["random", "fixed", "two-way", "pooled"] | None = None,
    balance: bool = False,
    variance_by: Names | None = None,
    case_weights: str | None = None,
    family: Literal["logit", "probit", "poisson"] | None = None,
    by: str | None = None,
    rows: bool | Path = False,
    durbin: Names | None = None,
    all_neighbours: bool = False,
    method: Literal["ml", "robust", "iv"] | None = None,
    vcov: str | None = None,
    kernel: Literal["bartlett", "uniform"] | None = None,
    wald: Names | None = None,
    save: Path | None = None,
    level: float | None = None,
    seed: int | None = None,
    spark: SparkSession | Literal[False] | None = None,
    master: str | None = None,
    partitions: int | None = None,
    distribute: Literal["auto", "always", "never"] | None = None,
    scratch: str | None = None,
    route: Literal["java-function", "worker"] | None = None,
    out: Path | None = None,
    format: Literal["text", "json", "csv", "html"] | None = None,
    report: Path | None = None,
    quiet: bool = False,
    **other: Any,
) -> Result:
    """Fits a model by the likelihood, least squares or instruments. See the result's `coefficients` and `impacts`."""
    return _run("fit", locals())


@documented
def predict(
    fit: Path,
    data: Data,
    *,
    id: str | None = None,
    weights: Weights | None = None,
    groups: Names | None = None,
    coords: Names | None = None,
    metric: Literal["planar", "great-circle"] | None = None,
    knn: int | None = None,
    distance_band: float | None = None,
    decay: float | None = None,
    contiguity: Literal["queen", "rook"] | None = None,
    snap: float | None = None,
    geometry: str | None = None,
    scale: Literal["row", "none", "spectral"] | None = None,
    match: Literal["id", "position", "index"] | None = None,
    symmetrize: bool = False,
    link_columns: Names | None = None,
    weight_values: Literal["weight", "ignore", "inverse"] | None = None,
    weights_format: str | None = None,
    weights_sheet: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    missing: Axis[str | float] | None = None,
    rows: Path | None = None,
    spark: SparkSession | Literal[False] | None = None,
    master: str | None = None,
    partitions: int | None = None,
    distribute: Literal["auto", "always", "never"] | None = None,
    scratch: str | None = None,
    route: Literal["java-function", "worker"] | None = None,
    quiet: bool = False,
    **other: Any,
) -> Any:
    """Predicts from a model that fit() saved, and returns a frame as `Result.predict` does; None with rows=.

    The id, the periods and any groups are the fit's. Other weights must be given again.
    """
    options = _options(locals())
    from spscore import _again

    return _again.predict(options, ARGUMENTS.keys())


@documented
def compare(
    *results: Result | Path | Iterable[Result | Path],
    names: Names | None = None,
    terms: Names | None = None,
    tests: Names | None = None,
    digits: int | None = None,
    intervals: bool = False,
    out: Path | None = None,
    format: Literal["text", "markdown", "latex", "html", "csv", "json"] | None = None,
    report: Path | None = None,
    quiet: bool = False,
    **other: Any,
) -> Result:
    """Sets fits and diagnoses side by side. See the result's `to_latex()`, `to_markdown()` and `to_pandas()`."""
    options = _options(locals())
    del options["results"]
    from spscore import _call

    given = [each for one in results for each in ([one] if isinstance(one, (Result, str, os.PathLike)) else one)]
    with tempfile.TemporaryDirectory(prefix="spscore-") as folder:
        paths = [
            os.path.join(folder, f"{at + 1}.json") if isinstance(one, Result) else os.fspath(one)
            for at, one in enumerate(given)
        ]
        for path, one in zip(paths, given, strict=True):
            if isinstance(one, Result):
                with open(path, "w", encoding="utf-8") as file:
                    json.dump(one.to_dict(), file)
        return Result(_call.run("compare", options, ARGUMENTS.keys(), paths))


@documented
def simulate(
    data: Data | None = None,
    *,
    formula: str | None = None,
    study: Path | None = None,
    checkpoint: Path | None = None,
    layout: Axis[str] | None = None,
    n: Axis[int] | None = None,
    regressors: Axis[str] | None = None,
    periods: Axis[int] | None = None,
    draw: Axis[int] | None = None,
    beta: Axis[float] | None = None,
    sigma: Axis[float] | None = None,
    errors: Axis[str] | None = None,
    effect_law: Axis[str] | None = None,
    process: Axis[str] | None = None,
    lag: Axis[float] | None = None,
    error: Axis[float] | None = None,
    effect_error: Axis[float] | None = None,
    variance_ratio: Axis[float] | None = None,
    shock: Axis[float] | None = None,
    context: Axis[float] | None = None,
    replications: Axis[int] | None = None,
    schools: Axis[int] | None = None,
    gaps: Axis[float] | None = None,
    dummies: Axis[bool] | None = None,
    tests: Names | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    bootstrap: int | None = None,
    bootstrap_tests: Names | None = None,
    scheme: Names | None = None,
    id: str | None = None,
    weights: Weights | None = None,
    groups: Names | None = None,
    coords: Names | None = None,
    metric: Literal["planar", "great-circle"] | None = None,
    knn: int | None = None,
    distance_band: float | None = None,
    decay: float | None = None,
    contiguity: Literal["queen", "rook"] | None = None,
    snap: float | None = None,
    geometry: str | None = None,
    scale: Literal["row", "none", "spectral"] | None = None,
    match: Literal["id", "position", "index"] | None = None,
    symmetrize: bool = False,
    link_columns: Names | None = None,
    weight_values: Literal["weight", "ignore", "inverse"] | None = None,
    weights_format: str | None = None,
    weights_sheet: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    missing: Axis[str | float] | None = None,
    error_weights: Weights | None = None,
    time: str | None = None,
    effects: Literal["random", "fixed", "two-way", "pooled"] | None = None,
    balance: bool = False,
    variance_by: Names | None = None,
    case_weights: str | None = None,
    seed: int | None = None,
    spark: SparkSession | Literal[False] | None = None,
    master: str | None = None,
    partitions: int | None = None,
    distribute: Literal["auto", "never"] | None = None,
    out: Path | None = None,
    format: Literal["text", "json", "csv", "html"] | None = None,
    report: Path | None = None,
    quiet: bool = False,
    **other: Any,
) -> Result:
    """Measures the tests' size and power by Monte Carlo, on a drawn design or on your own.

    Several values of a setting make an axis of the grid. See the result's `to_pandas()`.
    """
    return _run("simulate", locals())


@documented
def weights(
    data: Data | Weights | None = None,
    *,
    id: str | None = None,
    weights: Weights | None = None,
    groups: Names | None = None,
    coords: Names | None = None,
    metric: Literal["planar", "great-circle"] | None = None,
    knn: int | None = None,
    distance_band: float | None = None,
    decay: float | None = None,
    contiguity: Literal["queen", "rook"] | None = None,
    snap: float | None = None,
    geometry: str | None = None,
    scale: Literal["row", "none", "spectral"] | None = None,
    match: Literal["id", "position", "index"] | None = None,
    symmetrize: bool = False,
    link_columns: Names | None = None,
    weight_values: Literal["weight", "ignore", "inverse"] | None = None,
    weights_format: str | None = None,
    weights_sheet: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    missing: Axis[str | float] | None = None,
    write: Path | None = None,
    seed: int | None = None,
    spark: SparkSession | Literal[False] | None = None,
    master: str | None = None,
    partitions: int | None = None,
    distribute: Literal["auto", "never"] | None = None,
    out: Path | None = None,
    format: Literal["text", "json", "csv", "html"] | None = None,
    report: Path | None = None,
    quiet: bool = False,
    **other: Any,
) -> Result:
    """Describes weights, or converts them. If no other argument gives weights, the first argument is the weights."""
    return _run("weights", locals())


def _options(arguments: dict[str, Any]) -> dict[str, Any]:
    options: dict[str, Any] = {name: value for name, value in arguments.items() if name != "other"} | arguments["other"]
    return options


def _run(command: str, arguments: dict[str, Any]) -> Result:
    # Imported here, so that the command starts without pandas.
    from spscore import _again, _arrow, _call, _source

    options = _options(arguments)
    if command == "weights" and all(options[name] is None for name in _SOURCES):
        options["data"], options["weights"] = None, options["data"]
    source = _source.of(options)
    options |= {name: _arrow.settled(options.get(name)) for name in ("data", "weights")}
    answer = _call.run(command, options, ARGUMENTS.keys(), source=source)
    repeatable = command in ("diagnose", "fit")
    return Result(answer, _again.Again(command, options, ARGUMENTS.keys(), answer) if repeatable else None)
