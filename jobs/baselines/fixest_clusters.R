# Writes the data and fixest's standard errors that ClustersTest compares with:
#   Rscript jobs/baselines/fixest_clusters.R src/test/resources/clusters
library(fixest)
folder <- commandArgs(TRUE)[1]
set.seed(1)

# 100 pupils over three years, who change rooms within 12 schools; then 30 who are seen only once.
d <- rbind(expand.grid(pupil = 1:100, year = 1:3), data.frame(pupil = 101:130, year = 2))
n <- nrow(d)
d$school <- ifelse(d$pupil > 100, d$pupil, d$pupil %% 12)
d$room <- d$school * 10 + sample(3, n, replace = TRUE)
d$town <- sample(15, n, replace = TRUE)
d$size <- sample(5, n, replace = TRUE)
shock <- rnorm(1400)[d$room] + rnorm(15)[d$town]
d$z <- round(rnorm(n) + rnorm(15)[d$town], 4)
d$x <- round(rnorm(n) + rnorm(1400)[d$room], 4)
d$w <- round(d$z + 0.5 * shock + rnorm(n), 4)
d$y <- round(d$x - d$w + shock + rnorm(n), 4)
write.csv(d, file.path(folder, "pupils.csv"), row.names = FALSE, quote = FALSE)

designs <- read.csv(strip.white = TRUE, na.strings = "none", text = "
design, formula, clusters, weights, all_nested
no effects, y~x+w, room, none, FALSE
nested, y~x+w|pupil, school, none, TRUE
nested with singletons, y~x+w|school, school, none, TRUE
not nested, y~x+w|pupil, room, none, FALSE
one of two nested, y~x+w|pupil+year, school, none, FALSE
neither of two nested, y~x+w|pupil+year, town, none, FALSE
one of three nested, y~x+w|pupil+year+town, school, none, FALSE
two-way, y~x+w, school+town, none, FALSE
two-way and nested, y~x+w|pupil+town, school+town, none, TRUE
two-way and not nested, y~x+w|pupil, room+town, none, FALSE
case weights, y~x+w|pupil+year, school, size, FALSE
case weights and two-way, y~x+w|year, school+town, size, FALSE
instruments, y~x|w~z, town, none, FALSE
instruments and effects, y~x|pupil+year|w~z, room, none, FALSE
instruments and all else, y~x|school|w~z, school+town, size, TRUE")

fits <- lapply(seq_len(nrow(designs)), function(i) {
  weights <- if (!is.na(designs$weights[i])) d[[designs$weights[i]]]
  fit <- feols(as.formula(designs$formula[i]), d, weights = weights, fixef.rm = "singleton", fixef.tol = 1e-10, notes = FALSE)
  v <- vcov(fit, cluster = as.formula(paste0("~", designs$clusters[i])), ssc = ssc(G.df = "conventional"), vcov_fix = FALSE, attr = TRUE)
  data.frame(std_error = sqrt(v["x", "x"]), n = nobs(fit), k = attr(v, "df.K"), t_df = attr(v, "df.t"))
})
write.csv(cbind(designs, do.call(rbind, fits)), file.path(folder, "fixest.csv"), row.names = FALSE, quote = FALSE, na = "")
