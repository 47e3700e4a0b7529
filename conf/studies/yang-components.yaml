version: 1
title: Yang's lecture, tables 5.5a to 5.6b
# The lecture defines its regressors and mixture elsewhere. The regressors here are Baltagi and Yang's.
# Their mixture has heavier tails than the log-normal and the lecture's has lighter, so this one is milder.
regressors: grouped
errors: [normal, "mixture:0.1:4", lognormal]
effect-law: "t:5"
layout: "group-sizes:2,3,4,5,6,7"
n: [216, 513] # The sizes repeated 8 and 19 times.
process: sec
tests: [lm-sec, slm-sec]
replications: 2000
bootstrap: 699
scheme: [rr, uu]
grids:
  - {variance-ratio: [0, 0.5, 1, 1.5, 2]}
  # The Monte Carlo critical values.
  - {variance-ratio: 0, replications: 50000, bootstrap: 0}
