version: 1
title: A study with every kind of key
errors: [lognormal]
tests: [lm-error, slm-lag]
replications: 30
seed: 4
grids:
  - {layout: "group:0.5", n: 40, regressors: grouped, error: [0, 0.4], bootstrap: 39, scheme: [uu, wild]}
  - {layout: "circular:2", n: 30, regressors: sorted, errors: heteroskedastic, process: sarma, lag: 0.2, error: 0.3}
  - {layout: scattered, n: 30, regressors: uniform, errors: "t:5", process: sec, variance-ratio: 1, tests: slm-sec}
  - {layout: queen, n: 25, periods: 3, effects: random, regressors: persistent, errors: "chi2:3", process: kkp, error: 0.3, tests: [re-slm-error, re-lm-kkp]}
  - {layout: "group-sizes:3,5", n: 24, periods: 3, effects: fixed, regressors: grouped-fixed, errors: mixture, tests: [fe-slm-error], bootstrap: 39, scheme: rr}
