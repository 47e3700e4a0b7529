package dev.spscore.model;

import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Estimates, with the standard error of any combination of them.
 *
 * @param error from the combination's coefficients; NaN where its variance is unknown or negative
 */
public record LinearFit(List<String> names, double[] values, ToDoubleFunction<double[]> error) {
  /** The name of λ among them, which no regressor can have. */
  public static final String LAG = "";

  public double[] errors() {
    return Arrays.stream(Matrices.identity(values.length)).mapToDouble(error).toArray();
  }

  /** Zero for one that the model lacks. */
  public double value(String name) {
    return names.contains(name) ? values[names.indexOf(name)] : 0;
  }

  /** That of a combination of some of them. Those that the model lacks count for nothing. */
  public double errorOf(Map<String, Double> combination) {
    return error.applyAsDouble(Vectors.of(names, name -> combination.getOrDefault(name, 0.0)));
  }
}
