"""PySpark 4, with an executor in a process of its own."""

import os

import pytest
import support
from any_session import *  # noqa: F403
from classic_session import *  # noqa: F403

import spscore
from spscore import _classic


@pytest.fixture(scope="module", autouse=True)
def spark(tmp_path_factory):
    support.install_spark(support.SPARK_4)
    os.environ["SPARK_SCALA_VERSION"] = "2.13"
    settings = {"spark.driver.maxResultSize": "4m"}
    with support.classic_session("local-cluster[1,2,1024]", tmp_path_factory.mktemp("spark"), **settings) as session:
        yield session


def test_the_jvm_stage_runs_on_spark_4(spark, frame, tmp_path):
    from pyspark.ml.feature import VectorAssembler

    loader = _classic._loader(spark.sparkContext)
    stage = loader.loadClass("dev.spscore.ml.SpatialRegression").newInstance()
    data = VectorAssembler(inputCols=["INC", "HOVAL"], outputCol="features").transform(frame)._jdf
    model = stage.setLabelCol("CRIME").setIdCol("NEIG").setNeighbours(str(support.GAL)).fit(data)
    assert model.lag() == pytest.approx(support.columbus("fit", "--model", "lag")["parameters"]["lag"]["estimate"])
    assert model.transform(data).where("prediction > 0").count() == 49
    # py4j does not see save, which an interface two levels up defines.
    model.write().save(str(tmp_path / "model"))
    assert (tmp_path / "model/metadata").exists()


def test_a_new_session_works_after_the_first_has_stopped(spark, tmp_path):
    """The last of this suite, since it ends the suite's session."""

    def engine():
        return spscore.simulate(layout="rook", n=16, replications=8).to_dict()["execution"]["engine"]

    assert engine() == "spark local-cluster[1,2,1024]"
    spark.stop()
    with support.classic_session("local-cluster[1,1,1024]", tmp_path):
        assert engine() == "spark local-cluster[1,1,1024]"
