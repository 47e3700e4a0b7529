package dev.spscore.option;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The models. Each is a choice of three channels through which neighbours matter: their outcomes (a
 * lag), their regressors (context), and what their errors share. The models whose names start with
 * RE are for panels.
 */
public enum Model {
  /** y = λWy + Xβ + ε. */
  LAG(true, false, ErrorProcess.INDEPENDENT),

  /** y = Xβ + v, v = ρWv + ε. */
  ERROR(false, false, ErrorProcess.AUTOREGRESSIVE),

  /** Both a lag and autoregressive errors. */
  SARAR(true, false, ErrorProcess.AUTOREGRESSIVE),

  /** Spatial error components: the errors have variance σ²(I + φWW'). */
  SEC(false, false, ErrorProcess.COMPONENTS),

  /** Random effects with no spatial dependence. */
  RE(false, false, ErrorProcess.UNIT_EFFECTS),

  /** Random unit effects, where only the remainder of the error is spatially dependent. */
  RE_ANSELIN(false, false, ErrorProcess.UNIT_EFFECTS_SPATIAL_REMAINDER),

  /** Random unit effects that share one spatial parameter with the remainder of the error. */
  RE_KKP(false, false, ErrorProcess.UNIT_EFFECTS_ONE_PARAMETER),

  /** Random unit effects and the remainder of the error each have a spatial parameter. */
  RE_GENERAL(false, false, ErrorProcess.UNIT_EFFECTS_TWO_PARAMETERS),

  /** Least squares, which needs no weights. */
  OLS(false, false, ErrorProcess.INDEPENDENT),

  /** y = Xβ + WXθ + ε. */
  SLX(false, true, ErrorProcess.INDEPENDENT),

  /** The lag model, with WX. */
  DURBIN(true, true, ErrorProcess.INDEPENDENT),

  /** The error model, with WX. */
  DURBIN_ERROR(false, true, ErrorProcess.AUTOREGRESSIVE),

  /** A lag, WX and autoregressive errors. */
  GENERAL(true, true, ErrorProcess.AUTOREGRESSIVE),

  /**
   * y = Xβ + Ga + ε, where a holds a random shock for each group, and G gives each row its group's
   * shock.
   */
  SHOCK(false, false, ErrorProcess.SHOCK),

  /** The shock model, with WX. */
  SLX_SHOCK(false, true, ErrorProcess.SHOCK),

  /** The shock model, with a lag. */
  LAG_SHOCK(true, false, ErrorProcess.SHOCK),

  /** The shock model, with a lag and WX. */
  DURBIN_SHOCK(true, true, ErrorProcess.SHOCK);

  private final boolean lag;
  private final boolean context;
  private final ErrorProcess errors;

  Model(boolean lag, boolean context, ErrorProcess errors) {
    this.lag = lag;
    this.context = context;
    this.errors = errors;
  }

  /** The model with the given channels, if there is one. */
  public static Optional<Model> of(boolean lag, boolean context, ErrorProcess errors) {
    return Arrays.stream(values())
        .filter(model -> model.lag == lag && model.context == context && model.errors == errors)
        .findFirst();
  }

  /** Whether the outcome depends on the neighbours' outcomes. */
  public boolean hasLag() {
    return lag;
  }

  /** Whether the outcome depends on the neighbours' regressors, WX. */
  public boolean hasContext() {
    return context;
  }

  /** What the errors share. */
  public ErrorProcess errors() {
    return errors;
  }

  /** Whether the errors share anything. */
  public boolean hasSharedErrors() {
    return errors != ErrorProcess.INDEPENDENT;
  }

  /** Whether the members of a group share a random shock. */
  public boolean hasShock() {
    return errors == ErrorProcess.SHOCK;
  }

  /** Whether the model has random unit effects, and so needs a panel. */
  public boolean isPanel() {
    return errors.compareTo(ErrorProcess.UNIT_EFFECTS) >= 0;
  }

  /** Whether the model can be fitted with fixed effects, or to a pooled panel. */
  public boolean allowsFixedEffects() {
    return !isPanel() && errors != ErrorProcess.COMPONENTS;
  }

  /** This model without WX, which is the model to fit once WX is among the regressors. */
  public Model withoutContext() {
    return context ? of(lag, false, errors).orElseThrow() : this;
  }

  /** The names of the model's parameters beside the coefficients and σ², as a fit reports them. */
  public List<String> parameters() {
    return Stream.concat(lag ? Stream.of("lag") : Stream.empty(), errors.parameters.stream())
        .toList();
  }
}
