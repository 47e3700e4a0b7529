"""Diagnoses pupils on shards from Python, on a local session of one kind, and prints the seconds and the memory taken.

Usage: session_diagnose.py PARQUET classic|persist|java-function|worker. The last two keep shards in scratch tables.
"""

from __future__ import annotations

import json
import os
import re
import resource
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

import spscore

PROGRAMS = {"client JVM": "dev.spscore.cli.", "worker JVM": "dev.spscore.spark.", "worker Python": "pyspark.daemon"}


def watch(peaks: dict[str, float]) -> None:
    """The most that any one process of each kind has held, in MB."""
    while True:
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                command = (process / "cmdline").read_text(errors="replace")
                held = re.search(r"VmHWM:\s*(\d+)", (process / "status").read_text())
                for name, mark in PROGRAMS.items():
                    if held and mark in command and str(os.getpid()) in marks(process):
                        peaks[name] = max(peaks.get(name, 0), int(held[1]) / 1024)
        time.sleep(1)


def marks(process: Path) -> list[str]:
    return re.findall(r"SPSCORE_BENCHMARK=(\d+)", (process / "environ").read_text(errors="replace"))


def main(data: str, kind: str, folder: str) -> None:
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", SPSCORE_MEMORY="256m", SPSCORE_BENCHMARK=str(os.getpid()))
    builder = SparkSession.builder.master("local[2]") if kind == "classic" else SparkSession.builder.remote("local[2]")
    settings = {"connect.grpc.binding.address": "127.0.0.1", "ui.enabled": "false", "driver.memory": "2g"}
    for name, value in (settings | {"sql.warehouse.dir": folder, "ui.showConsoleProgress": "false"}).items():
        builder = builder.config(f"spark.{name}", value)
    spark = builder.getOrCreate()
    pupils = spark.read.parquet(data)
    options: dict[str, Any] = {} if kind in ("classic", "persist") else {"route": kind, "scratch": "default"}
    found: dict[str, float] = {}
    threading.Thread(target=watch, args=[found], daemon=True).start()
    start = time.perf_counter()
    spscore.diagnose(pupils, "y ~ x1 + x2 | school", id="id", groups="room", distribute="always", quiet=True, **options)
    own = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(json.dumps(found | {"seconds": time.perf_counter() - start, "client Python": own}))
    spark.stop()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as warehouse:
        main(sys.argv[1], sys.argv[2], warehouse)
