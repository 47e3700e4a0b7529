package dev.spscore.sample;

/** The regressions of outcomes that have the same rows, and so share their design. */
@FunctionalInterface
public interface OutcomeSamples<S> {
  /** That of the outcome in that place. It is fitted now, and may be refused by itself. */
  S get(int outcome);
}
