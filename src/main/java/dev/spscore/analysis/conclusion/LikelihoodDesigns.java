package dev.spscore.analysis.conclusion;

import dev.spscore.absorb.EffectSet;
import dev.spscore.analysis.GroupLikelihood;
import dev.spscore.engine.Field;
import dev.spscore.io.Limits;
import dev.spscore.likelihood.Models;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Design;
import dev.spscore.model.FittedRows;
import dev.spscore.model.Sample;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.Model;
import dev.spscore.statistic.traces.ScoreVariance;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses the design on which a sample's likelihoods are least biased, and compares them there. */
public final class LikelihoodDesigns {
  static final String TOO_MANY_DUMMIES =
      "Telling the kinds of dependence apart takes their likelihoods, and with these effects and weights those need more dummies than can be formed.";

  /** Beyond this share of the rows, dummies bias the plain likelihood. */
  private static final double HARMLESS_DUMMIES = 0.01;

  private static final double MOST_DUMMY_WORK = 4e9;
  private static final double MOST_DUMMY_ENTRIES = 3e7;

  private LikelihoodDesigns() {}

  public static Finding compare(Sample sample, ModelChoice.Evidence evidence) {
    Design given = sample.design();
    Design absorbed = given.withFactorsAbsorbed();
    if (!absorbed.absorbs() || Models.rough(absorbed).obstacle(Model.SARAR).isEmpty()) {
      return compare(sample, absorbed, evidence, false, Optional.of(flagsAbsorbingDummies(sample)));
    }
    // Unit effects that forward deviations remove do no harm.
    int dummies =
        absorbed.residualMaker().effects().rank()
            - (given.usesForwardDeviations() ? given.periods().units() : 0);
    boolean biased = dummies > HARMLESS_DUMMIES * given.rows();
    if (!given.absorbs()) {
      return compare(
          sample, given, evidence, biased, biased ? Optional.empty() : Optional.of(Map.of()));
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
        evidence,
        biased,
        biased ? Optional.empty() : Optional.of(flagsWritingDummies(sample)));
  }

  private static Finding compare(
      Sample sample,
      Design design,
      ModelChoice.Evidence tests,
      boolean biased,
      Optional<Map<String, String>> fitFlags) {
    double[] response = design.transform(Vectors.times(sample.responseScale(), sample.response()));
    ModelChoice.Evidence evidence = tests.on(design.facts(), sample.responseScale());
    ModelChoice choice = new ModelChoice(evidence, biased, fitFlags);
    if (design.facts().hasGroups() && !design.facts().hasLargeFactors()) {
      GroupLikelihood groups =
          new GroupLikelihood(FittedRows.whole(design, response, sample.responseScale()));
      if (groups.obstacle().isEmpty()) {
        return choice.choose(List.of(() -> groups.rivals(evidence.level())));
      }
    }
    BlockDesign rows = BlockDesign.whole(design, design.errorWeights());
    List<ErrorProcess> errors =
        List.of(ErrorProcess.INDEPENDENT, ErrorProcess.AUTOREGRESSIVE)
            .subList(0, evidence.ownGroups() ? 1 : 2);
    Rivals.Inflation inflation =
        (fit, own, ofNeighbours) ->
            ScoreVariance.inflation(
                rows,
                Field.of(fit.residuals()),
                Field.of(
                    design
                        .residualMaker()
                        .residual(design.lagWeights().times(design.basis().combine(own)))));
    Function<Models, Rivals> rivals =
        models -> new Rivals(models.fitsTo(response), rows, errors, inflation, evidence.level());
    return choice.choose(
        List.of(() -> rivals.apply(Models.rough(design)), () -> rivals.apply(new Models(design))));
  }

  /** The flag that moves a formula's large factors behind a bar, if it has any. */
  public static Map<String, String> flagsAbsorbingDummies(Sample sample) {
    return sample.formula().flagAbsorbing(sample.specification().regressors().dummies());
  }

  private static Map<String, String> flagsWritingDummies(Sample sample) {
    Stream<String> dummies =
        sample.specification().effectSets().stream()
            .map(set -> "factor(" + set.name().replace(":", "):factor(") + ")");
    Map<String, String> flags = new LinkedHashMap<>();
    flags.put(
        "formula",
        sample.formula().response()
            + " ~ "
            + Stream.concat(sample.formula().terms().stream(), dummies)
                .collect(Collectors.joining(" + ")));
    if (sample.design().periods().count() > 1) {
      flags.put("effects", "pooled");
    }
    return flags;
  }
}
