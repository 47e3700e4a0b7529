version: 1
title: Baltagi, Egger and Pfaffermayr (2006), figures 1 to 4
replications: 2000
layout: scattered # As in the study of tables 1 to 3.
effects: random
regressors: persistent
process: general
# The text names θ = 0.25 and 0.75. The tests do not depend on sigma, so it stays at 1.
variance-ratio: [0.33333333, 3]
# Each curve moves one parameter away from the null, for the paper's three sample sizes.
grids:
  # Figure 1
  - {tests: [re-lm-joint], n: 50, periods: [5, 10], effect-error: [-0.8, -0.5, -0.2, 0, 0.2, 0.5, 0.8], error: 0}
  - {tests: [re-lm-joint], n: 100, periods: 5, effect-error: [-0.8, -0.5, -0.2, 0, 0.2, 0.5, 0.8], error: 0}
  - {tests: [re-lm-joint], n: 50, periods: [5, 10], effect-error: 0, error: [-0.8, -0.5, -0.2, 0, 0.2, 0.5, 0.8]}
  - {tests: [re-lm-joint], n: 100, periods: 5, effect-error: 0, error: [-0.8, -0.5, -0.2, 0, 0.2, 0.5, 0.8]}
  # Figure 2
  - {tests: [re-lm-anselin], n: 50, periods: [5, 10], effect-error: [-0.8, -0.5, -0.2, 0, 0.2, 0.5, 0.8], error: [0, 0.5]}
  - {tests: [re-lm-anselin], n: 100, periods: 5, effect-error: [-0.8, -0.5, -0.2, 0, 0.2, 0.5, 0.8], error: [0, 0.5]}
  # Figures 3 and 4
  - {tests: [re-lm-kkp], n: 50, periods: [5, 10], effect-error: [-0.8, -0.5, -0.2, 0, 0.2, 0.5, 0.8], error: [0.2, 0.5]}
  - {tests: [re-lm-kkp], n: 100, periods: 5, effect-error: [-0.8, -0.5, -0.2, 0, 0.2, 0.5, 0.8], error: [0.2, 0.5]}
  - {tests: [re-lm-kkp], n: 50, periods: [5, 10], effect-error: [0.2, 0.5], error: [-0.8, -0.5, -0.2, 0, 0.2, 0.5, 0.8]}
  - {tests: [re-lm-kkp], n: 100, periods: 5, effect-error: [0.2, 0.5], error: [-0.8, -0.5, -0.2, 0, 0.2, 0.5, 0.8]}
