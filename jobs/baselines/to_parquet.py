"""Writes each CSV file of a folder as Parquet. Usage: to_parquet.py FOLDER NEW_FOLDER"""

import sys
from pathlib import Path

import pyarrow.csv
import pyarrow.parquet

source, target = Path(sys.argv[1]), Path(sys.argv[2])
target.mkdir()
for part in source.glob("*.csv"):
    pyarrow.parquet.write_table(pyarrow.csv.read_csv(part), target / f"{part.stem}.parquet")
