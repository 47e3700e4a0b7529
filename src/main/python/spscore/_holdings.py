"""The data that Python holds for a call, and Python's answers to the JVM's questions about them."""

from __future__ import annotations

import sys
from functools import partial
from typing import Any

from spscore import _frames, _parquet
from spscore._errors import InputError
from spscore._matrices import Matrix
from spscore._scratch import Message, Scratch
from spscore._server import Server
from spscore._tables import Source, Wanted


class Holdings:
    def __init__(self, scratch: Scratch, connect_session: Any = None, route: str | None = None) -> None:
        self.scratch = scratch
        self.tables: dict[str, Source] = {}
        self.matrices: dict[str, Matrix] = {}
        self.frames: dict[str, Any] = {}
        # What Python assumed, for the report.
        self.notes: list[str] = []
        self.server = None if connect_session is None else Server(connect_session, scratch, self.frames, route)

    def close(self) -> None:
        if self.server is not None:
            self.server.close()

    def request(self, arguments: list[str]) -> Message:
        return {
            "arguments": arguments,
            "holds": [*self.tables, *self.matrices, *self.frames],
            "folder": str(self.scratch.folder),
            "frames": list(self.frames),
            "server": None if self.server is None else str(self.scratch.folder),
        }

    def respond(self, message: Message) -> Message | None:
        """The answer to a message from the JVM; None for progress, which needs no answer."""
        if "progress" in message:
            print(f"spscore: {message['progress']}", file=sys.stderr, flush=True)
            return None
        try:
            return self._answer(message)
        except InputError as error:
            return {"error": str(error)}

    def _answer(self, question: Message) -> Message:
        name = question.get("name", "")
        if question["ask"] == "matrix":
            return self.matrices[name].packed(self.scratch) if name in self.matrices else {}
        if question["ask"] == "geo":
            return {"geo": _parquet.geo_metadata(name)}
        if question["ask"] == "table":
            if name in self.matrices:
                raise InputError(f"A table is needed in the place of {name}, which is a matrix.")
            file = partial(_parquet.read, name, renames=question["renames"], nested=question["nested"])
            table = self.tables.get(name, file)(Wanted(set(question["keys"]), question["all"], question["plain"]))
            return table.packed(self.scratch) | {"notes": self.notes}
        if name in self.frames:
            return _frames.answer(self.frames[name], question, self.scratch)
        assert self.server is not None
        if question["ask"] == "wait":
            return self.server.wait()
        return self.server.start(question["action"], question["arguments"])
