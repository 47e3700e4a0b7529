"""PySpark 4, with an executor in a process of its own."""

import os

import pytest
import support
from any_session import *  # noqa: F403
from classic_session import *  # noqa: F403

import spscore


@pytest.fixture(scope="module", autouse=True)
def spark(tmp_path_factory):
    support.install_spark(support.SPARK_4)
    os.environ["SPARK_SCALA_VERSION"] = "2.13"
    settings = {"spark.driver.maxResultSize": "4m"}
    with support.classic_session("local-cluster[1,2,1024]", tmp_path_factory.mktemp("spark"), **settings) as session:
        yield session


def test_a_new_session_works_after_the_first_has_stopped(spark, tmp_path):
    """The last of this suite, since it ends the suite's session."""

    def engine():
        return spscore.simulate(layout="rook", n=16, replications=8).to_dict()["execution"]["engine"]

    assert engine() == "spark local-cluster[1,2,1024]"
    spark.stop()
    with support.classic_session("local-cluster[1,1,1024]", tmp_path):
        assert engine() == "spark local-cluster[1,1,1024]"
