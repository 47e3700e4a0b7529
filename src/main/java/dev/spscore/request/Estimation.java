package dev.spscore.request;

import dev.spscore.InputException;
import dev.spscore.formula.Formula;
import dev.spscore.option.ConleyKernel;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.statistic.Family;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a model is to be fitted.
 *
 * @param method null for instruments if the formula has them, and otherwise the likelihood
 * @param durbin the terms to lag; empty for all that vary
 * @param allNeighbours whether the terms' lags take in the neighbours that lack an outcome
 * @param kernel null for Bartlett's
 * @param level one less the coverage of the intervals
 * @param hypotheses for Wald tests, as they were typed
 * @param plots whether to gather what a report's pictures of the residuals need
 */
public record Estimation(
    @Nullable FitMethod method,
    List<String> durbin,
    boolean allNeighbours,
    Covariance covariance,
    @Nullable ConleyKernel kernel,
    double level,
    List<String> hypotheses,
    boolean plots)
    implements Serializable {
  public static final Estimation USUAL =
      new Estimation(null, List.of(), false, Covariance.IID, null, 0.05, List.of(), false);

  public Estimation {
    requireLevel(level);
  }

  static void requireLevel(double level) {
    refuse(
        !(level > 0 && level < 1),
        "--level must be between 0 and 1, such as 0.05, but is " + Text.exact(level) + ".");
  }

  /** The kernel of Conley's standard errors; empty for other standard errors. */
  public Optional<ConleyKernel> conleyKernel() {
    return Optional.of(kernel == null ? ConleyKernel.BARTLETT : kernel)
        .filter(any -> covariance.kind() == Covariance.Kind.CONLEY);
  }

  public boolean usesInstruments(boolean formulaHasThem) {
    return method == null ? formulaHasThem : method == FitMethod.IV;
  }

  /**
   * Refuses a combination of model and options that has no meaning, and names the combinations that
   * have one.
   */
  void check(Model model, RegressionRequest regression) {
    Model plain = model.withoutContext();
    boolean instrumented = Formula.parse(regression.formula()).hasInstruments();
    boolean iv = usesInstruments(instrumented);
    boolean effects = regression.family() == Family.FIXED;
    refuse(
        regression.uses().family() != null
            && (model != Model.OLS || (method != null && method != FitMethod.ML)),
        "--family goes with --model ols, which then fits that family by maximum likelihood. Allow for dependent outcomes with --vcov cluster:COL or conley:CUTOFF, and write lag(x) for the neighbours' regressors. The other models and methods are for a linear outcome.");
    refuse(
        !durbin.isEmpty() && !model.hasContext(),
        "--durbin names the regressors to lag in the models with context: slx, durbin, durbin-error, general, slx-shock and durbin-shock.");
    refuse(
        allNeighbours && !model.hasContext() && !regression.hasLags(),
        "--all-neighbours says whose regressors are lagged, in a model with context such as slx or slx-shock.");
    refuse(
        kernel != null && covariance.kind() != Covariance.Kind.CONLEY,
        "--kernel is for --vcov conley:CUTOFF.");
    refuse(
        instrumented && !iv,
        "A formula with instruments is fitted by --method iv, which takes --vcov for unequal variances.");
    refuse(
        iv
            && (!plain.allowsFixedEffects()
                || model.hasShock()
                || (plain == Model.OLS && !instrumented)),
        "--method iv and instruments are for the models lag, error, sarar, durbin, durbin-error and general, and for ols and slx with instruments in the formula, as in 'y ~ x | w ~ z'.");
    refuse(
        iv && effects && plain.hasSharedErrors(),
        "The moments that estimate the error parameter assume few effects. With fixed effects, allow for dependent errors by --vcov cluster:COL or conley:CUTOFF, with --model ols or slx, or with --model lag or durbin and --method iv.");
    if (method == FitMethod.ROBUST) {
      checkRobust(model);
    } else {
      refuse(
          covariance.kind() != Covariance.Kind.IID && !iv && plain != Model.OLS,
          "--vcov is for the models ols and slx, and for --method iv. Under unequal variances a likelihood's estimates are themselves biased, so no sandwich around them would do. Use --method robust.");
    }
    refuse(
        model.hasLag()
            && (model.hasContext() || regression.hasLags())
            && regression.uses().caseWeights() != null,
        "--case-weights does not go with the %s model, whose two lags would be on different scales. It goes with lag, slx and durbin-error."
            .formatted(Names.of(model)));
    WeightsSpecification weights = regression.weights();
    refuse(
        model.hasShock() && weights != null && !(weights.origin() instanceof WeightsOrigin.Groups),
        "The %s model needs --groups, as the shock is one that a group shares. For other neighbours, the model with correlated errors is %s."
            .formatted(
                Names.of(model),
                Names.of(
                    Model.of(model.hasLag(), model.hasContext(), ErrorProcess.AUTOREGRESSIVE)
                        .orElse(model))));
  }

  private void checkRobust(Model model) {
    refuse(
        !model.allowsFixedEffects(),
        "--method robust is not for the %s model. With autoregressive errors, use --model error%s."
            .formatted(Names.of(model), model.isPanel() ? " --effects fixed" : ""));
    refuse(
        covariance.kind() == Covariance.Kind.CONLEY,
        "--method robust does not take --vcov conley. That is for the models ols and slx, and for --method iv.");
    refuse(
        covariance.kind() == Covariance.Kind.CLUSTER && model.hasLag(),
        "--method robust takes --vcov cluster only for a model without a lag, since errors that a cluster shares would bias the lag. Model them, as lag-shock and sarar do, or use --method iv.");
  }

  private static void refuse(boolean wrong, String message) {
    if (wrong) {
      throw new InputException(message);
    }
  }
}
