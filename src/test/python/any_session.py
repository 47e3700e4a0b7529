"""Tests that hold on every kind of session. A suite imports them, and gives the fixture `spark`."""

import pandas
import pytest
from support import CRIME, CSV, FORMATS, GAL, columbus, command_line, gal_links, numbers, run_notebook

import spscore


@pytest.fixture
def frame(spark):
    return spark.read.csv(str(CSV), header=True, inferSchema=True).repartition(3)


def test_frames_give_the_numbers_of_the_command_line(spark, frame):
    edges = spark.createDataFrame(gal_links(), "src long, dst long")
    expected = numbers(columbus("diagnose", "--bootstrap", 199))
    for data, weights in (frame, edges), (pandas.read_csv(CSV), f"file:{GAL}"), (frame, pandas.DataFrame(gal_links())):
        result = spscore.diagnose(data, CRIME, id="NEIG", weights=weights, bootstrap=199, partitions=3)
        assert numbers(result) == expected
        assert result.to_dict()["execution"]["engine"].startswith("spark ")
    rows = result.to_df().select("test", "statistic").collect()
    assert dict(rows) == result.tests["statistic"].to_dict()
    fitted = spscore.fit(frame, CRIME, "sarar", id="NEIG", weights=GAL, error_weights=edges)
    assert numbers(fitted) == numbers(columbus("fit", "--model", "sarar", "--error-weights", GAL))


def test_tables_parquet_and_vectors_are_read(spark, frame):
    frame.createOrReplaceTempView("columbus")
    assert numbers(spscore.diagnose("table:columbus", CRIME, id="NEIG", weights=GAL)) == numbers(columbus())
    packed = frame.selectExpr("NEIG", "CRIME", "array(INC, HOVAL) as features", "struct(X) as unused")
    statistics = spscore.diagnose(packed, "CRIME ~ features", id="NEIG", weights=GAL).tests["statistic"]
    assert list(statistics) == [test["statistic"] for test in columbus()["tests"]]
    plain = command_line(
        "diagnose", "--data", FORMATS / "plain.csv", "--formula", "y~x", "--id", "id", "--groups", "town"
    )
    assert numbers(spscore.diagnose(FORMATS / "times.parquet", "y~x", id="id", groups="town")) == numbers(plain)


def test_bad_input_and_a_failing_query_are_explained_in_a_line(frame):
    with pytest.raises(spscore.InputError, match="no column 'INK'"):
        spscore.diagnose(frame, "CRIME ~ INK", groups="CP")
    failing = frame.selectExpr("CRIME", "CP", "if(NEIG < 9, INC, raise_error('a bad row')) as INC")
    with pytest.raises(spscore.InputError, match=r"^Spark failed: [^\n]*a bad row[^\n]*$"):
        spscore.diagnose(failing, "CRIME ~ INC", groups="CP")


def test_a_study_returns_more_than_the_limit_on_results():
    """Each suite sets that to 4 MB, and these rows fill 10."""
    study = spscore.simulate(layout="rook", n=16, tests=["lm-error", "lm-lag"], replications=600_000, partitions=2)
    flags = "--layout rook --n 16 --tests lm-error,lm-lag --replications 600000"
    assert study.to_dict()["cells"] == command_line("simulate", *flags.split())["cells"]
    assert study.to_dict()["execution"]["engine"].startswith("spark ")


def test_the_notebook_runs():
    pages = [output.data["text/html"] for output in run_notebook("columbus").outputs]
    assert len(pages) == 4
    assert "The models compared" in pages[0] and "slm-error" in pages[1]


def test_groups_are_those_of_sparks_own_group_by(spark):
    """Four half hours, of which the last two repeat the clock times of the first two in New York."""
    rows = spark.range(120).selectExpr("id", "id % 4 as room", "id % 7 as x", "id * id % 11 as y")
    labels = ["timestamp_seconds(1604206800 + 1800 * room)"]
    if spark.version >= "4":
        labels.append("collate(concat(if(id % 3 = 0, 'Room', 'ROOM'), room), 'UTF8_LCASE')")
    expected = numbers(spscore.diagnose(rows, "y ~ x", id="id", groups="room"))
    zone = spark.conf.get("spark.sql.session.timeZone")
    spark.conf.set("spark.sql.session.timeZone", "America/New_York")
    try:
        for label in labels:
            frame = rows.selectExpr("id", "x", "y", f"{label} as room")
            assert numbers(spscore.diagnose(frame, "y ~ x", id="id", groups="room")) == expected
    finally:
        spark.conf.set("spark.sql.session.timeZone", zone)


def test_rows_and_predictions_of_a_frame_come_back_as_a_frame(frame):
    fit = spscore.fit(frame, CRIME, "lag", id="NEIG", weights=GAL, rows=True)
    assert fit.rows.dtypes[:2] == [("NEIG", "bigint"), ("residual", "double")]
    crime = dict(frame.select("NEIG", "CRIME").collect())
    assert {row.NEIG: row.fitted + row.residual for row in fit.rows.collect()} == pytest.approx(crime)


def test_a_pipeline_fits_transforms_and_is_saved(frame, tmp_path):
    from pyspark.ml import Pipeline, PipelineModel
    from pyspark.ml.feature import VectorAssembler

    from spscore.ml import SpatialRegression

    stage = SpatialRegression(labelCol="CRIME", idCol="NEIG", neighbours=str(GAL))
    features = VectorAssembler(inputCols=["INC", "HOVAL"], outputCol="features")
    Pipeline(stages=[features, stage]).fit(frame).save(str(tmp_path / "saved"))
    loaded = PipelineModel.load(str(tmp_path / "saved"))
    expected = columbus("fit", "--model", "lag")
    assert loaded.stages[1].lag == pytest.approx(expected["parameters"]["lag"]["estimate"])
    assert loaded.stages[1].coefficients[1] == pytest.approx(expected["coefficients"]["HOVAL"]["estimate"])
    assert loaded.stages[1].covariance[0, 1] == pytest.approx(expected["covariance"]["INC"]["HOVAL"])
    # spatialreg's predictions for these regressors.
    in_r = pandas.read_csv(FORMATS.parent / "rows/spatialreg-lag.csv", index_col="NEIG")["prediction"]
    found = dict(
        loaded.transform(frame.withColumn("INC", frame.INC + 5 * frame.CP)).select("NEIG", "prediction").collect()
    )
    assert [found[unit] for unit in in_r.index] == pytest.approx(list(in_r), abs=1e-4)
