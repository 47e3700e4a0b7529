"""pandas and GeoPandas frames, and libpysal's weights, with no Spark."""

import pickle
from pathlib import Path

import geopandas
import libpysal
import numpy
import pandas
import pytest
import spreg
from support import CRIME, CSV, FORMATS, GAL, columbus, command_line, gal_links, numbers

import spscore

LM = ["lm-error", "lm-lag", "robust-lm-error", "robust-lm-lag", "lm-sarma"]


@pytest.fixture
def frame():
    return pandas.read_csv(CSV)


@pytest.fixture
def cells():
    return geopandas.read_parquet(FORMATS / "geo.parquet")


def test_a_frame_gives_the_numbers_of_the_command_line(frame):
    result = spscore.diagnose(
        frame.sample(frac=1, random_state=1).set_index("NEIG"),
        CRIME,
        id="NEIG",
        weights=GAL,
        bootstrap=numpy.int64(99),
        level=numpy.float64(0.05),
    )
    expected = columbus("diagnose", "--bootstrap", 99)
    assert numbers(result) == numbers(expected)
    assert result.tests.loc["moran", "statistic"] == expected["tests"][0]["statistic"]
    assert result.coefficients.loc["INC", "estimate"] == expected["regression"]["coefficients"]["INC"]["estimate"]
    assert result.conclusion["next"] == 'spscore.fit(..., model="lag", method="robust")'
    assert result.conclusion["next_step"] in repr(pickle.loads(pickle.dumps(result)))
    assert result._repr_html_().startswith("<iframe") and "The models compared" in result.to_html()
    fitted = spscore.fit(frame, CRIME, "lag", id="NEIG", weights=GAL)
    assert numbers(fitted) == numbers(columbus("fit", "--model", "lag"))
    assert list(fitted.coefficients.index[:4]) == ["(Intercept)", "INC", "HOVAL", "lag"]


def test_every_kind_of_column_means_what_it_does_in_a_file(frame, tmp_path):
    odd = frame.assign(
        NEIG=frame.NEIG + 2**60,
        INC=frame.INC.astype("Float64").mask(frame.NEIG == 3),
        HOVAL=frame.HOVAL.round().astype("Int32").mask(frame.NEIG == 4),
        rich=frame.INC > 15,
        kind=pandas.Categorical(frame.NEIG % 3),
        day=pandas.to_datetime(frame.NEIG % 2, unit="D"),
        town=("é" + (frame.NEIG // 7).astype(str)).mask(frame.NEIG == 5),
    )
    odd.assign(rich=odd.rich.astype(str).str.upper()).to_csv(tmp_path / "odd.csv", index=False)
    formula = "CRIME ~ INC + HOVAL + rich + day + {}"
    result = spscore.diagnose(odd.assign(unused=[{}] * 49), formula.format("kind"), id="NEIG", groups=["town"])
    flags = ["--formula", formula.format("factor(kind)"), "--id", "NEIG", "--groups", "town"]
    assert result.to_dict()["tests"] == command_line("diagnose", "--data", tmp_path / "odd.csv", *flags)["tests"]
    assert "Dropped 3 rows" in result.notes[0]


def test_the_lm_tests_are_spregs_however_the_weights_come(cells):
    w = libpysal.weights.Rook.from_dataframe(cells, use_index=True)
    w.transform = "r"
    theirs = spreg.LMtests(spreg.OLS(cells[["y"]].to_numpy(), cells[["x"]].to_numpy(float)), w)
    expected = [test[0] for test in (theirs.lme, theirs.lml, theirs.rlme, theirs.rlml, theirs.sarma)]
    named = libpysal.graph.Graph.build_contiguity(cells.set_index("id"), rook=True)
    shuffled = cells.sample(frac=1, random_state=1)
    for data, options in [
        (cells.rename_geometry("outline"), {"contiguity": "rook"}),
        (pandas.DataFrame(shuffled.drop(columns="geometry")), {"contiguity": "rook", "weights": cells, "id": "id"}),
        (cells, {"weights": w}),
        (cells, {"weights": w.sparse}),
        (cells, {"weights": w.full()[0]}),
        (shuffled, {"weights": w, "match": "id"}),
        (shuffled, {"weights": libpysal.weights.Rook.from_dataframe(shuffled, use_index=True), "id": "id"}),
        (shuffled, {"weights": named, "id": "id"}),
        (shuffled.set_index("id"), {"weights": named}),
        (shuffled, {"weights": named.adjacency, "id": "id"}),
        (shuffled, {"weights": named.adjacency.unstack(fill_value=0).iloc[::-1], "id": "id"}),
    ]:
        tests = spscore.diagnose(data, "y ~ x", tests=LM, **options).tests.loc[LM]
        assert list(tests["chi2"].fillna(tests["statistic"])) == pytest.approx(expected, rel=1e-10), options
    with pytest.raises(spscore.InputError, match='match="id" if they were built before'):
        spscore.diagnose(shuffled, "y ~ x", weights=w)


def test_a_crs_chooses_the_metric(cells):
    def links(data, **options):
        return spscore.weights(data, **options).to_dict()["links"]

    assert links(cells, distance_band=120) == 80
    assert links(cells.to_crs(3857), distance_band=120_000) == 80
    assert 'metric="great-circle"' in " ".join(spscore.weights(cells, knn=2, metric="planar").notes)


def test_parquet_is_read_without_spark(tmp_path):
    flags = ["--formula", "y~x", "--id", "id", "--contiguity", "rook"]
    expected = numbers(command_line("diagnose", "--data", FORMATS / "shapefile.zip", *flags))
    assert numbers(spscore.diagnose(FORMATS / "geo.parquet", "y~x", id="id", contiguity="rook")) == expected
    for weights in "edges.parquet", "matrix.parquet":
        assert (
            numbers(spscore.diagnose(FORMATS / "times.parquet", "y~x", id="id", weights=FORMATS / weights)) == expected
        )
    (tmp_path / "_delta_log").mkdir()
    (tmp_path / "part-0.parquet").write_bytes((FORMATS / "geo.parquet").read_bytes())
    with pytest.raises(spscore.InputError, match="Delta Lake"):
        spscore.weights(tmp_path, groups="town")


def test_weights_alone_are_described_and_written(tmp_path):
    described = spscore.weights(pandas.DataFrame(gal_links(), columns=["src", "dst"]), write=tmp_path / "w.gal")
    assert described.to_pandas().loc[0, "links"] == 232 == spscore.weights(tmp_path / "w.gal").to_dict()["links"]


def test_arrays_make_the_axes_of_a_study():
    study = spscore.simulate(layout="rook", n=range(16, 26, 9), error=numpy.array([0, 0.5]), replications=2e2)
    flags = "--layout rook --n 16 --n 25 --error 0 --error 0.5 --replications 200"
    assert study.to_dict()["cells"] == command_line("simulate", *flags.split())["cells"]
    assert study.to_pandas()["value"].dtype == float


def test_the_models_after_a_test_are_reached(frame, cells):
    fitted = spscore.fit(frame, CRIME, "durbin", id="NEIG", weights=GAL, durbin=["INC"], method="iv", vcov="robust")
    expected = columbus("fit", "--model", "durbin", "--durbin", "INC", "--method", "iv", "--vcov", "robust")
    assert fitted.impacts.loc["INC", "total"].to_dict() == expected["impacts"]["INC"]["total"]
    conley = spscore.fit(frame, CRIME, "ols", coords=["X", "Y"], metric="planar", vcov="conley:5", case_weights="HOVAL")
    assert conley.to_dict()["kernel"] == "bartlett" and conley.impacts.empty
    # The cells' CRS makes these kilometres.
    result = spscore.diagnose(cells, "y ~ x", contiguity="rook", correlogram=[120, 170])
    assert list(result.correlogram["links"]) == [80, 64] and "correlogram" not in result.tests.index
    with pytest.raises(spscore.InputError, match='method="iv".*model="ols" with vcov="cluster:COL"'):
        spscore.fit(frame, CRIME + " | CP", "lag", id="NEIG", weights=GAL)


def test_the_next_command_is_one_that_python_can_run():
    pupils = pandas.read_csv(Path(GAL).with_name("star-kindergarten.csv"))
    given = {"data": pupils, "formula": "math ~ small | school", "groups": "teacher"}
    assert spscore.diagnose(**given).conclusion["next"] == 'spscore.fit(..., model="shock", method="robust")'
    assert spscore.fit(**given, model="shock", method="robust").to_dict()["method"] == "robust"
    paired = spscore.fit(**given, model="ols", vcov="cluster:school,teacher")
    assert "cluster:school+teacher" in " ".join(paired.to_dict()["notes"])


def test_geoparquet_gives_its_primary_column_and_its_units(cells):
    native = FORMATS / "native.parquet"
    expected = numbers(spscore.diagnose(cells, "y ~ x", id="id", contiguity="rook"))
    assert numbers(spscore.diagnose(native, "y ~ x", id="id", contiguity="rook")) == expected
    for shapes in "geometry", "centre":
        assert "are degrees" in str(spscore.weights(native, id="id", knn=2, metric="planar", geometry=shapes).notes)
    in_feet = cells.set_crs(2263, allow_override=True)
    assert "US survey foot" in str(spscore.fit(in_feet, "y ~ x", "ols", vcov="conley:2").notes)


def test_libpysals_ids_are_labels_of_the_index(cells):
    def statistic(data, weights, **options):
        return spscore.diagnose(data, "y ~ x", weights=weights, tests="lm-lag", **options).tests["statistic"].item()

    def rook(frame):
        return libpysal.graph.Graph.build_contiguity(frame, rook=True)

    def shuffled(frame):
        return frame.sample(frac=1, random_state=1)

    expected = pytest.approx(statistic(cells, rook(cells)), rel=1e-10)
    from_one = cells.set_axis(range(1, 26)).assign(id=numpy.arange(25) * 7 % 25 + 1)
    two_levels = cells.set_index(["town", "id"])
    assert statistic(shuffled(cells), rook(cells).adjacency) == expected
    assert statistic(shuffled(cells), rook(cells).to_W().to_adjlist(), id="id") == expected
    assert statistic(shuffled(cells), rook(cells), id="id", match="index") == expected
    assert statistic(from_one, rook(from_one), id="id", match="index") == expected
    assert statistic(from_one, rook(from_one.set_index("id")), id="id", match="id") == expected
    by_levels = libpysal.weights.Rook.from_dataframe(two_levels, use_index=True)
    assert statistic(shuffled(two_levels), by_levels) == expected
    assert statistic(shuffled(two_levels), by_levels, id="id") == expected
    for data, weights in (
        (from_one, rook(from_one)),
        (from_one, rook(from_one).adjacency),
        (shuffled(cells), rook(cells)),
    ):
        with pytest.raises(spscore.InputError, match='Give match="index"'):
            statistic(data, weights, id="id")
