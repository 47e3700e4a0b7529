"""Writes random points whose outcome has a spatial lag over their eight nearest neighbours.

Usage: make_points.py UNITS LAG FILE
"""

import sys

import numpy as np
import pandas as pd
import scipy.spatial


def main(units: int, lag: float, file: str) -> None:
    rng = np.random.default_rng(1)
    places, x = rng.random((units, 2)), rng.standard_normal((units, 2))
    near = scipy.spatial.KDTree(places).query(places, 9)[1][:, 1:]
    y = shocks = 1 + x.sum(1) + rng.standard_normal(units)
    for _ in range(int(np.log(1e-6) / np.log(lag))):
        y = shocks + lag * y[near].mean(1)
    columns = {"id": np.arange(units) + 1, "east": places[:, 0], "north": places[:, 1], "y": y}
    pd.DataFrame(columns | {"x1": x[:, 0], "x2": x[:, 1]}).to_csv(file, index=False, float_format="%.8f")


if __name__ == "__main__":
    main(int(sys.argv[1]), float(sys.argv[2]), sys.argv[3])
