version: 1
title: Size of the random-effects bootstrap
layout: group:0.5
n: 50
periods: 3
effects: random
regressors: grouped
errors: [normal, mixture, lognormal]
tests: [re-lm-error, re-slm-error]
replications: 2000
bootstrap: 199
