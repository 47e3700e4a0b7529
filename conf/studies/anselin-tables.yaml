version: 1
title: Anselin, Bera, Florax and Yoon (1996), tables 3 to 6
# The 9 × 9 lattices only: the Dutch maps (N = 40 and 127) are not available.
replications: 5000
tests: [lm-error, robust-lm-error, lm-lag, robust-lm-lag, lm-sarma]
layout: [queen, rook]
n: 81
regressors: uniform # Each lattice has its own draw; the paper may have used one for both.
grids:
  - errors: [normal, lognormal]
  - process: [sar-error, sma-error]
    error: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
  - process: lag
    lag: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
