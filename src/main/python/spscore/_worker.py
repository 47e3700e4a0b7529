"""Runs on an executor whose server takes no Java functions, and pipes blocks through a small JVM.

Java's StepWorker describes the messages. The JVM stays for the next task, which then finds its code compiled, and ends
when it has been idle for a while or when this process does.
"""

from __future__ import annotations

import os
import subprocess
import tempfile
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from spscore import _blocks, _java
from spscore._errors import JavaError
from spscore._scratch import Message

_IDLE_SECONDS = 10
# With Python and one batch of rows, this stays within the 1 GB that serverless compute gives to user code.
_OPTIONS = ["-Xmx400m", "-Xms200m", "-XX:+UseSerialGC", "-XX:CompressedClassSpaceSize=64m"]
_OPTIONS += ["-XX:ReservedCodeCacheSize=64m"]


class _Jvm:
    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the process that writes to it.
        command, pipe = _java.command("spark.StepWorker", own_options=_OPTIONS), subprocess.PIPE
        environment = {**os.environ, "MALLOC_ARENA_MAX": "2"}
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=self._log, env=environment)
        self.timer = threading.Timer(0, self.end)

    def _read(self, size: int) -> bytes:
        assert self._process.stdout is not None
        found = self._process.stdout.read(size)
        if len(found) < size:
            self._log.seek(0)
            lines = self._log.read().decode("utf-8", "replace").splitlines()
            said = " ".join(line for line in lines if not _java.is_chatter(line))[:500]
            raise JavaError(f"A worker's Java process ended. {said or 'It may have run out of memory.'}")
        return found

    def _count(self) -> int:
        return int.from_bytes(self._read(4), "big")

    def run(self, call: bytes, rows: Sequence[Any]) -> list[bytes]:
        assert self._process.stdin is not None
        with suppress(BrokenPipeError):
            self._process.stdin.write((1 + len(rows)).to_bytes(4, "big"))
            for array in call, *rows:
                self._process.stdin.writelines([len(array).to_bytes(4, "big"), array])
            self._process.stdin.flush()
        error, *made = (self._read(self._count()) for _ in range(self._count()))
        if error:
            raise RuntimeError(error.decode())
        return made

    def end(self) -> None:
        self._process.kill()
        self._process.communicate()
        self._log.close()


# Whoever takes a JVM out of this list owns it.
_idle: list[_Jvm] = []


def _take() -> _Jvm:
    try:
        jvm = _idle.pop()
    except IndexError:
        return _Jvm()
    jvm.timer.cancel()
    return jvm


def _leave(jvm: _Jvm) -> None:
    def end_if_idle() -> None:
        with suppress(ValueError):
            _idle.remove(jvm)
            jvm.end()

    jvm.timer = threading.Timer(_IDLE_SECONDS, end_if_idle)
    jvm.timer.daemon = True
    jvm.timer.start()
    _idle.append(jvm)


def _inputs(batches: Iterable[Any], reading: Message | None) -> Iterator[Sequence[Any]]:
    if reading is not None:
        return ([block] for block in _blocks.of_batches(batches, reading["kinds"], reading["bytes"]))
    return ([each.as_buffer() for each in row.values] for batch in batches for row in batch.column(0))


def run(code: int, call: bytes, reading: Message | None, batches: Iterable[Any]) -> Iterator[Any]:
    """The function for mapInArrow. Each row is a list of arrays, unless the rows are a user's, still to be packed."""
    if code != _java.code_checksum():
        raise JavaError("The executors have another version of spscore than this client. Install the same one on both.")
    jvm = _take()
    try:
        for rows in _inputs(batches, reading):
            if made := jvm.run(call, rows):
                yield _blocks.as_batch(made)
    except BaseException:
        jvm.end()
        raise
    _leave(jvm)
