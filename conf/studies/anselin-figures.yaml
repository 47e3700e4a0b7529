version: 1
title: Anselin, Bera, Florax and Yoon (1996), figures 1 to 4
# The figures use the Dutch maps, which are not available. The paper's lattices stand in for them.
replications: 5000
tests: [robust-lm-error, robust-lm-lag, lm-sarma]
layout: [queen, rook]
n: 81
regressors: uniform
process: sarma
lag: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
error: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
