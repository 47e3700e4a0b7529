"""What a Spark Connect session does for a call: it gives its frames and files, and runs tasks."""

from __future__ import annotations

import os
import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import pandas

from spscore import _java
from spscore._errors import InputError
from spscore._scratch import Message, Scratch
from spscore._tables import Table, Wanted, of_arrow

_FUNCTION = "spscore_task"
_AS_THEY_ARE = {"double", "float", "integer", "short", "byte", "array", "binary"}
_TEXT = {"string", "collated", "char", "varchar"}
_NESTED = {"struct", "map", "array", "binary", "vectorudt"}
# In Arrow, pandas, the files between, and the JVM's copies.
_BYTES_FOR_A_CELL = 100


def first_line(error: Exception) -> str:
    return (str(error).strip() or type(error).__name__).splitlines()[0]


@contextmanager
def spark_failures(spark: Any) -> Iterator[None]:
    """Gives Spark's failures in a line, and ends its queries on an interrupt."""
    tag = f"spscore-{uuid.uuid4()}"
    remote = is_connect(spark)
    if remote:
        spark.addTag(tag)
    try:
        yield
    except KeyboardInterrupt:
        if remote:
            spark.interruptTag(tag)
        raise
    except Exception as error:
        if type(error).__module__.split(".")[0] in ("pyspark", "py4j", "grpc"):
            raise InputError(f"Spark failed: {first_line(error)}") from error
        raise
    finally:
        if remote:
            spark.removeTag(tag)


def is_connect(spark: Any) -> bool:
    return ".connect." in type(spark).__module__


def client_memory() -> float:
    limits = [float("inf")]
    with suppress(ValueError, OSError, AttributeError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for container in "/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes":
        with suppress(ValueError, OSError):
            limits.append(int(Path(container).read_text()))
    if heap := re.fullmatch(r"(\d+)([kmg])", os.environ.get("SPSCORE_MEMORY", "").lower()):
        limits.append(int(heap[1]) * 1024 ** ("kmg".index(heap[2]) + 1))
    return min(limits)


def _selected(name: str, kind: str) -> str:
    """As the JVM takes them from a classic session, where long numbers may be ids."""
    text = f"cast({name} as string)"
    special = {
        "boolean": f"upper({text})",
        # Spellings that the collation takes for equal all become the first of them.
        "collated": f"min(collate({name}, 'UTF8_BINARY')) over (partition by {name})",
        # The hour that daylight saving repeats is written 01B:30:00 the second time.
        "timestamp": f"if(try_cast({text} as timestamp) < {name}, overlay({text} placing 'B' from 14 for 0), {text})",
    }
    return f"{special.get(kind, name if kind in _AS_THEY_ARE else text)} as {name}"


def _kind(type_: Any) -> str:
    return "collated" if getattr(type_, "collation", None) not in (None, "UTF8_BINARY") else str(type_.typeName())


def collect(frame: Any, wanted: Wanted) -> Table:
    with spark_failures(frame.sparkSession):
        names = [field.name for field in frame.schema.fields]
        kinds = [_kind(field.dataType) for field in frame.schema.fields]
        positions = [at for at, name in enumerate(names) if wanted.includes(name, kinds[at] not in _NESTED)]
        rows = frame.count()
        if rows * len(positions) * _BYTES_FOR_A_CELL > client_memory():
            raise InputError(
                f"Under Spark Connect the data come to this client, and {rows:,} rows of {len(positions)} columns need"
                f" more than its {client_memory() / 2**30:.2g} GB. Use a classic session or dedicated compute, where"
                " they can stay in Spark, or test a sample of whole groups."
            )
        if not positions:
            return Table(names, {}, rows, ordered=False)
        plain = frame.toDF(*(f"c{at}" for at in range(len(names))))
        for at in (at for at in positions if kinds[at] == "vectorudt"):
            from pyspark.ml.functions import vector_to_array

            plain, kinds[at] = plain.withColumn(f"c{at}", vector_to_array(plain[f"c{at}"])), "array"
        chosen = plain.selectExpr(*(_selected(f"c{at}", kinds[at]) for at in positions))
        if hasattr(type(chosen), "toArrow"):
            columns = [of_arrow(column) for column in chosen.toArrow().columns]
        else:
            columns = [column for _, column in pandas.DataFrame(chosen.collect(), columns=chosen.columns).items()]
    printed = [at for at in positions if kinds[at] not in _TEXT]
    return Table(names, dict(zip(positions, columns, strict=True)), len(columns[0]), ordered=False, printed=printed)


def edges(frame: Any, id_column: str | None) -> Any:
    """The frame itself, or the links in Sedona's column, where an island becomes a self-link of weight zero."""
    if id_column is None or not dict(frame.dtypes).get("weights", "").startswith("array"):
        return frame
    unit = "`" + id_column.replace("`", "``") + "`"
    return frame.selectExpr(f"{unit} as src", "explode_outer(weights) as link").selectExpr(
        "src", f"if(link is null, src, link.neighbor.{unit}) as dst", "if(link is null, 0d, link.value) as weight"
    )


def download(spark: Any, path: str, scratch: Scratch) -> str:
    """Copies a file that the server can reach, with those that belong to a shapefile, and gives the copy's path."""
    literal = re.sub(r"[\\\[\]{}*?]", r"\\\g<0>", path)
    pattern = literal[:-3] + "{shp,dbf,prj,cpg}" if path.endswith(".shp") else literal
    name, folder = path.rsplit("/", 1)[-1], scratch.new()
    with spark_failures(spark):
        files = spark.read.format("binaryFile").load(pattern)
        if not files.where(files.path.endswith("/" + name.replace(" ", "%20"))).select("path").take(1):
            raise InputError(f"{path} is a folder. Read it with spark.read, and pass the DataFrame.")
        folder.mkdir()
        for row in files.select("path", "content").collect():
            (folder / name).with_suffix(Path(row.path).suffix).write_bytes(row.content)
    return str(folder / name)


class Server:
    """Runs ranges of replications as a Java function of a query."""

    def __init__(self, spark: Any, scratch: Scratch) -> None:
        self._spark = spark
        self._scratch = scratch
        self._jobs = scratch.new()

    def prepare(self) -> Message:
        from pyspark.sql.types import BinaryType

        try:
            # Adding the same jar again does nothing.
            self._spark.addArtifact(str(_java.jar()))
            self._spark.udf.registerJavaFunction(_FUNCTION, "dev.spscore.spark.TaskFunction", BinaryType())
        except Exception as error:  # noqa: BLE001 - servers refuse Java code in many ways, and the client can do it.
            return {"refusal": f"it did not take spscore's jar ({first_line(error)})"}
        limit = "1g"
        with suppress(Exception):
            limit = self._spark.conf.get("spark.driver.maxResultSize", limit)
        return {"file": str(self._jobs), "limit": limit}

    def run(self, ranges: list[str]) -> Message:
        from pyspark.sql import functions

        with spark_failures(self._spark):
            jobs = self._spark.createDataFrame([(bytearray(self._jobs.read_bytes()),)], "jobs binary")
            own = functions.split(functions.lit(" ".join(ranges)), " ")[functions.col("id").cast("int")]
            tasks = self._spark.range(0, len(ranges), 1, len(ranges)).crossJoin(functions.broadcast(jobs))
            rows = tasks.select(functions.call_udf(_FUNCTION, functions.col("jobs"), own)).collect()
        return self._scratch.blobs([bytes(row[0]) for row in rows])
