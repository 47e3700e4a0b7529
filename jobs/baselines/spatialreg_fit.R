# The peer for fits. Prints its seconds, without reading, the spatial parameter, and for durbin the direct impact of x1.
# Usage: Rscript spatialreg_fit.R error|durbin DATA.csv LATTICE.gal
suppressMessages({library(spdep); library(spatialreg)})
arguments <- commandArgs(TRUE)
data <- read.csv(arguments[2])
# read.gal takes minutes at this size.
lines <- readLines(arguments[3])[-1][c(FALSE, TRUE)]
nb <- structure(lapply(strsplit(lines, " "), as.integer), class = "nb", region.id = as.character(data$id))
weights <- nb2listw(nb)
set.seed(1)
took <- system.time(if (arguments[1] == "error") {
  found <- errorsarlm(y ~ x1 + x2, data, weights, method = "Matrix")$lambda
} else {
  traces <- trW(as(weights, "CsparseMatrix"), type = "MC")
  # Without the traces, its numerical Hessian is not positive definite here.
  fit <- lagsarlm(y ~ x1 + x2, data, weights, Durbin = TRUE, method = "Matrix", trs = traces)
  found <- c(fit$rho, impacts(fit, tr = traces, R = 200)$res$direct[1])
})
cat(took[["elapsed"]], sprintf("%.9f", found))
