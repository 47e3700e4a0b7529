package dev.spscore.model;

import dev.spscore.InputException;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.OutcomeFamily;
import dev.spscore.support.Indices;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.function.IntFunction;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * A generalized linear model: the law of each outcome, given its index, which is Xβ plus an offset.
 *
 * @param offset for each row; zeros if the formula has none
 */
public record Glm(OutcomeFamily family, double[] offset) implements Serializable {
  /** The bootstrap cannot draw larger counts. */
  private static final double LARGEST_COUNT = 1e9;

  private static final double ROOT_TWO = Math.sqrt(2);

  /**
   * Refuses outcomes that the family cannot have. {@code place} says where a row is in the data.
   */
  public void requireInRange(double[] y, String outcome, IntFunction<String> place) {
    double largest = isBinary() ? 1 : LARGEST_COUNT;
    int[] outside =
        Indices.where(
            y.length, row -> y[row] < 0 || y[row] > largest || y[row] != Math.rint(y[row]));
    if (outside.length > 0) {
      String need =
          isBinary()
              ? "an outcome that is 0 or 1. Make one with a comparison, as in 'I(%s > 10) ~ x'"
                  .formatted(outcome)
              : "counts, which are whole numbers from 0 to a billion. For a rate, give the count as the outcome and its base as in 'deaths ~ x + offset(log(population))'";
      String more =
          outside.length > 1
              ? ", and other such values are in " + Text.count(outside.length - 1, "more row")
              : "";
      throw new InputException(
          "%s: %s is %s%s. But --family %s needs %s."
              .formatted(
                  place.apply(outside[0]),
                  outcome,
                  Text.exact(y[outside[0]]),
                  more,
                  Names.of(family),
                  need));
    }
    if (Vectors.isConstant(y) && (isBinary() || y[0] == 0)) {
      throw new InputException(
          "The outcome %s is %s in every row, so there is nothing for a %s model to explain."
              .formatted(outcome, Text.exact(y[0]), Names.of(family)));
    }
  }

  public boolean isBinary() {
    return family != OutcomeFamily.POISSON;
  }

  /** The expected outcome at the given index. */
  public static double mean(OutcomeFamily family, double index) {
    return switch (family) {
      case LOGIT -> 1 / (1 + Math.exp(-index));
      case PROBIT -> Erfc.value(-index / ROOT_TWO) / 2;
      case POISSON -> Math.exp(index);
    };
  }

  /** The outcome less its mean, with all its digits where a probability is near one. */
  public double residual(double y, double index) {
    return isBinary() && y == 1 ? mean(family, -index) : y - mean(family, index);
  }

  public double variance(double index) {
    double mean = mean(family, isBinary() ? -Math.abs(index) : index);
    return isBinary() ? mean * (1 - mean) : mean;
  }

  /** What a residual is multiplied by to give its {@link #score}. */
  public double scoreFactor(double index) {
    return family == OutcomeFamily.PROBIT ? inverseMills(index) + inverseMills(-index) : 1;
  }

  /** The derivative of a row's log-likelihood in its index. */
  public double score(double y, double index) {
    double sign = 2 * y - 1;
    return family == OutcomeFamily.PROBIT ? sign * inverseMills(sign * index) : residual(y, index);
  }

  /**
   * Minus the second derivative of a row's log-likelihood in its index, given the first derivative,
   * {@code score}.
   */
  public double curvature(double y, double index, double score) {
    return switch (family) {
      case LOGIT -> Math.abs(score) * (1 - Math.abs(score));
      case PROBIT -> score * (score + index);
      case POISSON -> y - score;
    };
  }

  public double logLikelihood(double y, double index) {
    return isBinary()
        ? Math.log(mean(family, (2 * y - 1) * index))
        : y * index - Math.exp(index) - LogGamma.value(y + 1);
  }

  /** The normal density over the normal distribution function. */
  private static double inverseMills(double x) {
    return Math.sqrt(2 / Math.PI) / Erfcx.value(-x / ROOT_TWO);
  }
}
