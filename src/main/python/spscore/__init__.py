"""Tests regressions for spatial dependence.

    result = spscore.diagnose(pupils, "score ~ age | school", groups="room")
    print(result.conclusion["text"])
    result.tests

Data may be a pandas, GeoPandas, polars, Arrow or PySpark table, or a path. The work is done by a jar that comes
with this package: in the JVM of a classic Spark session if there is one, and otherwise in a Java process.
"""

from spscore._errors import InputError, JavaError
from spscore._functions import compare, diagnose, fit, predict, simulate, weights
from spscore._result import Result

__all__ = ["InputError", "JavaError", "Result", "compare", "diagnose", "fit", "predict", "simulate", "weights"]
