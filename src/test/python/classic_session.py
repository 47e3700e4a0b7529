"""Tests for a classic session, whose JVM starts without our jar."""

import threading

import pytest
from support import CRIME, ENDLESS, columbus, gal_links, interrupted_when, run_notebook, wait_for

import spscore

# Progress is first shown when a task ends, so these are short.
ENDLESS_IN_SHORT_TASKS = ENDLESS | {"partitions": 20_000}


def test_the_check_notebook_runs():
    lines = [line.split(", in ")[0] for line in run_notebook("check").stdout.splitlines()]
    assert lines[1:] == ["data on the driver: works", "shards, as spscore chooses: works"]


def test_an_interrupt_ends_the_job_and_leaves_the_session_usable(spark, capsys):
    jobs = spark.sparkContext.statusTracker().getActiveJobsIds
    with interrupted_when(lambda: "replications, about" in capsys.readouterr().err):
        spscore.simulate(**ENDLESS_IN_SHORT_TASKS)
    wait_for(lambda: not jobs())
    assert spscore.simulate(layout="rook", n=16, replications=8).to_dict()["execution"]["engine"].startswith("spark ")


def test_an_interrupt_ends_the_job_though_the_next_connection_is_closed(spark, capsys, monkeypatch):
    client = spark.sparkContext._gateway._gateway_client
    connect = client._create_new_connection
    refusals = []

    def refuse_once():
        if threading.current_thread() is threading.main_thread() and not refusals:
            refusals.append(ConnectionResetError())
            raise refusals[0]
        return connect()

    jobs = spark.sparkContext.statusTracker().getActiveJobsIds
    monkeypatch.setattr(client, "_create_new_connection", refuse_once)
    with interrupted_when(lambda: "replications, about" in capsys.readouterr().err):
        spscore.simulate(**ENDLESS_IN_SHORT_TASKS)
    assert refusals
    wait_for(lambda: not jobs())


def test_file_systems_follow_the_sessions_settings(spark, tmp_path):
    spark.conf.set("fs.viewfs.mounttable.own.link./out", tmp_path.as_uri())
    for replications in 8, 9:
        spscore.simulate(layout="rook", n=16, replications=replications, out="viewfs://own/out/study.json")
    assert '"replications": 9' in (tmp_path / "study.json").read_text()
    with pytest.raises(spscore.InputError, match="Cannot write viewfs://own/study.json"):
        spscore.simulate(**ENDLESS, out="viewfs://own/study.json")


def test_frames_stay_in_spark_when_asked(spark, frame):
    edges = spark.createDataFrame(gal_links(), "src long, dst long")
    result = spscore.diagnose(frame, CRIME, id="NEIG", weights=edges, distribute="always", partitions=2)
    assert result.to_dict()["execution"]["data"] == "sharded"
    expected = {test["test"]: test["statistic"] for test in columbus()["tests"]}
    assert len(result.tests) == 14
    assert result.tests["statistic"].to_dict() == pytest.approx({t: expected[t] for t in result.tests.index}, abs=1e-9)
    with pytest.raises(spscore.InputError, match='no order of the units.*distribute="never"'):
        spscore.diagnose(frame, CRIME, groups="CP", tests="opg-error", distribute="always")


def test_a_frame_that_the_driver_cannot_collect_is_sharded(spark):
    """Each suite limits results to 4 MB."""
    pupils = spark.range(500_000).selectExpr("int(id / 25) as room", "randn(1) as x", "randn(2) as y")
    result = spscore.diagnose(pupils, "y ~ x", groups="room", tests="lm-error")
    assert result.to_dict()["execution"]["data"] == "sharded"
    assert "spark.driver.maxResultSize" in result.notes[0]
