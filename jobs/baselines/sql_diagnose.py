"""What a user could write by hand: two unchecked statistics of make_schools.py's study, in one SQL query.

Usage: sql_diagnose.py duckdb|spark FOLDER, a folder of CSV or Parquet parts. Needs NumPy, and duckdb or pyspark.
Prints n, fe-lm-error and fe-robust-lm-lag. It uses two threads.
"""

import sys
from itertools import combinations_with_replacement
from pathlib import Path
from typing import Any

import numpy as np

NAMES = ("y", "x1", "x2")
PAIRS = list(combinations_with_replacement(NAMES, 2))
# In a room of m, W has the eigenvalue 1 on the room's mean and -1/(m - 1) on what is left,
# so Z'W^pZ needs only rooms' sums.
QUERY = f"""
WITH rooms AS (
  SELECT school, count(*) AS m, {", ".join(f"sum({a}) AS {a}" for a in NAMES)},
         {", ".join(f"sum({a} * {b}) - sum({a}) * sum({b}) / count(*) AS {a}_{b}" for a, b in PAIRS)}
  FROM pupils GROUP BY school, room),
centred AS (
  SELECT *, m / sum(m) OVER school AS share, {", ".join(f"{a} / m - sum({a}) OVER school / sum(m) OVER school AS mean_{a}" for a in NAMES)}
  FROM rooms WINDOW school AS (PARTITION BY school))
SELECT sum(m), sum(share), sum(m / (m - 1)),
       {", ".join(f"sum(m * mean_{a} * mean_{b} + {a}_{b} * power(-1 / (m - 1), {p}))" for p in range(3) for a, b in PAIRS)}
FROM centred"""


def by_duckdb(folder: Path, kind: str) -> tuple[Any, ...]:
    import duckdb

    duckdb.execute(f"SET threads = 2; CREATE VIEW pupils AS FROM read_{kind}('{folder}/*.{kind}')")
    return duckdb.execute(QUERY).fetchall()[0]


def by_spark(folder: Path, kind: str) -> tuple[Any, ...]:
    from pyspark.sql import SparkSession

    spark = (
        SparkSession.builder.master("local[2]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.ui.enabled", False)
        .config("spark.driver.memory", "1500m")
        .config("spark.sql.shuffle.partitions", 8)
        .getOrCreate()
    )
    reader = spark.read.schema("id long, school long, room long, y double, x1 double, x2 double").option("header", True)
    reader.format(kind).load(str(folder)).createTempView("pupils")
    return tuple(spark.sql(QUERY).first())


def main(engine: str, folder: Path) -> None:
    kind = "parquet" if any(folder.glob("*.parquet")) else "csv"
    n, schools, trace, *sums = map(float, {"duckdb": by_duckdb, "spark": by_spark}[engine](folder, kind))
    upper = np.zeros((3, 3, 3))
    upper[(slice(None), *np.triu_indices(3))] = np.reshape(sums, (3, -1))
    zz, zwz, zwwz = (half + np.triu(half, 1).T for half in upper)
    fitted = np.r_[0, np.linalg.solve(zz[1:, 1:], zz[1:, 0])]
    u, rows = np.r_[1, -fitted[1:]], n - schools
    variance, cross = u @ zz @ u / rows, zwz[1:] @ fitted
    length = fitted @ zwwz @ fitted - cross @ np.linalg.solve(zz[1:, 1:], cross)
    error = (u @ zwz @ u / variance + schools) / (2 * (trace - schools - schools**2 / rows)) ** 0.5
    print(int(n), error, u @ zwz @ fitted / (variance * length) ** 0.5)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
