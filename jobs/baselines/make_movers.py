"""Writes a panel of workers who change firms, as one CSV file. Needs NumPy and pandas.

Usage: make_movers.py WORKERS FILE. There are five years, and a firm for each 100 workers. Each year 3% move
to any firm, and every firm deals its workers into four teams anew.
y has worker, firm and year effects, and no dependence.
"""

import sys

import numpy as np
import pandas as pd

workers, rng = int(sys.argv[1]), np.random.default_rng(0)
firms = workers // 100
firm, ability, premium, years = rng.integers(0, firms, workers), rng.normal(size=workers), rng.normal(size=firms), []
for year in range(5):
    firm = np.where(rng.random(workers) < 0.03, rng.integers(0, firms, workers), firm)
    x1, x2, noise = rng.normal(size=(3, workers))
    years.append(
        pd.DataFrame(
            {
                "id": np.arange(workers),
                "year": 2020 + year,
                "firm": firm,
                "team": 4 * firm + rng.integers(0, 4, workers),
                "y": x1 + x2 + ability + premium[firm] + year / 10 + noise,
                "x1": x1,
                "x2": x2,
            }
        )
    )
pd.concat(years).round(4).to_csv(sys.argv[2], index=False)
