package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.numeric.RandomStream;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A law with mean zero and variance one, written as its name with any parameters after colons. */
record ErrorLaw(Kind kind, double first, double second) implements Serializable {
  static final ErrorLaw NORMAL = new ErrorLaw(Kind.NORMAL, 0, 0);
  static final ErrorLaw LOGNORMAL = new ErrorLaw(Kind.LOGNORMAL, 0, 0);

  enum Kind {
    NORMAL,
    /** mixture:p:τ draws from N(0, τ²) with probability p, and otherwise from N(0, 1). */
    MIXTURE,
    LOGNORMAL,
    CHI2,
    T,
    /** Normal, times the last regressor. */
    HETEROSKEDASTIC,
    /** Normal, with a log-normal deviation for each group, or each unit, that stays as it is. */
    UNEQUAL,
    /** serial:r is normal, with correlation r between a unit's successive periods. */
    SERIAL,
    /** Drawn with replacement from the data's residuals. */
    RESIDUALS
  }

  static ErrorLaw parse(String text) {
    String[] parts = text.split(":", -1);
    Kind kind =
        Names.parse(
            Kind.class,
            "error law",
            parts[0].replaceFirst("^chi-squared?$", "chi2").replace("log-normal", "lognormal"));
    double[] values =
        switch (kind) {
          case MIXTURE -> new double[] {0.05, 10};
          case CHI2 -> new double[] {3};
          case T -> new double[] {5};
          case SERIAL -> new double[] {0.8};
          case NORMAL, LOGNORMAL, HETEROSKEDASTIC, UNEQUAL, RESIDUALS -> new double[0];
        };
    for (int i = 0; i < values.length && parts.length == values.length + 1; i++) {
      values[i] = Settings.number(parts[i + 1], "A parameter of the law " + parts[0]);
    }
    double[] both = Arrays.copyOf(values, 2);
    boolean valid =
        switch (kind) {
          case MIXTURE -> both[0] >= 0 && both[0] <= 1 && both[1] > 0;
          case CHI2 -> both[0] > 0;
          case T -> both[0] > 2;
          case SERIAL -> Math.abs(both[0]) < 1;
          case NORMAL, LOGNORMAL, HETEROSKEDASTIC, UNEQUAL, RESIDUALS -> true;
        };
    if (!valid || (parts.length != 1 && parts.length != values.length + 1)) {
      throw new InputException(
          "The error law "
              + Text.quote(text)
              + " has wrong parameters. Those that take any are mixture:P:SD with P from 0 to 1, chi2:DF, t:DF with DF above 2, and serial:R with R between -1 and 1.");
    }
    return new ErrorLaw(kind, both[0], both[1]);
  }

  /** Whether the draws are then scaled or correlated according to their rows. */
  boolean followsRows() {
    return kind == Kind.HETEROSKEDASTIC || kind == Kind.UNEQUAL || kind == Kind.SERIAL;
  }

  /** The law as results name it. */
  String label() {
    return kind == Kind.SERIAL ? "serial:" + Text.exact(first) : text();
  }

  /** The law as it enters random streams and checkpoints, which is why it must not change. */
  String text() {
    boolean usualMixture = kind == Kind.MIXTURE && first == 0.05 && second == 10;
    return Names.of(kind)
        + (usualMixture || first + second == 0
            ? ""
            : ":" + Text.exact(first) + (second == 0 ? "" : ":" + Text.exact(second)));
  }

  /**
   * A source of draws from this law. The law {@code RESIDUALS} has none, since it needs the data.
   */
  DoubleSupplier sampler(RandomStream random) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    return switch (kind) {
      case MIXTURE -> {
        double scale = 1 / Math.sqrt(1 - first + first * second * second);
        yield () -> normal.sample() * (random.nextDouble() < first ? second : 1) * scale;
      }
      case LOGNORMAL ->
          () ->
              (StrictMath.exp(normal.sample()) - Math.sqrt(Math.E))
                  / Math.sqrt(Math.E * (Math.E - 1));
      case CHI2 -> {
        ContinuousSampler gamma = AhrensDieterMarsagliaTsangGammaSampler.of(random, first / 2, 2);
        yield () -> (gamma.sample() - first) / Math.sqrt(2 * first);
      }
      case T -> {
        ContinuousSampler student = TSampler.of(random, first);
        yield () -> student.sample() * Math.sqrt(1 - 2 / first);
      }
      case NORMAL, HETEROSKEDASTIC, UNEQUAL, SERIAL -> normal::sample;
      case RESIDUALS -> throw new IllegalStateException("Residuals are drawn from the data");
    };
  }
}
