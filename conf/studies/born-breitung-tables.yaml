version: 1
title: Born and Breitung (2009), tables 1 to 4
replications: 1000
layout: "circular:3"
regressors: sorted
n: [50, 100, 150, 200, 300, 500, 1000]
# Moran's published sizes fit an upper-tail test at 1.96, so they are compared with that tail at 2.5%.
grids:
  - errors: normal
    tests: [lm-error, reg-error, reg-error-modified, moran, lm-lag, reg-lag]
  # Here the paper's regression tests use White's variance, which makes them the OPG tests.
  - errors: heteroskedastic
    tests: [lm-error, opg-error, moran, lm-lag, opg-lag]
