package dev.spscore.result;

/** A share of the replications, with its Monte Carlo standard error. */
public record Rate(double value, double standardError) {}
