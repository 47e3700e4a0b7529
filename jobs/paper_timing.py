"""Measures what several outcomes cost, and the results for each row."""

from __future__ import annotations

import functools
from pathlib import Path

from engine_timing import SCHOOLS, compare, on_shards, pupils_as_parquet
from rivals_timing import RIGHT_MODEL, pupils
from timing import SPSCORE, Run, run

OUTCOMES = [f"y_{truth}" for truth in RIGHT_MODEL] + ["y_none", "I(y_none-y_lag)"]


def outcomes(work: Path) -> None:
    def on_pupils(command: str, left: str) -> Run:
        flags = f"{command} --id id --groups room --formula {left}~x1+x2|school --format json --quiet"
        return run(SPSCORE, *flags.split(), "--data", pupils(work, 0), heap="2g")

    pupils(work, 0)
    for command in "diagnose", "diagnose --tests random-assignment", "fit --model shock":
        compare(
            f"a million pupils, {command}, ten outcomes beside one",
            5,
            functools.partial(on_pupils, command, OUTCOMES[0]),
            functools.partial(on_pupils, command, f"c({','.join(OUTCOMES)})"),
        )


def rows(work: Path) -> None:
    command = [SPSCORE, "fit", "--model", "shock", "--data", pupils_as_parquet(work, 20), *SCHOOLS, *on_shards(2)]
    file = work / "rows.csv"
    plain, written = run(*command, heap="1g"), run(*command, "--rows", file, heap="1g")
    with file.open() as lines:
        count = sum(1 for _ in lines) - 1
    file.unlink()
    print(
        f"shock on shards in a 1 GB heap: {plain}; with {count:,} of {written.json()['rows']:,} rows written, {written}"
    )
