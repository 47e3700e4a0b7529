"""The spscore command, for an installed package."""

from __future__ import annotations

import importlib.util
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from spscore import _java
from spscore._errors import JavaError

_BAD_INPUT = 2
_INTERRUPTED = 130


def main() -> int:
    arguments = sys.argv[1:]
    try:
        if any(re.match(r"--master\b|(--[\w-]+=)?(table:|[a-zA-Z][\w+.-]+:/)", word) for word in arguments):
            return _run(arguments, _spark_jars())
        return _run_with_pyarrow(arguments) if any(map(_may_be_parquet, arguments)) else _run(arguments, [])
    except JavaError as error:
        print(f"spscore: {error}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED


def _spark_jars() -> list[str]:
    found = importlib.util.find_spec("pyspark")
    if found is None or found.origin is None:
        raise JavaError("--master, a catalog table or a path with a scheme needs Spark: pip install pyspark.")
    return [str(Path(found.origin).parent / "jars" / "*")]


def _may_be_parquet(argument: str) -> bool:
    path = Path(re.sub(r"^--[\w-]+=", "", argument) or "-")
    try:
        # Looking into a pipe would take its first bytes.
        if not path.is_file():
            return path.is_dir()
        with path.open("rb") as file:
            return file.read(4) == b"PAR1"
    except OSError:
        return False


def _run(arguments: list[str], class_path: list[str]) -> int:
    command = [*_java.command("cli.Main", class_path), *arguments]
    with subprocess.Popen(command, stderr=subprocess.PIPE, env=_java.environment(), close_fds=False) as java:
        try:
            for line in (line.decode("utf-8", "replace") for line in java.stderr or ()):
                if not _java.is_chatter(line):
                    print(line, end="", file=sys.stderr, flush=True)
            return java.wait()
        finally:
            java.kill()


def _run_with_pyarrow(arguments: list[str]) -> int:
    # Imported here, as pandas takes longer to load than a small job does to run.
    from spscore import _process
    from spscore._holdings import Holdings
    from spscore._scratch import Scratch

    with tempfile.TemporaryDirectory(prefix="spscore-") as folder:
        holdings = Holdings(Scratch(folder))
        last = _process.run({**holdings.request(arguments), "command": True}, holdings)
    print(last["log"], end="", file=sys.stderr)
    sys.stdout.buffer.write(last["text"].encode())
    return int(last["status"])
