"""The peer in Python, from files to a result. Prints the squared LM error test, or the lag by instruments.

Usage: spreg_peer.py tests|iv DATA.csv LATTICE.gal
"""

import contextlib
import sys
from unittest import mock

import pandas

# Importing libpysal may ask the web for its list of examples.
with mock.patch("requests.get", side_effect=ConnectionError("The benchmark stays on this machine.")):
    import libpysal
    import spreg

job, table, links = sys.argv[1:]
data = pandas.read_csv(table)
y, x = data[["y"]].to_numpy(), data[["x1", "x2"]].to_numpy()
w = libpysal.io.open(links).read()
w.transform = "r"
with contextlib.redirect_stdout(None):
    if job == "tests":
        found = spreg.LMtests(spreg.OLS(y, x), w).lme[0]
    else:
        found = spreg.GM_Lag(y, x, w=w, w_lags=2).betas[-1, 0]
print(found)
