"""The baseline for bootstrap speed: the LM error test's residual or wild bootstrap in blocked NumPy/SciPy.

None of spdep, splm and spreg offers this bootstrap, so this is what a skilled user would write.
Usage: numpy_bootstrap.py SIDE REPLICATIONS rr|wild lattice|shuffled
The data are a queen lattice of SIDE x SIDE units, in order or shuffled, with k = 3, on one thread.
Prints nanoseconds per unit and replication, at the best of several block sizes.
"""

import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np
import scipy.sparse as sp


def queen(side: int) -> sp.csr_matrix:
    line = sp.diags([1.0, 1.0, 1.0], [-1, 0, 1], shape=(side, side))
    links = (sp.kron(line, line) - sp.identity(side * side)).tocsr()
    links.eliminate_zeros()
    return sp.diags(1 / links.sum(1).A1) @ links


def main(side: int, replications: int, scheme: str, design: str) -> None:
    rng, n = np.random.default_rng(1), side * side
    w = queen(side)
    if design == "shuffled":
        order = rng.permutation(n)
        w = w[order][:, order]
    folded = sp.tril(w + w.T, -1).tocsr()
    q = np.linalg.qr(np.c_[np.ones(n), rng.standard_normal((n, 2))])[0]
    residuals, timings = rng.standard_normal(n), []
    for block in (1, 8, 32):
        rounds, start = max(1, replications // block), time.perf_counter()
        for _ in range(rounds):
            if scheme == "wild":
                bits = np.unpackbits(np.frombuffer(rng.bytes(n * block // 8 + 1), np.uint8), count=n * block)
                e = residuals[:, None] * (2 * bits.view(np.int8) - 1).reshape(n, block)
            else:
                e = residuals[rng.integers(n, size=(n, block))]
            e -= q @ (q.T @ e)
            np.einsum("ij,ij->j", e, folded @ e) / np.einsum("ij,ij->j", e, e)
        timings.append((time.perf_counter() - start) / (rounds * block * n) * 1e9)
    print(f"{min(timings):.2f}")


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3], sys.argv[4])
