version: 1
title: Born and Breitung (2009), figures 1 to 4
replications: 1000
layout: "circular:3"
regressors: sorted
n: [50, 200] # Named for figures 3 and 4, and assumed for the others.
# The parameter's values are open. They are positive, since the paper's Moran test looks at the upper tail.
grids:
  - errors: normal
    tests: [lm-error, reg-error, reg-error-modified, moran]
    error: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
  - errors: normal
    tests: [lm-lag, reg-lag]
    lag: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
  - errors: heteroskedastic
    tests: [opg-error]
    error: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
  - errors: heteroskedastic
    tests: [opg-lag]
    lag: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
