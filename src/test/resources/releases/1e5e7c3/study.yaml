version: 1
title: A study with the keys for fixed effects
replications: 20
seed: 3
grids:
  - {layout: "group:0.6", n: 120, schools: 3, regressors: grouped, errors: unequal, dummies: true, tests: [lm-error]}
  - {layout: "group:0.6", n: 120, schools: 3, error: 0.3, tests: [fe-slm-error, het-error], bootstrap: 19, scheme: [rr, wild]}
  - {layout: queen, n: 25, periods: 4, gaps: 0.2, effects: two-way, errors: "serial:0.8", tests: [fe-lm-lag, het-lag]}
