# Writes the residuals, effects, shocks and predictions that RowsTest compares with:
#   Rscript jobs/baselines/rows_fixtures.R src/test/resources/rows
suppressMessages({library(fixest); library(lme4); library(spatialreg)})
folder <- commandArgs(TRUE)[1]
save <- function(name, frame, every = 1) {
  frame[] <- lapply(frame, function(column) if (is.double(column)) signif(column, 11) else column)
  write.csv(frame[seq(1, nrow(frame), every), ], file.path(folder, paste0(name, ".csv")), row.names = FALSE, quote = FALSE)
}

star <- read.csv("data-samples/star-kindergarten.csv")
small <- transform(star, small = 1)
m <- feols(math ~ small + girl | school, star)
save("fixest-star", data.frame(pupil = star$pupil, residual = resid(m), fitted = fitted(m), effects = m$sumFE,
                               prediction = predict(m, small)), 97)

produc <- read.csv("data-samples/produc.csv")
m <- feols(log(gsp) ~ log(emp) + unemp | state + year, produc, weights = ~emp, fixef.tol = 1e-11)
years <- fixef(m)$year[as.character(produc$year)]
save("fixest-produc", data.frame(produc[c("state", "year")], residual = resid(m), effects = m$sumFE,
                                 effect_state = fixef(m)$state[produc$state] + mean(years), effect_year = years - mean(years),
                                 prediction = predict(m, transform(produc, unemp = unemp + 1))), 13)

shocks <- function(m) {
  data.frame(pupil = star$pupil, residual = resid(m), fitted = fitted(m), shock = ranef(m)$teacher[as.character(star$teacher), 1],
             prediction = predict(m, small, re.form = NA), prediction_with_shock = predict(m, small))
}
exact <- lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-10))
save("lme4-star", shocks(lmer(math ~ small + girl + (1 | teacher), star, REML = FALSE, control = exact)), 97)
# With effects, spscore's likelihood is that of what they leave, so lme4 is given spscore's variance ratio.
own <- system2("jobs/spscore", c("fit --data data-samples/star-kindergarten.csv --groups teacher --model shock --format json",
                                 "--formula 'math ~ small + girl | school'"), stdout = TRUE)
ratio <- jsonlite::fromJSON(own)$parameters$variance_ratio$estimate
save("lme4-schools", shocks(lmer(math ~ small + girl + factor(school) + (1 | teacher), star, REML = FALSE,
                                 start = sqrt(ratio), control = lmerControl(optimizer = NULL))), 97)

columbus <- read.csv("data-samples/columbus.csv")
row.names(columbus) <- columbus$NEIG
w <- spdep::nb2listw(spdep::read.gal("data-samples/columbus.gal", region.id = columbus$NEIG))
richer <- transform(columbus, INC = INC + 5 * CP)
close <- list(tol.opt = 1e-12)
fits <- list(lag = lagsarlm(CRIME ~ INC + HOVAL, columbus, w, control = close),
             durbin = lagsarlm(CRIME ~ INC + HOVAL, columbus, w, Durbin = TRUE, control = close),
             error = errorsarlm(CRIME ~ INC + HOVAL, columbus, w, control = close))
for (name in names(fits)) {
  m <- fits[[name]]
  expected <- predict(m, richer, w, pred.type = if (name == "error") "trend" else "TC")
  save(paste0("spatialreg-", name), data.frame(NEIG = columbus$NEIG, residual = resid(m), residual_lag = spdep::lag.listw(w, resid(m)),
                                               fitted = suppressMessages(fitted(m)), prediction = as.vector(expected)), 2)
  cat(name, "AIC", AIC(m), "BIC", BIC(m), "\n")
}
print(vcov(fits$lag), digits = 10)
