"""Local Moran statistics of a lattice's least-squares residuals by esda, with 999 permutations on all cores.

Usage: esda_local.py DATA_CSV GAL. It prints the seconds that Moran_Local itself took.
"""

import sys
import time

import esda
import libpysal
import numpy as np
import pandas as pd


def main(data: str, gal: str) -> None:
    table = pd.read_csv(data)
    x = np.c_[np.ones(len(table)), table[["x1", "x2"]]]
    residuals = table.y.to_numpy() - x @ np.linalg.lstsq(x, table.y, rcond=None)[0]
    weights = libpysal.io.open(gal).read()
    start = time.perf_counter()
    esda.Moran_Local(residuals, weights, n_jobs=-1, keep_simulations=False, seed=1)
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
