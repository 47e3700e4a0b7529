"""Tests for a classic session, whose JVM starts without our jar."""

import pytest
from support import ENDLESS, interrupted_when, wait_for

import spscore


def test_an_interrupt_ends_the_job_and_leaves_the_session_usable(spark, capsys):
    jobs = spark.sparkContext.statusTracker().getActiveJobsIds
    with interrupted_when(lambda: "replications, about" in capsys.readouterr().err):
        spscore.simulate(**ENDLESS)
    wait_for(lambda: not jobs())
    assert spscore.simulate(layout="rook", n=16, replications=8).to_dict()["execution"]["engine"].startswith("spark ")


def test_file_systems_follow_the_sessions_settings(spark, tmp_path):
    spark.conf.set("fs.viewfs.mounttable.own.link./out", tmp_path.as_uri())
    for replications in 8, 9:
        spscore.simulate(layout="rook", n=16, replications=replications, out="viewfs://own/out/study.json")
    assert '"replications": 9' in (tmp_path / "study.json").read_text()
    with pytest.raises(spscore.InputError, match="Cannot write viewfs://own/study.json"):
        spscore.simulate(**ENDLESS, out="viewfs://own/study.json")
