"""Adds a 0/1 outcome and a count to a lattice's data, and writes a panel of the same length on a smaller lattice.

Usage: make_outcomes.py LATTICE_CSV OUTCOMES_CSV PANEL_CSV UNITS. Neither has any dependence.
"""

import sys

import numpy as np
import pandas as pd


def main(source: str, outcomes: str, panel: str, units: int) -> None:
    rng, table = np.random.default_rng(1), pd.read_csv(source)
    table["room"] = (table.id - 1) // 25
    table["school"] = table.room // 4
    table["east"], table["north"] = np.divmod(table.id - 1, round(len(table) ** 0.5))
    table["passed"] = (table.y > 5.5).astype(int)
    table["count"] = rng.poisson(np.exp(table.x1 + table.x2 / 2))
    table.to_csv(outcomes, index=False)
    table = table.iloc[: len(table) // units * units].copy()
    table["t"], table["id"] = np.divmod(table.id - 1, units)
    table.assign(room=table.id // 25, id=table.id + 1).to_csv(panel, index=False)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], sys.argv[3], int(sys.argv[4]))
