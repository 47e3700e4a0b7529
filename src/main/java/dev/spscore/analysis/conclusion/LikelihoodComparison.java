package dev.spscore.analysis.conclusion;

import dev.spscore.analysis.Wording;
import dev.spscore.likelihood.Determinant;
import dev.spscore.likelihood.Fitter;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.option.Model;
import dev.spscore.result.Caution;
import dev.spscore.result.Conclusion;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.NullLaw;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** Tells the kind of dependence from the likelihoods of the lag, error and sarar models. */
public final class LikelihoodComparison {
  /**
   * What dummies for many effects may add to one single model's log-likelihood over the other's.
   */
  private static final double BIAS = 1.2;

  private static final NullLaw LAW = new NullLaw.ChiSquared(1);

  private final double level;
  private final boolean biased;
  private final Optional<String> fitFlags;

  public LikelihoodComparison(double level, boolean biased, Optional<String> fitFlags) {
    this.level = level;
    this.biased = biased;
    this.fitFlags = fitFlags;
  }

  /**
   * Compares them.
   *
   * @param fitters ever more exact ones, of which the first that leaves no doubt is used
   * @param inflation from the fit with both kinds, by how much differences are too large
   */
  public Finding compare(List<Supplier<Fitter>> fitters, ToDoubleFunction<ModelFit> inflation) {
    try {
      Likelihoods found = new Likelihoods(fitters.get(0).get(), inflation);
      for (int next = 1; next < fitters.size() && !found.isClear(); next++) {
        found = new Likelihoods(fitters.get(next).get(), inflation);
      }
      return found.finding();
    } catch (NumericalFailure failure) {
      return Finding.undecided(
          "The fits that would tell a lag from error dependence failed: " + failure.reason() + ".",
          Optional.empty());
    }
  }

  /** The three fits. Differences are divided by what unequal or correlated errors inflate them. */
  private final class Likelihoods {
    private final Fitter fits;
    private final ModelFit better;
    private final ModelFit worse;
    private final ModelFit both;
    private final double inflation;

    Likelihoods(Fitter fits, ToDoubleFunction<ModelFit> inflationAt) {
      this.fits = fits;
      ModelFit lag = fits.of(Model.LAG);
      ModelFit error = fits.of(Model.ERROR);
      both = fits.of(Model.SARAR);
      better = lag.logLikelihood() >= error.logLikelihood() ? lag : error;
      worse = better.equals(lag) ? error : lag;
      inflation = inflationAt.applyAsDouble(both);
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
        for (Determinant each : fits.determinants(fit)) {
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
      boolean lagIsBetter = better.model().hasLag();
      TestResult addsError = ratio("lr-error-given-lag", lagIsBetter ? better : worse);
      TestResult addsLag = ratio("lr-lag-given-error", lagIsBetter ? worse : better);
      List<TestResult> tests = List.of(addsError, addsLag);
      double lead = gain(better, worse);
      String ahead =
          "The %s model fits better than the %s model, by %s in log-likelihood"
              .formatted(
                  Names.of(better.model()), Names.of(worse.model()), Text.significant(lead, 2));
      Model single = lagIsBetter ? Model.LAG : Model.ERROR;
      Map<String, Double> either = new LinkedHashMap<>(better.parameters());
      either.putAll(worse.parameters());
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
        if (biased || fits.parametersCancel(both)) {
          return undecided.apply(
              reason
                  + (biased
                      ? ", but dummies for so many effects can do that by themselves."
                      : ", but only with one parameter so far below zero that it offsets the other, a sign that neither is well identified."));
        }
        return new Finding(
            Conclusion.Verdict.BOTH, reason + ".", tests, both.parameters(), Model.SARAR, fitFlags);
      }
      if (biased && lead < BIAS) {
        return undecided.apply(
            ahead + ", but dummies for so many effects bias these likelihoods by as much.");
      }
      String reason =
          "%s%s. Adding the other kind gains no more than chance would (%s)."
              .formatted(
                  ahead,
                  lead < 2 ? ", which is little: the other kind remains possible" : "",
                  Wording.cite(lagIsBetter ? addsError : addsLag, level));
      return new Finding(
          lagIsBetter ? Conclusion.Verdict.LAG : Conclusion.Verdict.ERROR,
          reason + (biased ? " Dummies for so many effects pull the estimate down." : ""),
          tests,
          better.parameters(),
          single,
          fitFlags);
    }

    private TestResult ratio(String name, ModelFit single) {
      Caution dummies =
          new Caution("many dummies", "Dummies for more than 1% of the rows bias the likelihood.");
      return TestResult.chiSquared(name, Math.max(0, 2 * gain(both, single)), 1, "")
          .with(Map.of("divided_by", inflation), biased ? List.of(dummies) : List.of());
    }
  }
}
