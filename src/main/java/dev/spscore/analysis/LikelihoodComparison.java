package dev.spscore.analysis;

import dev.spscore.absorb.EffectSet;
import dev.spscore.io.Limits;
import dev.spscore.likelihood.Autoregressive;
import dev.spscore.likelihood.Determinant;
import dev.spscore.likelihood.Fits;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.model.Design;
import dev.spscore.model.Regressors;
import dev.spscore.model.Sample;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.result.Caution;
import dev.spscore.result.Conclusion;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.NullLaw;
import dev.spscore.statistic.ScoreVariance;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells the kind of dependence from the likelihoods of the lag, error and sarar models. */
final class LikelihoodComparison {
  /** Beyond this share of the rows, dummies bias the plain likelihood. */
  private static final double HARMLESS_DUMMIES = 0.01;

  /** What that bias may add to one single model's log-likelihood over the other's. */
  private static final double BIAS = 1.2;

  private static final double MOST_DUMMY_WORK = 4e9;
  private static final double MOST_DUMMY_ENTRIES = 3e7;
  private static final NullLaw LAW = new NullLaw.ChiSquared(1);

  private final Design design;
  private final double[] response;
  private final double level;
  private final boolean biased;
  private final Optional<String> fitFlags;

  private LikelihoodComparison(
      Sample sample, Design design, double level, boolean biased, Optional<String> fitFlags) {
    this.design = design;
    this.level = level;
    this.biased = biased;
    this.fitFlags = fitFlags;
    response = design.transform(Vectors.times(sample.responseScale(), sample.response()));
  }

  static Finding find(Sample sample, double level) {
    Design given = sample.design();
    Design absorbed = given.withFactorsAbsorbed();
    if (!absorbed.absorbs() || Autoregressive.SARAR.obstacle(Models.rough(absorbed)).isEmpty()) {
      return new LikelihoodComparison(
              sample, absorbed, level, false, Optional.of(absorbedFormula(sample)))
          .compare();
    }
    // Unit effects that forward deviations remove do no harm.
    int dummies =
        absorbed.residualMaker().effects().rank()
            - (given.usesForwardDeviations() ? given.periods().units() : 0);
    boolean biased = dummies > HARMLESS_DUMMIES * given.rows();
    if (!given.absorbs()) {
      return new LikelihoodComparison(
              sample, given, level, biased, biased ? Optional.empty() : Optional.of(""))
          .compare();
    }
    double columns =
        given.specification().effectSets().stream().mapToDouble(EffectSet::levels).sum()
            + given.specification().regressors().columns().length;
    if (columns > Limits.FACTOR_LEVELS
        || columns * given.rows() > MOST_DUMMY_ENTRIES
        || columns * columns * given.rows() > MOST_DUMMY_WORK) {
      return Finding.undecided(
          "Telling a lag from error dependence takes their likelihoods, and with these effects and weights those need more dummies than can be formed.",
          Optional.empty());
    }
    return new LikelihoodComparison(
            sample,
            new Design(given.specification().withDummies()),
            level,
            biased,
            biased ? Optional.empty() : Optional.of(dummiesFormula(sample)))
        .compare();
  }

  /** The flag that moves a formula's large factors behind a bar, if it has any. */
  static String absorbedFormula(Sample sample) {
    List<Regressors.Factor> factors = sample.design().specification().regressors().largeFactors();
    return factors.isEmpty() ? "" : " --formula '" + sample.formula().absorbing(factors) + "'";
  }

  private static String dummiesFormula(Sample sample) {
    Stream<String> dummies =
        sample.design().specification().effectSets().stream()
            .map(set -> "factor(" + set.name().replace(":", "):factor(") + ")");
    return " --formula '"
        + sample.formula().response()
        + " ~ "
        + Stream.concat(sample.formula().terms().stream(), dummies)
            .collect(Collectors.joining(" + "))
        + "'"
        + (sample.design().periods().count() > 1 ? " --effects pooled" : "");
  }

  private Finding compare() {
    try {
      Likelihoods rough = new Likelihoods(Models.rough(design));
      return (rough.isClear() ? rough : new Likelihoods(new Models(design))).finding();
    } catch (NumericalFailure failure) {
      return Finding.undecided(
          "The fits that would tell a lag from error dependence failed: " + failure.reason() + ".",
          Optional.empty());
    }
  }

  /** The three fits. Differences are divided by what unequal or correlated errors inflate them. */
  private final class Likelihoods {
    private final Models models;
    private final ModelFit better;
    private final ModelFit worse;
    private final ModelFit both;
    private final double inflation;

    Likelihoods(Models models) {
      this.models = models;
      Fits fits = models.fitsTo(response);
      ModelFit lag = fits.of(Autoregressive.LAG);
      ModelFit error = fits.of(Autoregressive.ERROR);
      both = fits.of(Autoregressive.SARAR);
      better = lag.logLikelihood() >= error.logLikelihood() ? lag : error;
      worse = better.equals(lag) ? error : lag;
      double[] laggedMean =
          design
              .residualMaker()
              .residual(design.lagWeights().times(design.basis().combine(both.coordinates())));
      inflation = ScoreVariance.inflation(design, both.residuals(), laggedMean);
    }

    private double gain(ModelFit over, ModelFit under) {
      return (over.logLikelihood() - under.logLikelihood()) / inflation;
    }

    private boolean rejects(double gain) {
      return LAW.upper(Math.max(0, 2 * gain)) <= level;
    }

    /** Whether the error in the determinants leaves the finding as it is, and its figures close. */
    boolean isClear() {
      double gain = gain(both, better);
      double doubt = doubt(both, better);
      if (Double.isNaN(doubt) || rejects(gain - doubt) != rejects(gain + doubt)) {
        return false;
      }
      double lead = gain(better, worse);
      double leadDoubt = doubt(better, worse);
      return rejects(gain) || Math.abs(lead - (biased ? BIAS : 0)) >= leadDoubt;
    }

    /** Errors at nearby parameters nearly cancel, and their bounds grow at least as fast. */
    private double doubt(ModelFit first, ModelFit second) {
      Map<String, Double> signed = new HashMap<>();
      for (ModelFit fit : List.of(first, second)) {
        for (Determinant each : models.determinants(fit)) {
          signed.merge(
              each.parameter(),
              (fit.equals(first) ? 1 : -1)
                  * Math.copySign(each.accuracy().value(), each.argument()),
              Double::sum);
        }
      }
      return signed.values().stream().mapToDouble(Math::abs).sum() / inflation;
    }

    Finding finding() {
      boolean lagIsBetter = better.estimator().hasLag();
      TestResult addsError = ratio("lr-error-given-lag", lagIsBetter ? better : worse);
      TestResult addsLag = ratio("lr-lag-given-error", lagIsBetter ? worse : better);
      List<TestResult> tests = List.of(addsError, addsLag);
      double lead = gain(better, worse);
      String ahead =
          "The "
              + better.estimator().id()
              + " model fits better than the "
              + worse.estimator().id()
              + " model, by "
              + Text.significant(lead, 2)
              + " in log-likelihood";
      Autoregressive single = lagIsBetter ? Autoregressive.LAG : Autoregressive.ERROR;
      Map<String, Double> either = new LinkedHashMap<>(estimates(better));
      either.putAll(estimates(worse));
      Function<String, Finding> undecided =
          reason ->
              new Finding(
                  Conclusion.Verdict.UNDECIDED,
                  reason,
                  tests,
                  Collections.unmodifiableMap(either),
                  single,
                  fitFlags);
      if (rejects(gain(both, better))) {
        String reason =
            "A model with both fits better than either alone (" + Wording.cite(tests, level) + ")";
        if (biased || cancels()) {
          return undecided.apply(
              reason
                  + (biased
                      ? ", but dummies for so many effects can do that by themselves."
                      : ", but only with one parameter so far below zero that it offsets the other, a sign that neither is well identified."));
        }
        return new Finding(
            Conclusion.Verdict.BOTH,
            reason + ".",
            tests,
            estimates(both),
            Autoregressive.SARAR,
            fitFlags);
      }
      if (biased && lead < BIAS) {
        return undecided.apply(
            ahead + ", but dummies for so many effects bias these likelihoods by as much.");
      }
      String reason =
          ahead
              + (lead < 2 ? ", which is little: the other kind remains possible" : "")
              + ". Adding the other kind gains no more than chance would ("
              + Wording.cite(lagIsBetter ? addsError : addsLag, level)
              + ").";
      return new Finding(
          lagIsBetter ? Conclusion.Verdict.LAG : Conclusion.Verdict.ERROR,
          reason + (biased ? " Dummies for so many effects pull the estimate down." : ""),
          tests,
          estimates(better),
          single,
          fitFlags);
    }

    /**
     * Whether one parameter is positive, and the other further below zero than any could be above.
     */
    private boolean cancels() {
      double lag = both.parameters().lag() / models.lagFilter().admissible().upper();
      double error = both.parameters().error() / models.errorFilter().admissible().upper();
      return Math.min(lag, error) < -1 && Math.max(lag, error) > 0;
    }

    private Map<String, Double> estimates(ModelFit fit) {
      return Collections.unmodifiableMap(fit.estimator().parameters(fit));
    }

    private TestResult ratio(String name, ModelFit single) {
      double statistic = Math.max(0, 2 * gain(both, single));
      return new TestResult(
          name,
          OptionalDouble.of(statistic),
          LAW.name(),
          LAW.degreesOfFreedom(),
          Alternative.GREATER,
          OptionalDouble.of(LAW.upper(statistic)),
          Optional.empty(),
          Map.of("divided_by", inflation),
          Optional.empty(),
          biased
              ? List.of(
                  new Caution(
                      "many dummies", "Dummies for more than 1% of the rows bias the likelihood."))
              : List.of());
    }
  }
}
