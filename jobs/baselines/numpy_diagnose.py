"""The baseline for file-to-answer time: two LM tests in bare pandas and SciPy, with no checks at all.

Several times faster than the released packages. Usage: numpy_diagnose.py DIR (the output of make_lattice.py).
"""

import sys

import numpy as np
import pandas as pd
import scipy.sparse as sp

data = pd.read_csv(f"{sys.argv[1]}/lattice.csv")
with open(f"{sys.argv[1]}/lattice.gal") as gal:
    lines = gal.read().split("\n")
n, y = len(data), data.y.values
counts = np.fromstring(" ".join(lines[1::2]), dtype=np.int64, sep=" ")[1::2]
columns = np.fromstring(" ".join(lines[2::2]), dtype=np.int64, sep=" ") - 1
w = sp.csr_matrix((np.repeat(1 / counts, counts), columns, np.r_[0, counts.cumsum()]), shape=(n, n))
q = np.linalg.qr(np.c_[np.ones(n), data.x1, data.x2])[0]
fitted = q @ (q.T @ y)
u, lagged = y - fitted, w @ fitted
s2, trace, m = u @ u / n, w.multiply(w + w.T).sum(), lagged - q @ (q.T @ lagged)
print((u @ (w @ u) / s2) ** 2 / trace, (u @ (w @ y) / s2) ** 2 / (m @ m / s2 + trace))
