"""PySpark 3.5 with Delta Lake, Sedona and a Hive metastore."""

import json
import subprocess

import pytest
import support
from any_session import *  # noqa: F403
from classic_session import *  # noqa: F403
from support import CRIME, CSV, GAL, LOOPBACK, ROOT, columbus, numbers

import spscore


@pytest.fixture(scope="module")
def home():
    return support.install_spark(support.SPARK_3)


@pytest.fixture(scope="module", autouse=True)
def spark(home, tmp_path_factory):
    jars = support.maven_jars(
        "io.delta:delta-spark_2.12:3.3.2",
        "io.delta:delta-storage:3.3.2",
        "org.apache.sedona:sedona-spark-shaded-3.5_2.12:1.8.0",
    )
    settings = {
        "spark.jars": jars,
        "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
        "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
        "spark.databricks.delta.snapshotPartitions": 1,
        "spark.driver.maxResultSize": "4m",
    }
    with support.classic_session("local[2]", tmp_path_factory.mktemp("spark"), **settings) as session:
        yield session


def test_a_delta_table_is_read_without_its_deleted_rows(frame, tmp_path):
    frame.selectExpr("NEIG", "CRIME + 1 as CRIME", "INC", "HOVAL").write.format("delta").save(str(tmp_path))
    frame.select("NEIG", "CRIME", "INC", "HOVAL").write.format("delta").mode("overwrite").save(str(tmp_path))
    assert numbers(spscore.diagnose(tmp_path, CRIME, id="NEIG", weights=GAL)) == numbers(columbus())


def test_sedonas_own_weights_are_those_of_a_distance_band(spark, frame):
    support.install("sedona-1.8.0", "--no-deps", "apache-sedona==1.8.0", "attrs")
    from sedona.spark import SedonaContext
    from sedona.spark.stats.weighting import add_binary_distance_band_column

    # Sedona needs the active session, which py4j's thread lost with an earlier interrupt.
    spark._jvm.SparkSession.setActiveSession(spark._jsparkSession)
    SedonaContext.create(spark)
    points = frame.selectExpr("*", "ST_Point(X, Y) as geometry")
    expected = spscore.diagnose(CSV, CRIME, id="NEIG", coords="X,Y", metric="planar", distance_band=3)
    assert expected.to_dict()["weights"]["islands"] > 0
    weighted = add_binary_distance_band_column(points, 3.0, include_self=False)
    assert numbers(spscore.diagnose(weighted, CRIME, id="NEIG", weights=weighted)) == numbers(expected)
    assert numbers(spscore.diagnose(points, CRIME, id="NEIG", metric="planar", distance_band=3)) == numbers(expected)


def test_spark_submit_finds_a_table_in_the_hive_metastore(home, tmp_path):
    settings = [word for pair in LOOPBACK.items() for word in ("--conf", "=".join(pair))]

    def run(program, *arguments):
        words = [home / "bin" / program, "--master", "local[1]", *settings, *arguments]
        return subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=True).stdout

    run("spark-sql", "-e", f"create table crime using csv options (path '{CSV}', header true)")
    flags = ["--data", "table:crime", "--formula", CRIME, "--id", "NEIG", "--weights", GAL, "--format", "json"]
    assert numbers(json.loads(run("spark-submit", ROOT / "target/spscore.jar", "diagnose", *flags))) == numbers(
        columbus()
    )
