version: 1
title: Baltagi and Yang (2012), tables 1a to 1c
replications: 10000
tests: [lm-error, slm-error, moran-uncentred, moran, opg-error, slm-opg-error]
bootstrap: 699 # The paper gives no count; this is the one in Yang's lecture.
bootstrap-tests: [lm-error]
scheme: [rr]
# The mixture is the text's (p = 0.05, τ = 10). The note under table 1b does not fit the table.
errors: [normal, mixture, lognormal]
n: [50, 100, 200, 500, 1000]
grids:
  - {layout: "group:0.5", regressors: grouped}
  # The lattice's shape is open: ⌊√n⌋ rows, of which the last may be short.
  - {layout: queen, regressors: iid}
