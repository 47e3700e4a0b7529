version: 1
title: Baltagi, Egger and Pfaffermayr (2006), tables 1 to 3
replications: 2000
# The paper does not say which null gives the critical values for size-adjusted power.
# Here it keeps `error`, and sets `effect-error` to zero (Anselin) or to `error` (KKP).
tests: [re-lm-joint, re-lr-joint, re-lm-anselin, re-lr-anselin, re-lm-kkp, re-lr-kkp]
# The grid's shape and its islands are open: 10 × 10, a unit to a square, and an island keeps a zero row.
layout: scattered
n: 50
periods: 5
effects: random
regressors: persistent
process: general
effect-error: [-0.8, -0.5, -0.2, 0, 0.2, 0.5, 0.8]
error: [-0.8, -0.5, -0.2, 0, 0.2, 0.5, 0.8]
# The two variances add up to 20.
grids:
  - {variance-ratio: 1, sigma: 3.16227766}
  - {variance-ratio: 0.33333333, sigma: 3.87298335}
  - {variance-ratio: 3, sigma: 2.23606798}
