package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.model.Design;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.Sample;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.option.Model;
import dev.spscore.request.Setting;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The X and W that a cell holds fixed, with what has been prepared from them. Cells that differ
 * only in their errors or dependence share one.
 *
 * @param identity says which X and W these are, and seeds the errors
 * @param variant what else sets this design apart from others that share its random numbers
 * @param labels the settings that describe the design in the results
 * @param regressors the columns of X on the data's rows, with the intercept
 * @param effects on the data's rows, the sum of the fixed effects that are not drawn each time
 * @param residuals the residuals of the user's data, with variance one; empty for a drawn design
 */
record FixedDesign(
    String identity,
    String variant,
    Map<String, Object> labels,
    PreparedTests prepared,
    double[][] regressors,
    double[] coefficients,
    double[] effects,
    double sigma,
    double effectRatio,
    double[] residuals) {
  private static final List<Setting> DESIGN_KEYS =
      List.of(
          Setting.LAYOUT,
          Setting.N,
          Setting.REGRESSORS,
          Setting.PERIODS,
          Setting.EFFECTS,
          Setting.DRAW,
          Setting.SCHOOLS,
          Setting.GAPS);

  /** The settings that choose X and W. */
  static Settings designOf(Settings all) {
    Map<Setting, String> design = new EnumMap<>(Setting.class);
    for (Setting key : Lists.concat(DESIGN_KEYS, List.of(Setting.SEED, Setting.DUMMIES))) {
      if (all.has(key)) {
        design.put(key, all.text(key, ""));
      }
    }
    return new Settings(design);
  }

  /** The user's X and W, with β and σ from least squares. */
  static FixedDesign of(Sample sample, Settings settings) {
    for (Setting key : DESIGN_KEYS) {
      if (settings.has(key)) {
        throw new InputException(
            "The data give X and W, so " + Names.of(key) + " cannot be set as well.");
      }
    }
    Design design = sample.design();
    PreparedTests prepared = new PreparedTests(design);
    double[] y = design.transform(sample.response());
    LeastSquares fit =
        LeastSquares.of(design.basis(), design.residualMaker().effects().residual(y));
    double ratio;
    try {
      fit.requireResiduals();
      ratio =
          design.effects() == Effects.RANDOM
              ? prepared.models().fitsTo(y).of(Model.RE).varianceRatio()
              : 0;
    } catch (NumericalFailure failure) {
      throw new InputException(
          "The data cannot serve as a design: " + failure.reason() + ".", failure);
    }
    double variance = Vectors.squaredNorm(fit.residuals()) / design.residualMaker().freedom();
    double[][] regressors = design.specification().regressors().columns();
    double[][] kept = Vectors.columns(design.basis().kept(), j -> regressors[j]);
    Map<String, Object> labels = new LinkedHashMap<>();
    labels.put("formula", sample.formula().text());
    labels.put("weights", sample.weights().source());
    addSize(labels, design.periods().units(), design.periods().count(), design.effects());
    double[] coefficients = design.basis().coefficients(fit.coordinates());
    double[] effects = new double[design.periods().rows()];
    if (design.absorbs()) {
      double[] fitted = Vectors.plus(y, -1, fit.residuals());
      effects = Vectors.plus(fitted, -1, Vectors.combine(kept, coefficients, y.length));
    }
    boolean dummies = settings.flag(Setting.DUMMIES);
    if (settings.has(Setting.DUMMIES)) {
      labels.put("dummies", Boolean.toString(dummies));
    }
    return new FixedDesign(
        "own",
        dummies ? " dummies" : "",
        labels,
        dummies ? new PreparedTests(new Design(design.specification().withDummies())) : prepared,
        kept,
        coefficients,
        effects,
        Math.sqrt(variance / (1 + ratio)),
        ratio,
        Vectors.standardized(fit.residuals(), 1));
  }

  static void addSize(
      Map<String, Object> labels, int units, int periods, @Nullable Effects effects) {
    labels.put("n", units);
    if (periods > 1) {
      labels.put("periods", periods);
    }
    if (effects != null) {
      labels.put("effects", Names.of(effects));
    }
  }

  Design design() {
    return prepared.design();
  }
}
