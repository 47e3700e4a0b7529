"""Times large studies of groups, in memory and on shards, beside what a user could run instead."""

from __future__ import annotations

import os
import shutil
import statistics
from collections.abc import Callable
from functools import partial
from pathlib import Path

from timing import BASELINES, PYTHON, SPSCORE, Run, pyspark, run, summary

SCHOOLS = ["--id", "id", "--groups", "room", "--formula", "y ~ x1 + x2 | school", "--format", "json", "--quiet"]


def on_shards(cores: int) -> list[str]:
    return ["--distribute", "always", "--master", f"local[{cores}]"]


def compare(title: str, rounds: int, baseline: Callable[[], Run], ours: Callable[[], Run]) -> None:
    """The two take turns, and each round gives one ratio."""
    pairs = [(baseline(), ours()) for _ in range(rounds)]
    print(
        f"{title}: baseline {summary([theirs.seconds for theirs, _ in pairs], 1)} s,",
        f"spscore {summary([own.seconds for _, own in pairs], 1)} s",
        f"in {summary([own.megabytes for _, own in pairs], 0)} MB,",
        f"ratio {summary([own.seconds / theirs.seconds for theirs, own in pairs])}",
        flush=True,
    )


def pupils(work: Path, millions: int) -> Path:
    """A folder of CSV parts."""
    folder = work / f"schools-{millions}"
    if not (folder / "right.json").exists():
        run(PYTHON, BASELINES / "make_schools.py", millions, folder)
    return folder / "pupils"


def pupils_as_parquet(work: Path, millions: int) -> Path:
    folder = work / f"parquet-{millions}"
    if not folder.exists():
        run(PYTHON, BASELINES / "to_parquet.py", pupils(work, millions), folder)
    return folder


def in_memory(work: Path) -> None:
    data = pupils(work, 10)
    compare(
        "ten million pupils from CSV, beside DuckDB",
        5,
        lambda: run(PYTHON, BASELINES / "sql_diagnose.py", "duckdb", data),
        lambda: run(SPSCORE, "diagnose", "--data", data, *SCHOOLS),
    )


def sharded(work: Path) -> None:
    data, spark = pupils_as_parquet(work, 20), pyspark("3.5.7")
    query = ["env", f"PYTHONPATH={spark}", "SPARK_LOCAL_IP=127.0.0.1", PYTHON, BASELINES / "sql_diagnose.py"]
    compare(
        "twenty million pupils from Parquet on shards, beside Spark SQL",
        3,
        lambda: run(*query, "spark", data),
        lambda: run(SPSCORE, "diagnose", "--data", data, *SCHOOLS, *on_shards(2), heap="1500m"),
    )


def workers(work: Path, count: int) -> Path:
    data = work / f"movers-{count}.csv"
    if not data.exists():
        run(PYTHON, BASELINES / "make_movers.py", count, data)
    return data


def movers(work: Path) -> None:
    stayers = pupils(work, 2)

    def diagnose(count: int, effects: str, *flags: str, heap: str = "1500m") -> Run:
        design = ["--id", "id", "--time", "year", "--groups", "team", "--formula", f"y ~ x1 + x2 | {effects}"]
        return run(SPSCORE, "diagnose", "--data", workers(work, count), *design, "--quiet", *flags, heap=heap)

    def sharded_stayers() -> Run:
        return run(SPSCORE, "diagnose", "--data", stayers, *SCHOOLS, *on_shards(2), heap="1500m")

    for effects in "id + year", "firm:year", "id + firm + year":
        on_two = partial(diagnose, 400_000, effects, *on_shards(2))
        compare(f"400,000 workers | {effects} on shards, beside two million pupils", 3, sharded_stayers, on_two)
    compare(
        "400,000 workers | id + year in memory, beside shards",
        3,
        partial(diagnose, 400_000, "id + year", *on_shards(2)),
        partial(diagnose, 400_000, "id + year", "--distribute", "never", heap=""),
    )
    compare(
        "four million workers | id + year on shards, beside a tenth of them",
        3,
        partial(diagnose, 400_000, "id + year", *on_shards(2)),
        partial(diagnose, 4_000_000, "id + year", *on_shards(2)),
    )


def crossed(work: Path) -> None:
    data = workers(work, 400_000)
    flags = "--model ols --id id --time year --formula y~x1+x2|id+firm+year --vcov cluster:firm --quiet"
    rscript = os.environ.get("FIXEST_RSCRIPT") or shutil.which("Rscript")
    compare(
        "two million rows with worker, firm and year effects, beside fixest",
        5,
        lambda: run(rscript, BASELINES / "fixest_fit.R", data),
        lambda: run(SPSCORE, "fit", "--data", data, *flags.split()),
    )


def wild(work: Path) -> None:
    """A replication's time is the difference between a long and a short run, each held to one core."""
    data, few, many = pupils(work, 1), 4096, 36_864

    def nanos(flags: list[str]) -> float:
        command = ["taskset", "--cpu-list", "0", SPSCORE, "diagnose", "--data", data, *SCHOOLS, *flags]
        short, long = (run(*command, "--tests", "fe-lm-error", "--bootstrap", count) for count in (few, many))
        return 1e9 * (long.seconds - short.seconds) / (many - few) / int(long.json()["n"])

    def numpy() -> float:
        return float(run(PYTHON, BASELINES / "numpy_bootstrap.py", 1000, 32, "wild", "lattice").output)

    rounds = [(numpy(), nanos(["--distribute", "never"]), nanos(on_shards(1))) for _ in range(3)]
    print(f"wild, ns for a row and replication: NumPy {statistics.median(each[0] for each in rounds):.1f}")
    for column, place in (1, "in memory"), (2, "on shards"):
        own, times = [each[column] for each in rounds], [each[0] / each[column] for each in rounds]
        print(f"fe-lm-error {place}: {summary(own)}, {summary(times, 1)} times as fast", flush=True)
