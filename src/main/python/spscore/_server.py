"""Runs the JVM's plans as queries on a Spark Connect server. Java's Server says what each action and node means."""

from __future__ import annotations

import concurrent.futures
import itertools
import threading
import uuid
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from spscore import _blocks, _frames, _java, _worker
from spscore._connect import reason
from spscore._scratch import Message, Scratch

_FUNCTION = "spscore_step"
_SECONDS_BETWEEN_REPORTS = 1


def _taken(file: str) -> bytes:
    content = Path(file).read_bytes()
    Path(file).unlink()
    return content


class Server:
    """Runs actions on a thread of their own, so that the caller's thread can show progress and take an interrupt."""

    def __init__(self, spark: Any, scratch: Scratch, frames: dict[str, Any], only_route: str | None) -> None:
        self._spark = spark
        self._scratch = scratch
        self._frames = frames
        self._only_route = only_route
        self._route = ""
        self._tag = f"spscore-{uuid.uuid4()}"
        self._thread = concurrent.futures.ThreadPoolExecutor(1, self._tag)
        self._running: concurrent.futures.Future[Message | None] | None = None
        self._tasks_done = ""
        self._streamed: Iterator[Any] = iter(())
        # The query for a result's rows, once the JVM has handed one over.
        self.rows: Any = None
        # How to drop each view and table that may exist.
        self._made: dict[str, Callable[[], object]] = {}
        self._tables: set[str] = set()

    def start(self, action: str, arguments: Message) -> Message:
        self._tasks_done = ""
        self._running = self._thread.submit(self._tagged, partial(getattr(self, "_" + action), **arguments))
        return self.wait()

    def wait(self) -> Message:
        assert self._running is not None
        if not concurrent.futures.wait([self._running], _SECONDS_BETWEEN_REPORTS).done:
            return {"running": self._tasks_done}
        error = self._running.exception()
        return {"error": f"Spark failed: {reason(error)}"} if error else self._running.result() or {}

    def keep_rows(self) -> None:
        """Lets the views and tables behind the rows outlive the call. A view ends with the session."""
        for table in self._tables.intersection(self._made):
            message = f"The rows are kept in the table {table}, for you to drop. rows='table:NAME' names your own."
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        self._made.clear()

    def close(self) -> None:
        """Ends what is running, and drops what is left, however the call ended."""
        while self._running is not None and not self._running.done():
            # Interrupt repeatedly, since the thread may be between two queries.
            with suppress(Exception):
                self._spark.interruptTag(self._tag)
            concurrent.futures.wait([self._running], _SECONDS_BETWEEN_REPORTS)
        self._thread.shutdown()
        for name in list(self._made):
            if (failure := self._dropped(name)) is not None:
                message = f"{name} may still hold a copy of your data, since dropping it failed: {reason(failure)}"
                warnings.warn(message, RuntimeWarning, stacklevel=2)

    def _tagged(self, action: Callable[[], Message | None]) -> Message | None:
        own = threading.current_thread()

        def note(stages: Any, **_: Any) -> None:
            if threading.current_thread() is own and stages:
                done, tasks = sum(stage.num_completed_tasks for stage in stages), sum(s.num_tasks for s in stages)
                self._tasks_done = f" ({done} of {tasks} tasks)"

        self._spark.addTag(self._tag)
        # Spark 3.5 reports no progress.
        with suppress(AttributeError):
            self._spark.registerProgressHandler(note)
        try:
            return action()
        finally:
            with suppress(AttributeError):
                self._spark.removeProgressHandler(note)

    def _routes(self) -> Message:
        return {"only": self._only_route}

    def _use(self, route: str) -> None:
        from pyspark.sql.types import ArrayType, BinaryType

        self._route = route
        if route == "java-function":
            # Adding the same jar again does nothing.
            self._spark.addArtifact(str(_java.jar()))
            self._spark.udf.registerJavaFunction(_FUNCTION, "dev.spscore.spark.StepFunction", ArrayType(BinaryType()))

    def _try_arrow(self) -> None:
        if self._route == "java-function":
            self._packed(self._spark.range(0, 1, 1, 1), {"kinds": ["whole"], "bytes": 1}).collect()

    def _result_limit(self) -> Message:
        with suppress(Exception):
            return {"limit": self._spark.conf.get("spark.driver.maxResultSize", "1g")}
        return {"limit": "1g"}

    def _collect(self, plan: Message) -> Message:
        return self._scratch.blobs(bytes(row[0]) for row in self._query(plan).collect())

    def _open_stream(self, plan: Message) -> None:
        self._streamed = self._query(plan).toLocalIterator()

    def _next_row(self) -> Message:
        return self._scratch.blobs(bytes(row[0]) for row in itertools.islice(self._streamed, 1))

    def _hand_over(self, plan: Message) -> None:
        self.rows = self._query(plan)

    def _persist(self, plan: Message, view: str) -> None:
        from pyspark import StorageLevel

        # Dropping a view lets its persisted rows go too.
        self._made[view] = partial(self._spark.catalog.dropTempView, view)
        self._query(plan).createOrReplaceTempView(view)
        self._spark.table(view).persist(StorageLevel.DISK_ONLY)

    def _save(self, plan: Message, table: str, options: dict[str, str]) -> None:
        self._tables.add(table)
        self._made[table] = lambda: self._spark.catalog.tableExists(table) and self._spark.sql(f"drop table {table}")
        # The table comes first, so that dropping it also removes the files of a write that fails.
        self._spark.range(0).selectExpr("binary('') as value").write.options(**options).saveAsTable(table)
        self._query(plan).write.options(**options).mode("append").saveAsTable(table)

    def _drop(self, name: str) -> None:
        # If this fails, closing tries again.
        self._dropped(name)

    def _dropped(self, name: str) -> Exception | None:
        try:
            self._made[name]()
        except Exception as failure:  # noqa: BLE001 - the others must still be dropped.
            return failure
        del self._made[name]
        return None

    def _query(self, plan: Message) -> Any:
        from pyspark.sql import functions

        if plan["node"] == "given":
            rows = [(at, bytearray(_taken(file))) for at, file in enumerate(plan["files"])]
            numbered = functions.broadcast(self._spark.createDataFrame(rows, "id long, value binary"))
            return self._spark.range(0, len(rows), 1, max(1, len(rows))).join(numbered, "id").select("value")
        if plan["node"] == "table":
            return self._spark.table(plan["name"])
        if plan["node"] == "union":
            return self._query(plan["input"]).union(self._query(plan["other"]))
        if plan["node"] == "grouped":
            sent = self._query(plan["input"]).selectExpr("substring(value, 1, 4) as address", "value")
            together = sent.repartition(plan["tasks"], "address").groupBy("address")
            return together.agg(functions.collect_list("value").alias("value")).select("value")
        return self._applied(plan["input"], _taken(plan["call"]))

    def _applied(self, source: Message, call: bytes) -> Any:
        from pyspark.sql import functions

        reading = source if source["node"] == "read" else None
        rows = self._query(source) if reading is None else _frames.selected(self._frames[reading["name"]], reading)
        lists = functions.col("value") if source["node"] == "grouped" else functions.array("value")
        if self._route == "worker":
            work = partial(_worker.run, _java.code_checksum(), call, reading)
            return (rows if reading else rows.select(lists)).mapInArrow(lambda batches: work(batches), _blocks.SCHEMA)
        # As a literal, the call would be written out in every description of the plan.
        calls = functions.broadcast(self._spark.createDataFrame([(bytearray(call),)], "call binary"))
        made = functions.call_udf(_FUNCTION, functions.col("call"), lists)
        blocks = self._packed(rows, reading) if reading else rows
        return blocks.crossJoin(calls).select(functions.explode(made).alias("value"))

    @staticmethod
    def _packed(rows: Any, reading: Message) -> Any:
        from pyspark import cloudpickle

        # On this route the executors need not have spscore.
        cloudpickle.register_pickle_by_value(_blocks)
        pack = partial(_blocks.pack, reading["kinds"], reading["bytes"])
        return rows.mapInArrow(lambda batches: pack(batches), _blocks.SCHEMA)
