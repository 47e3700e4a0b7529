"""Shards from Python on Spark Connect, under the limits of serverless compute."""

import json
import subprocess
from functools import cache
from pathlib import Path

import pandas
import pytest
import support
from support import CRIME, CSV, GAL, ROOT, columbus, gal_links, numbers, wait_for

import spscore
from spscore import _java

STAR = ROOT / "data-samples/star-kindergarten.csv"
MATH = {"formula": "math ~ small + girl | school", "id": "pupil", "groups": "teacher", "distribute": "always"}


def refuse(*arguments, **options):
    raise RuntimeError("[NOT_SUPPORTED_WITH_SERVERLESS]")


@pytest.fixture
def no_persist(spark, monkeypatch):
    for name in "cache", "persist", "unpersist", "checkpoint", "localCheckpoint", "createGlobalTempView":
        monkeypatch.setattr(type(spark.range(1)), name, refuse)


@pytest.fixture
def installed(packages):
    """As %pip does for the executors."""
    link = packages / "spscore"
    if not link.exists():
        link.symlink_to(ROOT / "src/main/python/spscore")


@pytest.fixture(params=["java-function", "worker"])
def route(request, spark, monkeypatch, no_persist):
    if request.param == "worker":
        request.getfixturevalue("installed")
        monkeypatch.setattr(type(spark), "addArtifact", refuse)
        monkeypatch.setattr(type(spark.udf), "registerJavaFunction", refuse)
    return request.param


@pytest.fixture
def late_refusal(spark, monkeypatch):
    """The server takes the function, and refuses it in the first task."""

    def register(self, name, java_class, returns):
        self.register(name, lambda call, rows: [][0], returns)

    monkeypatch.setattr(type(spark.udf), "registerJavaFunction", register)


@pytest.fixture
def pupils(spark):
    return spark.read.csv(str(STAR), header=True, inferSchema=True, nullValue="NA").repartition(3)


@pytest.fixture(autouse=True)
def nothing_is_left(spark, log):
    yield
    assert not spark.sql("show tables like 'spscore*'").collect()
    assert not list(log.parent.rglob("spscore_scratch_*"))


@cache
def on_classic_shards():
    flags = [f"--{name}={value}" for name, value in MATH.items()]
    words = [ROOT / "jobs/spscore", "diagnose", "--data", STAR, *flags, "--bootstrap=199", "--format=json"]
    return json.loads(subprocess.run(words, capture_output=True, check=True).stdout)


def assert_agree(actual, expected):
    if isinstance(expected, dict):
        assert actual.keys() == expected.keys()
        for name in expected:
            assert_agree(actual[name], expected[name])
    elif isinstance(expected, list):
        for pair in zip(actual, expected, strict=True):
            assert_agree(*pair)
    else:
        assert actual == (pytest.approx(expected, rel=1e-9, abs=1e-11) if isinstance(expected, float) else expected)


def workers():
    def command(process):
        try:
            return (process / "cmdline").read_bytes()
        except OSError:
            return b""

    return [
        each for each in Path("/proc").glob("[0-9]*") if f"{_java.jar()}\0dev.spscore.spark".encode() in command(each)
    ]


def test_each_route_gives_the_numbers_of_a_classic_session(route, pupils):
    result = spscore.diagnose(pupils, **MATH, bootstrap=199, partitions=2).to_dict()
    assert (result["execution"]["data"], result["execution"]["route"]) == ("sharded", route)
    assert_agree(numbers(result), numbers(on_classic_shards()))
    assert_agree(result["conclusion"]["channels"], on_classic_shards()["conclusion"]["channels"])


def test_names_and_labels_are_never_read_as_sql(spark, route, pupils):
    odd = "a`; drop table x; --"
    spark.sql("create schema if not exists select")
    named = pupils.selectExpr("pupil", "math", "small", "girl", "school", "concat('\\');é', teacher) as room")
    options = MATH | {"groups": odd, "model": "slx", "vcov": "cluster:school", "partitions": 2}
    fitted = spscore.fit(named.withColumnRenamed("room", odd), **options, scratch="spark_catalog.select")
    expected = spscore.fit(STAR, **options | {"groups": "teacher", "distribute": "never"})
    assert_agree(numbers(fitted), numbers(expected))
    assert fitted.to_dict()["execution"]["route"] == route


def test_workers_who_change_teams_exchange_their_sums(spark, installed):
    columns = "id div 3 as worker", "id % 3 as year", "abs(hash(id)) % 40 as team", "sin(id) as x", "cos(id * id) as y"
    panel = spark.range(0, 900, 1, 2).selectExpr(*columns)
    options = {"id": "worker", "time": "year", "groups": "team", "tests": ["het-error"]}
    shards = spscore.diagnose(panel, "y ~ x | worker", **options, distribute="always", route="worker", partitions=1)
    assert_agree(numbers(shards), numbers(spscore.diagnose(panel, "y ~ x | worker", **options, distribute="never")))


def test_persisted_shards_take_links_and_data_from_the_client(spark):
    edges = spark.createDataFrame(gal_links(), "src long, dst long")
    result = spscore.diagnose(pandas.read_csv(CSV), CRIME, id="NEIG", weights=edges, distribute="always", partitions=2)
    expected = {test["test"]: test["statistic"] for test in columbus()["tests"]}
    assert_agree(dict(result.tests["statistic"]), {name: expected[name] for name in result.tests.index})


def test_a_refusal_in_the_task_leads_to_the_worker(late_refusal, installed):
    result = spscore.diagnose(CSV, CRIME, id="NEIG", weights=GAL, bootstrap=199, partitions=2)
    assert result.to_dict()["execution"]["route"] == "worker"
    assert numbers(result) == numbers(columbus("diagnose", "--bootstrap", 199))


def test_without_a_route_the_bootstrap_stays_here_and_shards_say_why(late_refusal, installed, pupils, monkeypatch):
    monkeypatch.setattr(_java, "code_checksum", lambda: 0)
    result = spscore.diagnose(CSV, CRIME, id="NEIG", weights=GAL, bootstrap=199, partitions=2)
    assert numbers(result) == numbers(columbus("diagnose", "--bootstrap", 199))
    assert any("ran on the client" in note for note in result.notes)
    tried = "Running a Java function failed: IndexError.*from a Python function failed: .*another version.*%pip"
    with pytest.raises(spscore.InputError, match=tried):
        spscore.diagnose(pupils, **MATH)


def test_the_check_notebook_takes_each_route(installed):
    printed = support.run_notebook("check").stdout.splitlines()
    assert [line.split(", in ")[0] for line in printed[1:]] == [
        "data on the driver: works",
        "shards, as spscore chooses: works by the route java-function",
        "shards, by a Java function: works by the route java-function",
        "shards, by a worker: works by the route worker",
        "shards in scratch tables: works by the route java-function",
    ]


def test_a_schema_that_takes_no_table_is_named(pupils):
    with pytest.raises(spscore.InputError, match="scratch table in `absent` failed: .*Name a schema .* scratch="):
        spscore.diagnose(pupils, **MATH, scratch="absent")


def test_a_failure_leaves_no_table(spark, no_persist):
    rows = spark.range(0, 9000, 1, 3).selectExpr("id % 99 g", "if(id < 8000, rand(1), raise_error('a bad row')) y")
    with pytest.raises(spscore.InputError, match=r"^Spark failed: [^\n]*a bad row[^\n]*$"):
        spscore.diagnose(rows, "y ~ 1", groups="g", distribute="always")


@pytest.mark.parametrize("route", ["worker"], indirect=True)
def test_an_interrupt_cancels_the_jobs_ends_the_workers_and_drops_the_tables(spark, route, log, capsys):
    rows = spark.range(0, 10**9, 1, 200).selectExpr("id div 20 g", "rand(1) y")
    before, shown = len(log.read_text()), []

    def reading():
        shown.append(capsys.readouterr().err)
        return "tasks); " in "".join(shown) and bool(workers())

    with support.interrupted_when(reading):
        spscore.diagnose(rows, "y ~ 1", groups="g", distribute="always")
    assert "cancelled" in log.read_text()[before:].lower()
    wait_for(lambda: not workers(), 30)


def test_sharded_rows_reach_a_table_a_file_and_a_frame(spark, pupils, installed, tmp_path):
    named = pupils.selectExpr("concat('p', pupil) as pupil", "math", "small", "girl", "school", "teacher")
    expected = spscore.fit(named.toPandas(), MATH["formula"], "ols", id="pupil", rows=True).rows.set_index("pupil")[
        "residual"
    ]

    def fit(data, rows, **more):
        return spscore.fit(data, MATH["formula"], "ols", id="pupil", distribute="always", rows=rows, **more)

    fit(named, "table:residuals", scratch="default", route="worker")
    fit(pupils, tmp_path / "rows.csv")
    in_file = pandas.read_csv(tmp_path / "rows.csv").assign(pupil=lambda rows: "p" + rows["pupil"].astype(str))
    for rows in spark.table("residuals").toPandas(), in_file:
        assert rows.set_index("pupil")["residual"].to_dict() == pytest.approx(expected.to_dict(), abs=1e-9)
    kept = fit(pupils, True).rows
    assert kept.selectExpr("sum(residual * residual)").first()[0] == pytest.approx((expected**2).sum())
    spark.sql("drop table residuals")
    for view in spark.sql("show views like 'spscore*'").collect():
        spark.catalog.dropTempView(view.viewName)
