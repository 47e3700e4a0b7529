package dev.spscore.analysis;

import dev.spscore.option.Alternative;
import dev.spscore.option.Scheme;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which tests to run, and how.
 *
 * @param tests their names; empty for the usual ones
 * @param replications zero for no bootstrap
 * @param scheme null for the default, which may fall back to rr
 * @param level at which the conclusion is drawn
 */
public record DiagnosisSettings(
    List<String> tests,
    Alternative alternative,
    int replications,
    List<String> bootstrapTests,
    @Nullable Scheme scheme,
    long seed,
    double level) {}
