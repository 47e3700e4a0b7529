"""Answers the JVM's questions about a PySpark DataFrame that the JVM cannot hold itself."""

from __future__ import annotations

import importlib.util
from typing import Any

from spscore import _blocks
from spscore._connect import spark_failures
from spscore._scratch import Message, Scratch


def selected(frame: Any, reading: Message) -> Any:
    """The columns that the JVM chose. They go by position, so that no name is read as SQL."""
    fields = frame.schema.fields
    plain = frame.toDF(*(f"c{at}" for at in range(len(fields))))
    for at in (at for at, field in enumerate(fields) if field.dataType.simpleString() == "vector"):
        from pyspark.ml.functions import vector_to_array

        plain = plain.withColumn(f"c{at}", vector_to_array(plain[f"c{at}"]))
    return plain.selectExpr(*reading["expressions"])


def answer(frame: Any, question: Message, scratch: Scratch) -> Message:
    with spark_failures(frame.sparkSession):
        if question["ask"] == "schema":
            return {"columns": [[field.name, field.dataType.simpleString()] for field in frame.schema.fields]}
        if question["ask"] == "count":
            return {"rows": frame.count()}
        reading = question["reading"]
        chosen = selected(frame.limit(question["limit"]) if question["limit"] else frame, reading)
        if hasattr(type(chosen), "toArrow") and importlib.util.find_spec("pyarrow"):
            return scratch.blobs(_blocks.of_batches(chosen.toArrow().to_batches(), reading["kinds"], reading["bytes"]))
        return scratch.blobs([_blocks.of_rows(chosen.collect(), reading["kinds"])])


def edges(frame: Any, id_column: str | None) -> Any:
    """The frame itself, or the links in Sedona's column, where an island becomes a self-link of weight zero."""
    if id_column is None or not dict(frame.dtypes).get("weights", "").startswith("array"):
        return frame
    unit = "`" + id_column.replace("`", "``") + "`"
    return frame.selectExpr(f"{unit} as src", "explode_outer(weights) as link").selectExpr(
        "src", f"if(link is null, src, link.neighbor.{unit}) as dst", "if(link is null, 0d, link.value) as weight"
    )
