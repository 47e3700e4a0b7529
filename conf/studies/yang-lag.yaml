version: 1
title: Yang's lecture, tables 5.3a to 5.4b
# The lecture defines its regressors and mixture elsewhere. The regressors here are Baltagi and Yang's.
# Their mixture has heavier tails than the log-normal and the lecture's has lighter, so this one is milder.
regressors: grouped
errors: [normal, "mixture:0.1:4", lognormal]
layout: "group:0.5"
n: 100
process: lag
tests: [lm-lag, slm-lag]
replications: 2000
bootstrap: 699
scheme: [rr, uu]
grids:
  - {lag: [-0.5, -0.3], alternative: less}
  - {lag: [0, 0.3, 0.5], alternative: greater}
  - {errors: normal, n: [50, 100], lag: [-0.3, -0.2, -0.1], alternative: less}
  - {errors: normal, n: [50, 100], lag: [0, 0.1, 0.2, 0.3], alternative: greater}
  # The Monte Carlo critical values.
  - {lag: 0, replications: 30000, bootstrap: 0}
