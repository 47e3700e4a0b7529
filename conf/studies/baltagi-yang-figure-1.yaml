version: 1
title: Baltagi and Yang (2012), figures 1a to 1c
# The text does not name the plots' layouts, sizes or parameters. These follow table 1.
replications: 10000
tests: [lm-error, slm-error, moran-uncentred, moran, opg-error, slm-opg-error]
bootstrap: 699
bootstrap-tests: [lm-error]
scheme: [rr]
errors: [normal, mixture, lognormal]
n: [50, 100]
process: sar-error
error: [-0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75]
grids:
  - {layout: "group:0.5", regressors: grouped}
  - {layout: queen, regressors: iid}
  # For the text's remark that independent regressors give more power.
  - {layout: "group:0.5", regressors: iid, bootstrap: 0}
