version: 1
title: Baltagi and Yang (2012), tables 2a and 2b
replications: 10000
tests: [re-lm-error, re-slm-error]
effects: random
variance-ratio: 1
periods: [3, 10]
errors: [normal, mixture, lognormal] # Unit effects follow the same law.
n: [20, 50, 100, 200, 500]
grids:
  - {layout: "group:0.5", regressors: grouped}
  # The lattice's shape is open: ⌊√n⌋ rows, of which the last may be short.
  - {layout: queen, regressors: iid-random}
