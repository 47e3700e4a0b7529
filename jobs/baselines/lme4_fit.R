# lme4 on make_rivals.py's file, with a random shock for each room. Prints the fit's seconds and the variance ratio.
# Usage: Rscript lme4_fit.R FILE. Needs lme4 and data.table.
pupils <- data.table::fread(commandArgs(TRUE)[1], select = c("room", "x1", "x2", "y_shock"))
seconds <- system.time(fit <- lme4::lmer(y_shock ~ x1 + x2 + (1 | room), pupils, REML = FALSE))[["elapsed"]]
cat(sprintf("%.3f %.10g\n", seconds, lme4::getME(fit, "theta")^2))
