version: 1
title: Baltagi and Yang (2012), figure 3
# The text does not name the plots' layouts, sizes or parameters. These follow figure 2 and table 3a.
replications: 10000
tests: [fe-lm-error, fe-slm-error]
bootstrap: 699
bootstrap-tests: [fe-lm-error]
scheme: [rr]
effects: fixed
periods: 3
errors: [normal, mixture, lognormal]
n: [20, 50]
process: sar-error
error: [-0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75]
grids:
  - {layout: "group:0.5", regressors: grouped-fixed}
  - {layout: queen, regressors: iid-fixed}
