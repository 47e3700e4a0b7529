version: 1
title: Baltagi and Yang (2012), tables 3a and 3b
replications: 10000
tests: [fe-lm-error, fe-slm-error]
bootstrap: 699 # The paper gives no count; this is the one in Yang's lecture.
bootstrap-tests: [fe-lm-error]
scheme: [rr]
effects: fixed # The paper has two ways to draw them, but the tests remove them either way.
errors: [normal, mixture, lognormal]
grids:
  - {periods: 3, n: [20, 100, 200, 500], layout: "group:0.5", regressors: grouped-fixed}
  - {periods: 10, n: [20, 50, 100, 200], layout: "group:0.5", regressors: grouped-fixed}
  # The lattice's shape is open: ⌊√n⌋ rows, of which the last may be short.
  - {periods: 3, n: [20, 100, 200, 500], layout: queen, regressors: iid-fixed}
  - {periods: 10, n: [20, 50, 100, 200], layout: queen, regressors: iid-fixed}
