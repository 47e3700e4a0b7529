version: 1
title: Size with fixed effects
replications: 10000
grids:
  # 1,000 pupils in 126 classes, three to a school. The dummies' cells draw the same errors.
  - {layout: "group:0.7", n: 1000, schools: 3, regressors: grouped, errors: [normal, lognormal, unequal],
     dummies: true, tests: [lm-error, lm-lag]}
  - {layout: "group:0.7", n: 1000, schools: 3, regressors: grouped, errors: [normal, lognormal, unequal],
     tests: [fe-lm-error, fe-slm-error, fe-slm-lag, het-error, het-lag],
     bootstrap: 199, bootstrap-tests: [fe-slm-error, fe-slm-lag], scheme: [rr, wild]}
  # 100 units on a lattice over 8 periods, with a fifth of the rows missing.
  - {layout: queen, n: 100, periods: 8, gaps: 0.2, effects: two-way, errors: [normal, lognormal, unequal, "serial:0.8"],
     dummies: true, tests: [pooled-lm-error, pooled-lm-lag]}
  - {layout: queen, n: 100, periods: 8, gaps: 0.2, effects: two-way, errors: [normal, lognormal, unequal, "serial:0.8"],
     tests: [fe-lm-error, fe-slm-error, fe-slm-lag, het-error, het-lag],
     bootstrap: 199, bootstrap-tests: [fe-slm-error, fe-slm-lag], scheme: [rr, wild]}
