"""What a call needs to know of a PySpark session, which may be Spark Connect's: its failures and its files."""

from __future__ import annotations

import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from spscore._errors import InputError
from spscore._scratch import Scratch


def reason(error: BaseException) -> str:
    """The error in one line: what our Java code said on an executor, a Python traceback's end, or the first line."""
    text = str(error).split("JVM stacktrace:")[0].strip() or type(error).__name__
    if marked := re.search(r"<spscore>(.*?)</spscore>", text, re.DOTALL):
        return marked[1]
    raised = re.findall(r"^[\w.]+(?:Error|Exception): .*", text.partition("Traceback")[2], re.MULTILINE)
    return str(raised[-1]) if raised else text.splitlines()[0]


@contextmanager
def spark_failures(spark: Any) -> Iterator[None]:
    """Reports Spark's failures in one line, and ends the call's queries on an interrupt."""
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
            raise InputError(f"Spark failed: {reason(error)}") from error
        raise
    finally:
        if remote:
            spark.removeTag(tag)


def is_connect(spark: Any) -> bool:
    return ".connect." in type(spark).__module__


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


def require_new(spark: Any, target: str) -> None:
    """Refuses an existing table before a long run. Spark itself refuses an existing folder when it writes."""
    with spark_failures(spark):
        if target.startswith("table:") and spark.catalog.tableExists(target.removeprefix("table:")):
            raise InputError(f"{target} exists already, and rows= replaces only a CSV file. Choose a new name.")


def write(frame: Any, target: str) -> None:
    """Writes the frame to a new table:NAME, or as Parquet."""
    with spark_failures(frame.sparkSession):
        if target.startswith("table:"):
            frame.write.saveAsTable(target.removeprefix("table:"))
        else:
            frame.write.parquet(target)
