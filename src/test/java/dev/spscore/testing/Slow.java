package dev.spscore.testing;

import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Tag;

/**
 * Marks tests that start Spark or run a long simulation. {@code jobs/test} leaves them to {@code
 * jobs/test --platforms}.
 */
@Tag("slow")
@Inherited
@Retention(RetentionPolicy.RUNTIME)
public @interface Slow {}
