"""Measures the tests for other outcomes, misspecification and panels, and the local statistics, at a million rows."""

from __future__ import annotations

import functools
from pathlib import Path

from engine_timing import compare
from timing import BASELINES, PYTHON, ROOT, SPSCORE, Run, run

PANEL_UNITS = 316 * 316
PANEL_TESTS = "mundlak", "pooled-lm-serial-joint", "serial-correlation"


def _inputs(large: Path) -> tuple[Path, Path]:
    outcomes, panel = large / "outcomes.csv", large / "panel.csv"
    if not panel.exists():
        run(PYTHON, BASELINES / "make_outcomes.py", large / "lattice.csv", outcomes, panel, PANEL_UNITS)
    return outcomes, panel


def _diagnose(data: Path, flags: str) -> Run:
    return run(SPSCORE, "diagnose", "--data", data, "--id", "id", *flags.split(), "--format", "json", "--quiet")


def tests(large: Path, small: Path) -> None:
    """The folders hold lattices of side 1000 and 316."""
    outcomes, panel = _inputs(large)
    rows = f"--rows {large / 'rows.csv'}"
    for layout, weights, of_panel, bar in (
        ("lattice", f"--weights {large}/lattice.gal", f"--weights {small}/lattice.gal", ""),
        ("groups", "--groups room", "--groups room", "|school"),
    ):
        plain, effects = f"{weights} --formula y~x1+x2", f"{weights} --formula y~x1+x2{bar}"
        pooled = f"{of_panel} --formula y~x1+x2 --time t --effects pooled"
        jobs = [
            ("logit", outcomes, plain, f"{weights} --formula passed~x1+x2 --family logit"),
            ("probit", outcomes, plain, f"{weights} --formula passed~x1+x2 --family probit"),
            ("poisson", outcomes, plain, f"{weights} --formula count~x1+x2 --family poisson"),
            ("hausman-error", outcomes, effects, f"{effects} --tests hausman-error"),
            ("local statistics", outcomes, effects, f"{effects} {rows}"),
            ("local statistics by ranks", outcomes, effects, f"{effects.replace('y~', 'exp(y)~')} {rows}"),
            *((test, panel, pooled, f"{pooled} --tests {test}") for test in PANEL_TESTS),
        ]
        for name, data, usual, flags in jobs:
            both = (functools.partial(_diagnose, data, each) for each in (usual, flags))
            compare(f"{layout}, {name}, beside the default diagnosis", 3, *both)


def beside_esda(large: Path) -> None:
    outcomes, _ = _inputs(large)
    folder = ROOT / "target/benchmark-esda"
    if not folder.exists():
        run(PYTHON, "-m", "pip", "install", "--quiet", "--target", folder, "esda", "numba", "joblib")
    theirs = run("env", f"PYTHONPATH={folder}", PYTHON, BASELINES / "esda_local.py", outcomes, large / "lattice.gal")
    ours = _diagnose(outcomes, f"--weights {large}/lattice.gal --formula y~x1+x2 --rows {large / 'rows.csv'}")
    print(f"esda's Moran_Local {float(theirs.output):.0f} s, in a run of {theirs}; spscore's whole run {ours}")
