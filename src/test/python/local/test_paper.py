"""What a paper needs after the fit: rows, predictions, tables, and several regressions at once."""

import pickle

import maketables
import numpy
import pandas
import polars
import pyarrow
import pytest
from support import CRIME, CSV, GAL, ROOT, gal_links, numbers

import spscore

MATH = "math ~ small + girl | school"


@pytest.fixture(scope="module")
def pupils():
    """Shuffled, with an index of text, and with the rows that lack free_lunch dropped from a fit that uses it."""
    frame = pandas.read_csv(ROOT / "data-samples/star-kindergarten.csv").sample(frac=1, random_state=1)
    return frame.set_axis([f"r{at}" for at in range(len(frame))])


@pytest.fixture(scope="module")
def fit(pupils):
    gaps = pupils.assign(math=pupils["math"].where(numpy.arange(len(pupils)) % 50 > 0))
    return spscore.fit(gaps, MATH, "shock", id="pupil", groups="teacher", wald="small = girl", rows=True)


def test_rows_line_up_with_the_index_and_dropped_ones_are_empty(pupils, fit):
    rows = fit.rows
    assert rows.index.equals(pupils.index) and rows["pupil"].equals(pupils["pupil"])
    assert list(rows.index[rows["residual"].isna()]) == list(pupils.index[::50])
    assert (rows["fitted"] + rows["residual"] - pupils["math"]).abs().max() < 1e-10
    assert rows["shock"].groupby(pupils["teacher"]).std().max() < 1e-10


def test_a_prediction_follows_the_coefficient_and_names_an_unknown_level(pupils, fit):
    small = fit.predict(pupils.assign(small=1))
    gain = small["prediction_with_shock"] - fit.rows["fitted"]
    assert (gain - fit.coefficients.loc["small", "estimate"] * (1 - pupils["small"])).abs().max() < 1e-9
    with pytest.raises(spscore.InputError, match="no effect for school '999'"):
        fit.predict(pupils.head(1).assign(school=999))


def test_a_lag_predicts_with_the_weights_of_the_fit():
    regions = pandas.read_csv(CSV).set_index("NEIG").rename_axis(None)
    links = pandas.DataFrame(gal_links(), columns=["focal", "neighbor"])
    lag = spscore.fit(regions, CRIME, "lag", weights=links)
    regions["INC"] += 1
    gain = lag.predict(regions)["prediction"] - lag.predict()["prediction"]
    assert gain.index.equals(regions.index)
    assert gain.mean() == pytest.approx(lag.impacts.loc[("INC", "total"), "estimate"])


def test_rows_are_refused_once_the_file_has_changed(tmp_path):
    file = tmp_path / "regions.csv"
    file.write_text(CSV.read_text())
    result = spscore.diagnose(file, CRIME, id="NEIG", weights=GAL, tests="lm-error")
    file.write_text(CSV.read_text().replace("18.801754", "28.8"))
    with pytest.raises(spscore.InputError, match="have changed"):
        _ = result.rows
    with pytest.raises(spscore.InputError, match="pickle"):
        _ = pickle.loads(pickle.dumps(result)).rows


@pytest.mark.parametrize("kind", [polars.DataFrame, polars.LazyFrame, pyarrow.table])
def test_polars_and_arrow_go_in_and_come_back(pupils, kind):
    columns = {
        **pupils.to_dict("list"),
        "teacher": [f"t{each}" for each in pupils["teacher"]],
        "unused": [[1]] * len(pupils),
    }
    result = spscore.fit(kind(columns), MATH, "ols", groups="teacher", rows=True)
    assert isinstance(result.rows, pyarrow.Table if kind is pyarrow.table else polars.DataFrame)
    total = numpy.asarray(result.rows["fitted"]) + numpy.asarray(result.rows["residual"])
    assert total == pytest.approx(pupils["math"].to_numpy())


def test_several_regressions_have_their_own_results_and_rows(pupils):
    both = spscore.fit(pupils, "c(math, experience) ~ small | school", "ols", by="girl", rows=True)
    assert list(both.each) == [f"{outcome}, girl = {girl}" for outcome in ("math", "experience") for girl in (0, 1)]
    alone = spscore.fit(pupils.query("girl == 1"), "math ~ small | school", "ols", rows=True)
    assert numbers(both.each["math, girl = 1"]) == numbers(alone)
    for rows in both.rows["math"], both.each["math, girl = 1"].rows:
        assert rows.loc[alone.rows.index, "residual"].equals(alone.rows["residual"])
    assert list(both.glance()["nobs"]) == [2997, 2836] * 2
    assert both.tidy().columns[:3].tolist() == ["outcome", "subsample", "term"]
    assert both.to_pandas()["adjusted_p_value"].notna().sum() == 4


def test_a_fit_is_tidy_and_goes_into_tables(fit, tmp_path):
    small = fit.tidy().set_index("term").loc["small"]
    assert small["std_error"] ** 2 == pytest.approx(fit.covariance.loc["small", "small"])
    assert fit.glance().loc[0, ["model", "effects", "aic"]].tolist() == ["shock", "school", fit.to_dict()["aic"]]
    assert fit.wald.index.tolist() == ["small = girl"]
    latex = maketables.ETable([fit], model_stats=["N", "aic"]).make(type="tex")
    assert f"{small['estimate']:.3f}" in latex and "5,716" in latex and "school" in latex
    table = spscore.compare(fit, [fit], names=["a, b", "c"], terms="small", out=tmp_path / "table.tex")
    assert table.to_latex() == (tmp_path / "table.tex").read_text()
    assert "| a, b | c |" in table.to_markdown() and "girl |" not in table.to_markdown().split("Outcome")[0]


def test_the_next_step_is_a_call_that_can_be_pasted():
    my_pupils = pandas.read_csv(ROOT / "data-samples/star-kindergarten.csv")
    found = spscore.diagnose(my_pupils, "math ~ small | school", groups=["school", "teacher"], bootstrap=9)
    step = found.conclusion["next_step"]
    assert step == (
        'spscore.fit(my_pupils, "math ~ small | school", "shock", groups=["school", "teacher"], method="robust")'
    )
    assert step in repr(found) and "details=True" in repr(found)
    assert eval(step).to_dict()["model"] == "shock"
