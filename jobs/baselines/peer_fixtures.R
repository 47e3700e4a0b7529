# Writes the local statistics and generalized linear fits that LocalMoranTest and FamilyTest compare with:
#   Rscript jobs/baselines/peer_fixtures.R src/test/resources/peers
suppressMessages(library(spdep))
folder <- commandArgs(TRUE)[1]
save <- function(name, frame) {
  frame[] <- lapply(frame, function(column) if (is.double(column)) signif(column, 11) else column)
  write.csv(frame, file.path(folder, paste0(name, ".csv")), row.names = FALSE, quote = FALSE)
}

columbus <- read.csv("data-samples/columbus.csv")
neighbours <- read.gal("data-samples/columbus.gal", region.id = columbus$NEIG)
exact <- localmoran.exact(lm(CRIME ~ INC + HOVAL, columbus), nb = neighbours, style = "W", alternative = "two.sided")
p <- sapply(exact, function(unit) as.numeric(unit$p.value))
save("local-moran", data.frame(NEIG = columbus$NEIG, local_moran = sapply(exact, function(unit) as.numeric(unit$estimate[1])),
                               local_exact_p_value = p))

close <- glm.control(epsilon = 1e-15, maxit = 100)
fits <- list(logit = glm(I(CRIME > 40) ~ INC + HOVAL, binomial("logit"), columbus, control = close),
             probit = glm(I(CRIME > 40) ~ INC + HOVAL, binomial("probit"), columbus, control = close),
             poisson = glm(NEIG ~ INC + offset(log(HOVAL)), poisson, columbus, control = close))
save("glm", do.call(rbind, lapply(names(fits), function(family) {
  m <- fits[[family]]
  data.frame(family, name = names(coef(m)), estimate = coef(m), std_error = sqrt(diag(vcov(m))),
             robust = sqrt(diag(sandwich::sandwich(m))), aic = AIC(m), first_fitted = fitted(m)[[1]])
})))
