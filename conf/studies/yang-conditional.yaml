version: 1
title: Yang's lecture, tables 5.7 and 5.8
regressors: grouped # The lecture defines its own elsewhere; these are Baltagi and Yang's.
errors: [normal, lognormal]
layout: "group:0.5"
n: 100
process: sarar
lag: 0.25
tests: [lm-error-given-lag]
# These two tables give no counts; the lecture's others use these.
replications: 2000
bootstrap: 699
scheme: [rr, ur, ru, uu]
grids:
  - {error: [-0.5, -0.25], alternative: less}
  - {error: [0, 0.25, 0.5], alternative: greater}
  # The Monte Carlo critical values.
  - {error: 0, replications: 30000, bootstrap: 0}
