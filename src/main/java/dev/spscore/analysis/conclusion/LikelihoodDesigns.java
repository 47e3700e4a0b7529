package dev.spscore.analysis.conclusion;

import dev.spscore.absorb.EffectSet;
import dev.spscore.engine.Field;
import dev.spscore.io.Limits;
import dev.spscore.likelihood.Models;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Design;
import dev.spscore.model.FormulaText;
import dev.spscore.model.Sample;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.statistic.traces.ScoreVariance;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses the design on which a sample's likelihoods are least biased, and compares them there. */
public final class LikelihoodDesigns {
  static final String TOO_MANY_DUMMIES =
      "Telling a lag from error dependence takes their likelihoods, and with these effects and weights those need more dummies than can be formed.";

  /** Beyond this share of the rows, dummies bias the plain likelihood. */
  private static final double HARMLESS_DUMMIES = 0.01;

  private static final double MOST_DUMMY_WORK = 4e9;
  private static final double MOST_DUMMY_ENTRIES = 3e7;

  private LikelihoodDesigns() {}

  public static Finding compare(Sample sample, double level) {
    Design given = sample.design();
    Design absorbed = given.withFactorsAbsorbed();
    if (!absorbed.absorbs() || Models.rough(absorbed).obstacle(Model.SARAR).isEmpty()) {
      return compare(sample, absorbed, level, false, Optional.of(absorbedFormula(sample)));
    }
    // Unit effects that forward deviations remove do no harm.
    int dummies =
        absorbed.residualMaker().effects().rank()
            - (given.usesForwardDeviations() ? given.periods().units() : 0);
    boolean biased = dummies > HARMLESS_DUMMIES * given.rows();
    if (!given.absorbs()) {
      return compare(sample, given, level, biased, biased ? Optional.empty() : Optional.of(""));
    }
    double columns =
        given.specification().effectSets().stream().mapToDouble(EffectSet::levels).sum()
            + given.specification().regressors().columns().length;
    if (columns > Limits.FACTOR_LEVELS
        || columns * given.rows() > MOST_DUMMY_ENTRIES
        || columns * columns * given.rows() > MOST_DUMMY_WORK) {
      return Finding.undecided(TOO_MANY_DUMMIES, Optional.empty());
    }
    return compare(
        sample,
        new Design(given.specification().withDummies()),
        level,
        biased,
        biased ? Optional.empty() : Optional.of(dummiesFormula(sample)));
  }

  private static Finding compare(
      Sample sample, Design design, double level, boolean biased, Optional<String> fitFlags) {
    double[] response = design.transform(Vectors.times(sample.responseScale(), sample.response()));
    BlockDesign rows = BlockDesign.whole(design, design.errorWeights());
    return new LikelihoodComparison(level, biased, fitFlags)
        .compare(
            List.of(
                () -> Models.rough(design).fitsTo(response),
                () -> new Models(design).fitsTo(response)),
            both ->
                ScoreVariance.inflation(
                    rows,
                    Field.of(both.residuals()),
                    Field.of(
                        design
                            .residualMaker()
                            .residual(
                                design
                                    .lagWeights()
                                    .times(design.basis().combine(both.coordinates()))))));
  }

  /** The flag that moves a formula's large factors behind a bar, if it has any. */
  public static String absorbedFormula(Sample sample) {
    return sample.formula().flagAbsorbing(sample.specification().regressors().dummies());
  }

  private static String dummiesFormula(Sample sample) {
    Stream<String> dummies =
        sample.specification().effectSets().stream()
            .map(set -> "factor(" + set.name().replace(":", "):factor(") + ")");
    return FormulaText.flag(
            sample.formula().response()
                + " ~ "
                + Stream.concat(sample.formula().terms().stream(), dummies)
                    .collect(Collectors.joining(" + ")))
        + (sample.design().periods().count() > 1 ? " --effects pooled" : "");
  }
}
