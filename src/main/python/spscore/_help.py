"""What each argument means."""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

ARGUMENTS = {
    "data": "A pandas, GeoPandas, polars, Arrow or PySpark table, a path, or table:NAME.",
    "formula": (
        'As in R. Fixed effects follow a bar, and instruments come last: "y ~ x | school + year | w ~ z".'
        ' For several outcomes, write "c(a, b) ~ x".'
    ),
    "by": "Runs each subsample that has one value in this column. See the result's `each`.",
    "rows": "True keeps each row's results now. A CSV file, a folder NAME.parquet or table:NAME gets them instead.",
    "wald": 'Linear hypotheses to test, such as "a = b, c = 0".',
    "save": "Writes the fitted model to this file, for predict().",
    "fit": "The file that fit() wrote with save=.",
    "results": "Fits and diagnoses, or files of their JSON from any release.",
    "names": "The columns' headings.",
    "terms": "Shows only these estimates.",
    "digits": "The digits after the decimal point; 3 by default.",
    "intervals": "Shows intervals in the place of standard errors.",
    "model": (
        "ols, slx, lag, durbin, error, durbin-error, sarar, general or sec; for groups also shock, slx-shock, lag-shock"
        " or durbin-shock; for random effects re, re-anselin, re-kkp or re-general."
    ),
    "durbin": "The regressors to lag, in a model with context such as slx or durbin; all by default.",
    "all_neighbours": "Lag the regressors over everyone who has them, with or without an outcome.",
    "method": "robust allows unequal variances. iv needs no determinant, and is the default with instruments.",
    "vcov": '"iid", "robust", "cluster:COLUMN", "cluster:COLUMN+COLUMN" or "conley:CUTOFF"; not for a likelihood.',
    "kernel": "What a pair counts for in Conley's standard errors; bartlett by default.",
    "correlogram": "The upper bounds of bands of distance, each of which is tested.",
    "family": "logit or probit for an outcome that is 0 or 1, or poisson for a count.",
    "case_weights": "A column of weights for the rows, as in weighted least squares.",
    "id": "The column of ids, on which data and weights are joined. It may be the name of the index.",
    "weights": (
        "A file, a frame of links (src, dst, weight) or with Sedona's column, libpysal's W or Graph, or a matrix."
        " With `contiguity`, a map of polygons."
    ),
    "groups": "Columns; rows that agree in all of them are neighbours.",
    "coords": "The columns of x and y, longitude first, for weights or the map. By default, the shapes' centroids.",
    "metric": "great-circle takes degrees and gives km. A GeoDataFrame's CRS chooses by itself.",
    "knn": "This many nearest units are neighbours.",
    "distance_band": "All units within this distance are neighbours.",
    "decay": "Weighs each neighbour by one over its distance to this power.",
    "contiguity": "Polygons that touch are neighbours.",
    "snap": "Polygons at most this far apart touch.",
    "geometry": "The column of shapes.",
    "scale": "How W is scaled; in a regression, by row unless you say otherwise.",
    "match": "How listed weights pair with the data, where that is in doubt. index is a pandas frame's index.",
    "symmetrize": "Adds the reverse of each link.",
    "link_columns": "The columns of a table of links: from, to, and perhaps weight.",
    "weight_values": "Whether a weights file's values are used as weights, ignored, or inverted like distances.",
    "weights_format": "The format of a weights file, if it is not to be detected.",
    "weights_sheet": "As `sheet`, for the weights.",
    "sheet": "The sheet, layer or archived file to read.",
    "encoding": "The encoding of text files, such as latin-1, if it is not to be detected.",
    "decimal": "The decimal mark, where a file leaves it open.",
    "missing": 'Codes for a missing value, such as [-999, "None"]. "age=99" is for one column.',
    "error_weights": "Separate weights for the errors.",
    "time": "A panel's column of periods.",
    "effects": "A panel's effects, unless the formula has them after a bar.",
    "balance": "Drops a panel's incomplete units.",
    "variance_by": "Columns that the error variance depends on, for lm-error-het.",
    "seed": "The seed of all replications; 1 by default.",
    "spark": "The session to run on. By default a frame's, or the active one; False keeps the work off Spark.",
    "master": "Starts a session with this master, if there is none.",
    "partitions": "Splits each set of replications, or each pass over shards, into this many tasks.",
    "distribute": "Whether the data stay in Spark as shards. By default they do if the driver cannot hold them.",
    "scratch": "On Spark Connect, a schema in which shards are kept as tables during the call, such as main.research.",
    "route": "On Spark Connect, how the executors run spscore. By default both routes are tried.",
    "out": "Also writes the result to this file.",
    "format": "The format of the file `out`, if its name does not say.",
    "report": "Also writes an HTML page.",
    "details": "Prints the rule, the models compared and every test.",
    "quiet": "Shows no progress.",
    "tests": 'Tests by name, or "all". By default, the usual ones for the data.',
    "alternative": "Whether signed tests look for positive dependence (greater), negative (less) or either.",
    "bootstrap": "The number of bootstrap replications.",
    "bootstrap_tests": "Bootstraps only these tests.",
    "scheme": "How the bootstrap draws: uu, ur, ru, rr, uf, wild or parametric. wild allows unequal variances.",
    "level": "The level of the conclusion, or of a fit's intervals; 0.05 by default.",
    "study": "A YAML study. Arguments override it.",
    "checkpoint": "A folder that keeps finished cells, from which the study resumes.",
    "layout": "rook, queen, group:D, group-sizes:2,3,4, circular:J or scattered.",
    "n": "The number of units.",
    "regressors": "How X is drawn: iid, grouped, sorted, uniform and others.",
    "periods": "A panel's number of periods.",
    "draw": "Which draw of X and W to use; each number gives another.",
    "beta": "The coefficients, the intercept's first.",
    "sigma": "The errors' standard deviation.",
    "errors": "normal, mixture, lognormal, chi2:DF, t:DF, heteroskedastic, unequal, serial:R or residuals.",
    "effect_law": "The law of unit effects, of shocks or of the spillover.",
    "process": "none, sar-error, sma-error, lag, sarma, sarar, sec, kkp or general.",
    "lag": "The spatial parameter of the outcome.",
    "error": "The spatial parameter of the errors.",
    "effect_error": "The spatial parameter of a panel's unit effects.",
    "variance_ratio": "The variance of unit effects or of the spillover, over that of the errors.",
    "shock": "The variance of a shock that each group shares, over that of the errors.",
    "context": "The coefficients of the neighbours' regressors, as a multiple of those of a unit's own.",
    "replications": "Monte Carlo replications in each cell; 1000 by default.",
    "schools": "This many groups make a school, which has a fixed effect.",
    "gaps": "The share of a panel's rows that are missing.",
    "dummies": "Fits the fixed effects as dummies.",
    "write": "Writes the weights as .gal, .gwt, .kwt, .mtx or a .csv edge list.",
}


def documented(function: Function) -> Function:
    """Adds the meanings of a function's arguments to its docstring."""
    names = [name for name in inspect.signature(function).parameters if name != "other"]
    lines = [textwrap.fill(f"{name}: {ARGUMENTS[name]}", 100, subsequent_indent="    ") for name in names]
    function.__doc__ = (
        f"{inspect.getdoc(function)}\n\nArgs:\n"
        + textwrap.indent("\n".join(lines), "    ")
        + "\n\nRaises:\n    InputError: The input cannot be used.\n    JavaError: Java 17 or later is missing."
    )
    return function
