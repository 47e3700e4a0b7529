"""Writes a million pupils as CSV, with an outcome for each reason that classmates can be alike.

Usage: make_rivals.py DRAW FILE. The model is OUTCOME ~ x1 + x2 | school with --groups room, and any lag is 0.4.
A school has 4 rooms of 10 to 40 pupils.
"""

import sys

import numpy as np
import pandas as pd

ROOMS, LAG = 40_000, 0.4


def main(draw: int, path: str) -> None:
    rng = np.random.default_rng(draw)
    sizes = rng.integers(10, 41, ROOMS)
    room = np.repeat(np.arange(ROOMS), sizes)
    others = sizes[room] - 1

    def room_mean(values: np.ndarray) -> np.ndarray:
        return np.asarray(np.bincount(room, values) / sizes)[room]

    def classmates(values: np.ndarray) -> np.ndarray:
        return np.asarray((room_mean(values) * (others + 1) - values) / others)

    def with_lag(values: np.ndarray) -> np.ndarray:
        return np.asarray(room_mean(values) / (1 - LAG) + (values - room_mean(values)) / (1 + LAG / others))

    x1, x2 = ((weight * rng.normal(size=ROOMS)[room] + rng.normal(size=len(room))) / 7**0.5 for weight in (2, 1))
    plain = x1 + x2 + rng.normal(size=ROOMS)[room // 4] + rng.normal(size=len(room))
    shock, context = 0.5 * rng.normal(size=ROOMS)[room], classmates(1.5 * x1 - 0.5 * x2)
    outcomes = {
        "none": plain,
        "lag": with_lag(plain),
        "shock": plain + shock,
        "context": plain + context,
        "context_like_lag": plain + 0.7 * classmates(x1 + x2),
        "context_shock": plain + context + shock,
        "sorting": plain + 1.5 * room_mean(x1) + shock,
        "lag_shock": with_lag(plain + shock),
        "durbin": with_lag(plain + context),
    }
    columns = {"id": np.arange(len(room)), "school": room // 4, "room": room, "x1": x1, "x2": x2}
    pd.DataFrame(columns | {f"y_{name}": y for name, y in outcomes.items()}).round(4).to_csv(path, index=False)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
