"""What the types of a pandas frame say about its labels."""

import numpy
import pandas
import pyarrow
import pytest
from support import numbers

import spscore

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


@pytest.fixture
def panel():
    """Errors that last from month to month."""
    rng = numpy.random.default_rng(1)
    unit, month = numpy.divmod(numpy.arange(60 * 12), 12)
    errors = rng.normal(size=(60, 12)).cumsum(axis=1).ravel()
    x = rng.normal(size=len(unit))
    return pandas.DataFrame({"unit": unit, "month": month, "room": unit // 5, "x": x, "y": x + errors})


def test_periods_follow_a_category_or_a_clock(panel):
    def diagnose(periods):
        frame = panel.assign(month=periods)
        return spscore.diagnose(frame, "y ~ x", id="unit", time="month", effects="fixed", groups="room")

    expected = diagnose(panel.month)
    assert "correlated over time" in str(expected.to_dict()["tests"][0]["cautions"])
    # These pass twice through the hour in which daylight saving ends.
    times = pandas.date_range("2020-11-01 00:45", periods=12, freq="15min", tz="America/New_York")
    for periods in (
        pandas.Categorical.from_codes(panel.month, MONTHS, ordered=True),
        pandas.Categorical(panel.month.astype(str)),
        pandas.Categorical(panel.month, categories=[3, 1, 2, 0, *range(4, 12)]),
        times[panel.month],
    ):
        assert numbers(diagnose(periods)) == numbers(expected)


def test_a_category_keeps_its_base_and_a_dictionary_is_a_factor(panel, tmp_path):
    frame = panel.assign(
        size=pandas.Categorical.from_codes(panel.unit % 3, ["small", "medium", "large"], ordered=True),
        region=pandas.arrays.ArrowExtensionArray(pyarrow.array(30 - panel.month % 3 * 10).dictionary_encode()),
        rich=panel.x > 0,
    )
    fit = spscore.fit(frame, "y ~ size + region + rich", "ols")
    assert list(fit.coefficients.index[1:]) == ["sizemedium", "sizelarge", "region20", "region30", "richTRUE"]
    assert not any("text" in note or "rich" in note for note in fit.notes)
    frame[["y", "size"]].to_parquet(tmp_path / "sizes.parquet")
    assert spscore.fit(tmp_path / "sizes.parquet", "y ~ size", "ols").coefficients.index[1] == "sizemedium"


def test_namibia_is_a_country_and_named_codes_are_missing(panel):
    frame = panel.assign(iso=numpy.array(["NA", "ZA", "BW"])[panel.unit % 3], x=panel.x.mask(panel.unit == 1, -999))
    assert spscore.fit(frame, "y ~ x | iso", "ols").to_dict()["rows"] == 720
    assert spscore.fit(frame, "y ~ x | iso", "ols", missing=[-999, "iso=NA"]).to_dict()["rows"] == 720 - 240 - 12
