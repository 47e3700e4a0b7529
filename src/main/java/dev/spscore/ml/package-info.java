/** Stages for MLlib's pipelines. Start at {@link dev.spscore.ml.SpatialRegression}. */
@org.jspecify.annotations.NullMarked
package dev.spscore.ml;
