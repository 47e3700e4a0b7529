"""Times the package beside the command line and spreg, taking turns. jobs/benchmark runs it."""

import statistics
import subprocess
import sys
import time

import conftest  # noqa: F401
import geopandas
import libpysal
import numpy
import pandas
import shapely
import spreg
from support import ROOT

import spscore

LM = ["lm-error", "lm-lag", "robust-lm-error", "robust-lm-lag", "lm-sarma"]


def alternate(rounds, *tasks):
    def seconds(task):
        start = time.perf_counter()
        task()
        return time.perf_counter() - start

    times = [[seconds(task) for task in tasks] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def pupils(path):
    frame, formula = pandas.read_csv(path), "y ~ x1 + x2 | school"
    words = [ROOT / "jobs/spscore", "diagnose", "--data", path, "--formula", formula, "--id", "id", "--groups", "room"]
    command, package = alternate(
        5,
        lambda: subprocess.run(words, stdout=subprocess.DEVNULL, check=True),
        lambda: spscore.diagnose(frame, formula, id="id", groups="room").tests,
    )
    print(f"{len(frame):,} pupils: command line {command:.2f} s, pandas {package:.2f} s, ratio {package / command:.2f}")


def polygons(side):
    row, column = numpy.divmod(numpy.arange(side**2), side)
    x, noise = numpy.random.default_rng(1).normal(size=(2, side**2))
    cells = geopandas.GeoDataFrame({"y": x + noise, "x": x}, geometry=shapely.box(row, column, row + 1, column + 1))
    found = {}

    def theirs():
        w = libpysal.weights.Queen.from_dataframe(cells, use_index=True)
        w.transform = "r"
        tests = spreg.LMtests(spreg.OLS(cells[["y"]].to_numpy(), cells[["x"]].to_numpy()), w)
        found["spreg"] = [test[0] for test in (tests.lme, tests.lml, tests.rlme, tests.rlml, tests.sarma)]

    def ours():
        tests = spscore.diagnose(cells, "y ~ x", contiguity="queen", tests=LM).tests.loc[LM]
        found["spscore"] = tests["chi2"].fillna(tests["statistic"]).to_numpy()

    base, own = alternate(3, theirs, ours)
    gap = abs(found["spscore"] / found["spreg"] - 1).max()
    print(f"{side**2:,} polygons: spreg {base:.2f} s, spscore {own:.2f} s, ratio {own / base:.2f}, {gap:.0e} apart")


if __name__ == "__main__":
    pupils(sys.argv[1])
    polygons(316)
