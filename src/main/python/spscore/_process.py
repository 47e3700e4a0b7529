"""Runs a call in a Java process of its own."""

from __future__ import annotations

import json
import subprocess
from contextlib import suppress

from spscore import _java
from spscore._errors import JavaError
from spscore._holdings import Holdings
from spscore._scratch import Message

_SECONDS_TO_END = 5


def run(request: Message, holdings: Holdings) -> Message:
    """Runs the call, and returns the JVM's last message with its standard error. No process outlives the call."""
    log = holdings.scratch.new()
    with log.open("wb") as errors:
        pipe = subprocess.PIPE
        java = subprocess.Popen(
            _java.command("cli.PipeCall"), stdin=pipe, stdout=pipe, stderr=errors, env=_java.environment()
        )
    last = None
    try:
        last = _converse(java, request, holdings)
    finally:
        # Ask Java to end before killing it, so that it can remove a file that it has half written.
        java.terminate()
        with suppress(subprocess.TimeoutExpired):
            java.wait(0 if last is not None else _SECONDS_TO_END)
        java.kill()
        java.communicate()
    lines = log.read_text("utf-8", "replace").splitlines(keepends=True)
    said = "".join(line for line in lines if not _java.is_chatter(line))
    if last is None:
        hint = "It may have run out of memory: set the environment variable SPSCORE_MEMORY to what is free, such as 4g."
        raise JavaError(f"Java ended without a result.\n{said or hint}")
    return {**last, "log": said}


def _converse(java: subprocess.Popen[bytes], request: Message, holdings: Holdings) -> Message | None:
    def send(message: Message | None) -> None:
        # If the process has ended, its standard error tells why, and a broken pipe adds nothing.
        with suppress(BrokenPipeError):
            if message is not None and java.stdin is not None:
                java.stdin.write(json.dumps(message).encode() + b"\n")
                java.stdin.flush()

    send(request)
    for line in java.stdout or ():
        if line.startswith(b"{"):
            message: Message = json.loads(line)
            if "ask" not in message and "progress" not in message:
                return message
            send(holdings.respond(message))
    return None
