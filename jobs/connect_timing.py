"""Times shards from Python on Spark Connect, by each route, beside a classic session."""

from __future__ import annotations

from pathlib import Path

from engine_timing import pupils_as_parquet
from timing import BASELINES, PYTHON, ROOT, pyspark, run, summary

KINDS = "classic", "persist", "java-function", "worker"


def routes(work: Path) -> None:
    spark = pyspark("4.3.0")
    program = ["env", f"PYTHONPATH={spark}:{ROOT}/src/main/python", f"PYSPARK_PYTHON={PYTHON}", PYTHON]
    for millions in 5, 20:
        command = [*program, BASELINES / "session_diagnose.py", pupils_as_parquet(work, millions)]
        rounds = [{kind: run(*command, kind).json() for kind in KINDS} for _ in range(3)]
        for kind in KINDS:
            figures = [f"{name} {summary([each[kind][name] for each in rounds], 0)}" for name in rounds[0][kind]]
            ratios = [each[kind]["seconds"] / each["classic"]["seconds"] for each in rounds]
            print(f"{millions} million, {kind}: ratio {summary(ratios)};", ", ".join(figures), flush=True)
