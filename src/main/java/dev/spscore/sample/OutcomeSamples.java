package dev.spscore.sample;

import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The regressions of outcomes that have the same rows, and so share their design.
 *
 * @param fitted gives an outcome's regression by the outcome's index. Each is fitted on request,
 *     and may be refused by itself.
 * @param provenance empty unless the job asked for traces of the rows
 */
public record OutcomeSamples<S>(IntFunction<S> fitted, Optional<Provenance> provenance) {}
