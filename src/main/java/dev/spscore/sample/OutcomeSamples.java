package dev.spscore.sample;

import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The regressions of outcomes that have the same rows, and so share their design.
 *
 * @param fitted that of the outcome in each place. It is fitted when it is asked for, and may be
 *     refused by itself.
 * @param provenance empty unless the job asked for traces of the rows
 */
public record OutcomeSamples<S>(IntFunction<S> fitted, Optional<Provenance> provenance) {}
