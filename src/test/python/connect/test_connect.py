"""The Python client and the thin JVM one, with data that come to the client."""

import json
import re
import subprocess

import pytest
import support
from any_session import *  # noqa: F403
from support import CRIME, CSV, ENDLESS, FORMATS, GAL, ROOT, columbus, numbers, wait_for

import spscore

# The thin client's empty stand-ins for SparkContext and the like, which PySpark does not ship.
SHIMS = "4.3.0"


def test_a_short_bootstrap_stays_on_the_client(frame):
    short = spscore.diagnose(frame, CRIME, id="NEIG", weights=GAL, bootstrap=99)
    assert short.to_dict()["execution"]["engine"] == "in-process"


def test_what_the_client_cannot_do_is_refused_with_the_remedy(spark, frame, monkeypatch):
    monkeypatch.setenv("SPSCORE_MEMORY", "256m")
    with pytest.raises(spscore.InputError, match="Bringing 5,000,000 rows to this client needs about"):
        spscore.diagnose(
            spark.range(5_000_000).selectExpr("id % 9 as g", "rand(1) as y"), "y ~ 1", groups="g", distribute="never"
        )
    with pytest.raises(spscore.InputError, match="out= must be a path on this client"):
        spscore.diagnose(frame, CRIME, groups="CP", out="file:/tmp/result.json")
    with pytest.raises(spscore.InputError, match="is a folder. Read it with spark.read"):
        spscore.diagnose(FORMATS.as_uri(), CRIME, groups="CP")


def test_a_long_job_runs_on_the_server_until_it_is_interrupted(spark, log):
    before = len(log.read_text())
    # The trial of a route comes first, and its stages have one task each.
    with support.interrupted_when(lambda: re.search(r"Submitting \d\d+ missing tasks", log.read_text()[before:])):
        spscore.simulate(**ENDLESS)
    wait_for(lambda: "cancelled" in log.read_text()[before:].lower())
    assert spark.range(3).count() == 3


def test_a_jvm_client_without_hadoop_reads_paths_with_a_scheme_and_uses_scratch_tables(spark, home, address, log):
    # The client's jar comes first: it holds its own, shaded, copies of some classes.
    own = "spark-connect-client-jvm", "spark-sql-api", "spark-common-utils", "spark-unsafe", "spark-variant"
    jars = [ROOT / "target/spscore.jar", *(jar for start in own for jar in (home / "jars").rglob(f"{start}*.jar"))]
    jars += [jar for jar in (home / "jars").glob("*.jar") if not jar.name.startswith(("spark-", "hadoop", "parquet"))]
    jars.append(support.maven_jars(f"org.apache.spark:spark-connect-shims_2.13:{SHIMS}"))
    java = ["java", f"@{ROOT}/conf/jvm.options", support.BRIEF_JVM, f"-Dspark.remote={address}"]
    java += ["-cp", ":".join(map(str, jars))]
    flags = ["--data", CSV.as_uri(), "--formula", CRIME, "--id", "NEIG", "--weights", GAL.as_uri()]
    command = [*java, "dev.spscore.cli.Main", "diagnose", *flags]
    done = subprocess.run([*command, "--format", "json"], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert numbers(json.loads(done.stdout)) == numbers(columbus())
    refused = subprocess.run([*command, "--out", "file:/tmp/result.json"], capture_output=True, text=True, check=False)
    assert refused.returncode == 2 and "no Hadoop" in refused.stderr
    sharded = [*command, "--format", "json", "--distribute", "always", "--scratch", "default", "--partitions", "2"]
    result = json.loads(subprocess.run(sharded, capture_output=True, check=True).stdout)
    assert result["execution"] == {"data": "sharded", "route": "java-function"}
    assert result["tests"][0]["statistic"] == pytest.approx(columbus()["tests"][0]["statistic"], rel=1e-9)
    assert "spscore_scratch_" in log.read_text() and not spark.sql("show tables like 'spscore*'").collect()
