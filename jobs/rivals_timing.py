"""Measures how well and how fast a peer effect is told from its rivals, on a million pupils and more."""

from __future__ import annotations

import functools
from collections import Counter
from pathlib import Path

from engine_timing import SCHOOLS, compare, on_shards, pupils_as_parquet
from timing import BASELINES, PYTHON, SPSCORE, Run, run

RIGHT_MODEL = {
    "lag": "lag",
    "shock": "shock",
    "context": "slx",
    "context_like_lag": "slx",
    "context_shock": "slx-shock",
    "sorting": "slx-shock",
    "lag_shock": "lag-shock",
    "durbin": "durbin",
}


def on_pupils(work: Path, command: str, truth: str, draw: int = 0, effects: str = "|school") -> Run:
    flags = f"{command} --id id --groups room --formula y_{truth}~x1+x2{effects} --format json --quiet"
    return run(SPSCORE, *flags.split(), "--data", pupils(work, draw))


def pupils(work: Path, draw: int) -> Path:
    path = work / f"rivals-{draw}.csv"
    if not path.exists():
        run(PYTHON, BASELINES / "make_rivals.py", draw, path)
    return path


def truths(work: Path) -> None:
    for truth, right in RIGHT_MODEL.items():
        said = [on_pupils(work, "diagnose", truth, draw).json()["conclusion"] for draw in range(10)]
        print(
            f"{truth}, which is {right}: models {dict(Counter(each['model'] for each in said))},",
            f"the lag {dict(Counter(each['channels']['lag'] for each in said))}",
            flush=True,
        )


def conclusion(work: Path) -> None:
    pupils(work, 0)
    for truth in "lag", "context_shock":
        compare(
            f"a million pupils, {truth} beside no dependence",
            5,
            functools.partial(on_pupils, work, "diagnose", "none"),
            functools.partial(on_pupils, work, "diagnose", truth),
        )


def robust(work: Path) -> None:
    pupils(work, 0)
    for model, truth in (
        ("lag", "lag"),
        ("error", "shock"),
        ("sarar", "lag_shock"),
        ("shock", "shock"),
        ("durbin-shock", "lag_shock"),
    ):
        compare(
            f"a million pupils, {model}, robust beside the likelihood",
            3,
            functools.partial(on_pupils, work, f"fit --model {model}", truth),
            functools.partial(on_pupils, work, f"fit --model {model} --method robust", truth),
        )


def shocks(work: Path) -> None:
    lme4 = functools.partial(run, "Rscript", BASELINES / "lme4_fit.R", pupils(work, 0))
    ours = functools.partial(on_pupils, work, "fit --model shock", "shock", effects="")
    compare("shock on a million pupils, beside lme4", 3, lme4, ours)
    seconds, theirs = map(float, lme4().output.split())
    gap = abs(ours().json()["parameters"]["variance_ratio"]["estimate"] / theirs - 1)
    print(f"lmer alone takes {seconds:.1f} s, and the variance ratios differ by a share of {gap:.0e}", flush=True)
    sharded = ["--data", pupils_as_parquet(work, 20), *SCHOOLS, *on_shards(2)]
    fit = run(SPSCORE, "fit", "--model", "durbin-shock", *sharded, heap="1500m")
    print(f"durbin-shock on twenty million, sharded: {fit}; lag {fit.json()['parameters']['lag']}")
