# Prints values.csv: what spatialreg and plm give on the sample data. Run it from the project's root.
suppressMessages({library(spdep); library(spatialreg); library(plm)})
columbus <- read.csv("data-samples/columbus.csv")
w <- nb2listw(read.gal("data-samples/columbus.gal", region.id = columbus$NEIG))
crime <- CRIME ~ INC + HOVAL
cat("data;flags;field;value;tolerance;source\n")
put <- function(flags, package, call, tolerance, values, data = "columbus") {
  source <- paste(package, packageVersion(package), call)
  cat(sprintf("%s;%s;%s;%.12g;%g;%s\n", data, flags, names(values), values, tolerance, source), sep = "")
}
effects <- function(found) setNames(
  c(found$direct[1], found$indirect[1], found$total[1]),
  paste0("/impacts/INC/", c("direct", "indirect", "total"), "/estimate"))
error <- function(fit, name) sqrt(diag(vcov(fit)))[[name]]

fit <- lagsarlm(crime, columbus, w)
put("fit --model lag", "spatialreg", "lagsarlm and impacts", 1e-6, effects(impacts(fit, listw = w)))
fit <- sacsarlm(crime, columbus, w)
put("fit --model sarar", "spatialreg", "sacsarlm and impacts", 1e-5, effects(impacts(fit, listw = w)))
for (terms in c("INC,HOVAL", "INC")) {
  fit <- lagsarlm(crime, columbus, w, Durbin = reformulate(strsplit(terms, ",")[[1]]))
  put(paste("fit --model durbin --durbin", terms), "spatialreg", "lagsarlm(Durbin) and impacts", 1e-6, c(
    "/parameters/lag/estimate" = fit$rho[[1]], "/parameters/lag/std_error" = fit$rho.se[[1]],
    "/coefficients/lag(INC)/std_error" = fit$rest.se[[4]], "/log_likelihood" = fit$LL[[1]],
    effects(impacts(fit, listw = w))))
}
fit <- errorsarlm(crime, columbus, w, Durbin = TRUE)
put("fit --model durbin-error", "spatialreg", "errorsarlm(Durbin) and impacts", 1e-6, c(
  "/parameters/error/estimate" = fit$lambda[[1]], "/coefficients/lag(INC)/std_error" = fit$rest.se[[4]],
  # Its impacts' errors, unlike its coefficients' and ours, divide by n - k.
  "/impacts/INC/total/std_error" = impacts(fit)$se$total[[1]] * sqrt(44 / 49), effects(impacts(fit)$impacts)))
fit <- lmSLX(crime, columbus, w)
put("fit --model slx", "spatialreg", "lmSLX and impacts", 1e-9, c(
  "/impacts/INC/total/std_error" = impacts(fit)$se$total[[1]], "/log_likelihood" = logLik(fit)[[1]],
  effects(impacts(fit)$impacts)))
for (robust in c(FALSE, TRUE)) {
  fit <- stsls(crime, columbus, w, robust = robust)
  put(paste("fit --model lag --method iv --vcov", if (robust) "robust" else "iid"), "spatialreg", "stsls", 1e-9, c(
    "/parameters/lag/estimate" = coef(fit)[[1]], "/parameters/lag/std_error" = sqrt(fit$var[1, 1]),
    "/coefficients/INC/estimate" = coef(fit)[[3]], "/coefficients/INC/std_error" = sqrt(fit$var[3, 3])))
}
fit <- gstsls(crime, columbus, w)
put("fit --model sarar --method iv", "spatialreg", "gstsls", 1e-5, c(
  "/parameters/error/estimate" = fit$lambda[[1]], "/parameters/lag/estimate" = coef(fit)[[1]],
  "/coefficients/INC/estimate" = coef(fit)[[3]]))
fit <- GMerrorsar(crime, columbus, w)
put("fit --model error --method iv", "spatialreg", "GMerrorsar", 1e-5, c(
  "/parameters/error/estimate" = fit$lambda[[1]], "/variance/estimate" = fit$GMs2[[1]],
  "/coefficients/INC/estimate" = coef(fit)[[2]]))
fit <- lm(crime, columbus, weights = HOVAL)
put("diagnose --case-weights HOVAL --tests moran", "spdep", "lm.morantest after lm(weights)", 1e-9, c(
  "/tests/0/statistic" = lm.morantest(fit, w)$statistic[[1]], "/regression/r_squared" = summary(fit)$r.squared,
  "/regression/coefficients/INC/std_error" = error(fit, "INC")))

produc <- read.csv("data-samples/produc.csv")
fit <- plm(log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp, produc, index = c("state", "year"))
put("diagnose --effects fixed --tests pesaran-cd", "plm", "pcdtest", 1e-9,
  c("/tests/0/statistic" = pcdtest(fit)$statistic[[1]]), "produc")
put("fit --model ols --effects fixed --vcov cluster:state", "plm", "vcovHC(type = sss)", 1e-9, c(
  "/coefficients/unemp/estimate" = coef(fit)[["unemp"]],
  "/coefficients/unemp/std_error" = sqrt(vcovHC(fit, type = "sss")["unemp", "unemp"])), "produc")
