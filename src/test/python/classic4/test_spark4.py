"""PySpark 4, with an executor in a process of its own."""

import os

import pytest
import support
from any_session import *  # noqa: F403
from classic_session import *  # noqa: F403


@pytest.fixture(scope="module", autouse=True)
def spark(tmp_path_factory):
    support.install_spark(support.SPARK_4)
    os.environ["SPARK_SCALA_VERSION"] = "2.13"
    settings = {"spark.driver.maxResultSize": "4m"}
    with support.classic_session("local-cluster[1,2,1024]", tmp_path_factory.mktemp("spark"), **settings) as session:
        yield session
