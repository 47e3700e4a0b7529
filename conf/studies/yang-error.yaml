version: 1
title: Yang's lecture, tables 5.1 and 5.2a to 5.2c
# The lecture defines its regressors and mixture elsewhere. The regressors here are Baltagi and Yang's.
# Their mixture has heavier tails than the log-normal and the lecture's has lighter, so this one is milder.
regressors: grouped
errors: [normal, "mixture:0.1:4", lognormal]
layout: "group:0.5"
n: [100, 200]
sigma: 2
process: sar-error
tests: [lm-error, slm-error]
replications: 2000
bootstrap: 699
bootstrap-tests: [lm-error]
scheme: [rr, uu]
grids:
  - {error: [-0.5, -0.25], alternative: less}
  - {error: [0, 0.25, 0.5], alternative: greater}
  # The Monte Carlo critical values.
  - {error: 0, replications: 30000, bootstrap: 0}
