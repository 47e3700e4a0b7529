"""Writes the large benchmark input: lattice.csv and lattice.gal (queen contiguity) in DIR.

Usage: make_lattice.py SIDE DIR. The model is y ~ x1 + x2; `village` holds 16 groups of equal size.
"""

import random
import sys
from pathlib import Path


def main(side: int, folder: Path) -> None:
    rng, n = random.Random(side), side * side
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "lattice.csv", "w") as data, open(folder / "lattice.gal", "w") as gal:
        data.write("id,y,x1,x2,village\n")
        gal.write(f"0 {n} lattice id\n")
        for i in range(n):
            x1, x2, (row, col) = rng.random(), rng.gauss(0, 1), divmod(i, side)
            data.write(f"{i + 1},{5 + x1 + x2 + rng.gauss(0, 1):.6f},{x1:.6f},{x2:.6f},v{i * 16 // n}\n")
            near = [
                r * side + c + 1
                for r in (row - 1, row, row + 1)
                for c in (col - 1, col, col + 1)
                if 0 <= r < side and 0 <= c < side and (r, c) != (row, col)
            ]
            gal.write(f"{i + 1} {len(near)}\n{' '.join(map(str, near))}\n")


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]))
