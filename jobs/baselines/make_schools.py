"""Writes a large group study as CSV parts in DIR/pupils, and two of its statistics in DIR/right.json.

Usage: make_schools.py MILLIONS DIR. The model is y ~ x1 + x2 | school with --groups room, and there is no dependence.
A school has 4 rooms of 10 to 40 pupils. Rows are shuffled within a part. This script holds one part at a time.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd

SCHOOLS = 10_000


def part(number: int) -> pd.DataFrame:
    rng = np.random.default_rng(number)
    room = np.repeat(np.arange(4 * SCHOOLS), rng.integers(10, 41, 4 * SCHOOLS))
    x1, x2, noise = rng.normal(size=(3, len(room)))
    x1 += rng.normal(size=4 * SCHOOLS)[room]
    y = x1 + x2 + rng.normal(size=SCHOOLS)[room // 4] + noise
    room += 4 * SCHOOLS * number
    table = pd.DataFrame(
        {"id": np.arange(len(room)) + 2_000_000 * number, "school": room // 4, "room": room, "y": y, "x1": x1, "x2": x2}
    )
    return table.round(4).sample(frac=1, random_state=number)


def moments(table: pd.DataFrame) -> np.ndarray:
    """Z'Z, Z'WZ and Z'WWZ, for Z = (y, x1, x2) less its school means."""
    names = ["y", "x1", "x2"]
    z = table[names] - table.groupby("school")[names].transform("mean")
    rooms = z.groupby(table.room)
    lagged = ((rooms.transform("sum") - z) / (rooms.transform("count") - 1)).values
    return np.array([z.values.T @ z.values, z.values.T @ lagged, lagged.T @ lagged])


def main(parts: int, folder: Path) -> None:
    (folder / "pupils").mkdir(parents=True, exist_ok=True)
    total, n, trace, schools = np.zeros((3, 3, 3)), 0, 0.0, parts * SCHOOLS
    for number in range(parts):
        table = part(number)
        table.to_csv(folder / f"pupils/part-{number:04d}.csv", index=False)
        sizes = table.room.value_counts()
        total, n, trace = total + moments(table), n + len(table), trace + (sizes / (sizes - 1)).sum()
    zz, zwz, zwwz = total
    fitted = np.r_[0, np.linalg.solve(zz[1:, 1:], zz[1:, 0])]
    u, rows = np.r_[1, -fitted[1:]], n - schools
    variance, cross = u @ zz @ u / rows, zwz[1:] @ fitted
    length = fitted @ zwwz @ fitted - cross @ np.linalg.solve(zz[1:, 1:], cross)
    right = {
        "n": n,
        "fe-lm-error": (u @ zwz @ u / variance + schools) / (2 * (trace - schools - schools**2 / rows)) ** 0.5,
        "fe-robust-lm-lag": u @ zwz @ fitted / (variance * length) ** 0.5,
    }
    (folder / "right.json").write_text(json.dumps(right))


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]))
