"""Runs and times the programs that the benchmarks compare."""

from __future__ import annotations

import functools
import json
import os
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SPSCORE = str(ROOT / "jobs/spscore")
PYTHON = ROOT / "target/venv/bin/python"
BASELINES = ROOT / "jobs/baselines"


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB resident"

    def json(self) -> Any:
        return json.loads(self.output)


def run(*command: object, heap: str = "") -> Run:
    # Settings that pin OpenBLAS to an older processor would slow the baselines.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
    words = [str(word) for word in command]
    start = time.perf_counter()
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, text=True, env={**environment, "SPSCORE_MEMORY": heap}
    ) as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), words)
    return Run(time.perf_counter() - start, usage.ru_maxrss / 1024, output)


@functools.cache
def class_path() -> str:
    target = ROOT / "target"
    libraries = target / "test.classpath"
    goals = "test-compile", "dependency:build-classpath", f"-Dmdep.outputFile={libraries}"
    run("mvn", "-B", "-q", "-f", ROOT / "pom.xml", "-Dquick", *goals)
    return f"{target}/unchecked-classes:{target}/test-classes:{libraries.read_text()}"


def pyspark(version: str) -> Path:
    """A folder for PYTHONPATH that holds that PySpark, installed on first use."""
    folder = ROOT / f"target/benchmark-pyspark-{version}"
    if not folder.exists():
        run(PYTHON, "-m", "pip", "install", "--quiet", "--target", folder, f"pyspark=={version}")
    return folder


def java(main: str, *options: str) -> list[str]:
    """The command for a class on the tests' class path."""
    return [
        "java",
        f"@{ROOT}/conf/jvm.options",
        "-XX:+UseParallelGC",
        *options,
        "-cp",
        class_path(),
        main,
    ]


def alternate(rounds: int, *tasks: Callable[[], float]) -> list[float]:
    """The median of each task, taking turns so that all see the same machine."""
    results = [[task() for task in tasks] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*results, strict=False)]


def summary(values: Sequence[float], digits: int = 2) -> str:
    """The median, and the range."""
    return f"{statistics.median(values):.{digits}f} ({min(values):.{digits}f}–{max(values):.{digits}f})"
