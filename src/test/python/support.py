"""What the suites share: the sample, the command line's answers, and real Spark."""

import fcntl
import json
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
CSV = ROOT / "data-samples/columbus.csv"
GAL = ROOT / "data-samples/columbus.gal"
FORMATS = ROOT / "src/test/resources/formats"
CRIME = "CRIME ~ INC + HOVAL"
SPARK_3, SPARK_4 = "3.5.7", "4.3.0"
# A test does so little that Java's optimizing compiler would take half of the processor's time.
# The vector kernel crawls without that compiler, so Spark 4's separate executors keep it.
BRIEF_JVM = "-XX:TieredStopAtLevel=1"
LOOPBACK = {
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.master.rest.enabled": "false",
    "spark.sql.shuffle.partitions": "2",
}
# It would take many minutes.
ENDLESS = {"layout": "queen", "n": 144, "tests": "lm-error", "replications": 200_000, "bootstrap": 9999, "scheme": "rr"}


@cache
def command_line(*arguments):
    words = ["java", BRIEF_JVM, "-jar", ROOT / "target/spscore.jar", *arguments, "--format", "json"]
    return json.loads(subprocess.run(list(map(str, words)), capture_output=True, check=True).stdout)


def columbus(command="diagnose", *flags):
    return command_line(command, "--data", CSV, "--formula", CRIME, "--id", "NEIG", "--weights", GAL, *flags)


def numbers(result):
    fields = result if isinstance(result, dict) else result.to_dict()
    return {name: fields[name] for name in ("tests", "regression", "coefficients", "parameters") if name in fields}


def gal_links():
    lines = GAL.read_text().splitlines()[1:]
    pairs = zip(lines[::2], lines[1::2], strict=True)
    return [(int(unit.split()[0]), int(other)) for unit, others in pairs for other in others.split()]


def install(name, *pip_arguments):
    """Puts a package in a folder of its own, and that on this process's path and its children's."""
    folder = ROOT / "target/it" / name
    folder.parent.mkdir(parents=True, exist_ok=True)
    # Two suites that run at once may want the same package.
    with open(f"{folder}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "installed").exists():
            pip = [sys.executable, "-m", "pip", "install", "-q", "--no-compile", "--upgrade", "--target", folder]
            subprocess.run([*pip, *pip_arguments], check=True)
            (folder / "installed").touch()
    sys.path.insert(0, str(folder))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))
    return folder


def install_spark(version):
    # pip first packs PySpark's jars into a wheel, and need not compress them again.
    uncompressed = "--config-settings=--build-option=--compression=stored"
    home = install(f"pyspark-{version}", uncompressed, f"pyspark=={version}") / "pyspark"
    os.environ.update(SPARK_HOME=str(home), SPARK_SUBMIT_OPTS=BRIEF_JVM)
    return home


def maven_jars(*artifacts):
    folder = ROOT / "target/it/jars"
    jars = [folder / "{1}-{2}.jar".format(*artifact.split(":")) for artifact in artifacts]
    for artifact, jar in zip(artifacts, jars, strict=True):
        if not jar.exists():
            copy = ["mvn", "-B", "-q", "dependency:copy", f"-Dartifact={artifact}", f"-DoutputDirectory={folder}"]
            subprocess.run(copy, cwd=ROOT, check=True)
    return ",".join(map(str, jars))


@contextmanager
def classic_session(master, folder, **settings):
    from pyspark.sql import SparkSession

    places = {
        "spark.sql.warehouse.dir": folder / "warehouse",
        "spark.driver.extraJavaOptions": f"-Dderby.system.home={folder}",
    }
    builder = SparkSession.builder.master(master)
    for name, value in (LOOPBACK | places | settings).items():
        builder = builder.config(name, str(value))
    spark = builder.getOrCreate()
    try:
        yield spark
    finally:
        spark.stop()


def wait_for(condition, seconds=120):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "It never happened."
        time.sleep(0.1)


@contextmanager
def interrupted_when(condition):
    """Does what Ctrl-C or a notebook's stop button does, and expects the block to end by it."""
    happened = threading.Event()

    def watch():
        try:
            wait_for(condition, 60)
            happened.set()
        finally:
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    # A shell starts background jobs with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=watch, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        yield
    assert happened.is_set()


def run_notebook(name):
    """Runs a Python notebook's cells in IPython, and gives what they printed and displayed."""
    from IPython.core.interactiveshell import InteractiveShell
    from IPython.utils.capture import capture_output

    text = (ROOT / f"jobs/notebooks/{name}.py").read_text()
    os.environ["IPYTHONDIR"] = str(ROOT / "target/it/ipython")
    shell = InteractiveShell.instance()
    shell.display_formatter.active_types = ["text/plain", "text/html"]
    with capture_output() as shown:
        for cell in text.replace("/Volumes/main/default/spscore", str(ROOT / "data-samples")).split(
            "# COMMAND ----------"
        ):
            shell.run_cell(cell).raise_error()
    return shown
