version: 1
title: Baltagi and Yang (2012), figure 2
# The text names only the first row of plots: group:0.2 with n = 20 and 50. The rest follows table 2a.
replications: 10000
tests: [re-lm-error, re-slm-error]
effects: random
variance-ratio: 1
periods: 3
errors: [normal, mixture, lognormal]
n: [20, 50]
process: sar-error # In the remainder, not in the unit effects.
error: [-0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75]
grids:
  - {layout: ["group:0.2", "group:0.5"], regressors: grouped}
  - {layout: queen, regressors: iid-random}
