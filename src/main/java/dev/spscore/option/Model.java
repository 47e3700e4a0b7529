package dev.spscore.option;

import dev.spscore.likelihood.Autoregressive;
import dev.spscore.likelihood.Durbin;
import dev.spscore.likelihood.ErrorComponents;
import dev.spscore.likelihood.Estimator;
import dev.spscore.likelihood.Ordinary;
import dev.spscore.likelihood.RandomEffects;

/** The models. Those that start with RE are for panels. */
@SuppressWarnings("ImmutableEnumChecker") // Estimators hold no state.
public enum Model {
  /** y = λWy + Xβ + ε. */
  LAG(Autoregressive.LAG),
  /** y = Xβ + v, v = ρWv + ε. */
  ERROR(Autoregressive.ERROR),
  /** Both a lag and autoregressive errors. */
  SARAR(Autoregressive.SARAR),
  /** Spatial error components: the errors have variance σ²(I + φWW'). */
  SEC(ErrorComponents.SEC),
  /** Random effects with no spatial dependence. */
  RE(RandomEffects.RE),
  /** Only the remainder is spatially dependent. */
  RE_ANSELIN(RandomEffects.RE_ANSELIN),
  /** Unit effects and remainder share one spatial parameter. */
  RE_KKP(RandomEffects.RE_KKP),
  /** Unit effects and remainder each have a spatial parameter. */
  RE_GENERAL(RandomEffects.RE_GENERAL),
  /** Least squares, which needs no weights. */
  OLS(Ordinary.OLS),
  /** y = Xβ + WXθ + ε. */
  SLX(Durbin.SLX),
  /** The lag model, with WX. */
  DURBIN(Durbin.DURBIN),
  /** The error model, with WX. */
  DURBIN_ERROR(Durbin.DURBIN_ERROR);

  private final Estimator estimator;

  Model(Estimator estimator) {
    this.estimator = estimator;
  }

  /** Whether it has random unit effects, and so needs a panel. */
  public boolean isPanel() {
    return estimator.hasRandomEffects();
  }

  /** Internal, as its type is: it may change in any release. */
  public Estimator estimator() {
    return estimator;
  }
}
