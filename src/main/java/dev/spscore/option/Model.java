package dev.spscore.option;

/** The models fitted by maximum likelihood. Those that start with RE are for panels. */
public enum Model {
  /** y = λWy + Xβ + ε. */
  LAG,
  /** y = Xβ + v, v = ρWv + ε. */
  ERROR,
  /** Both a lag and autoregressive errors. */
  SARAR,
  /** Spatial error components: the errors have variance σ²(I + φWW'). */
  SEC,
  /** Random effects with no spatial dependence. */
  RE,
  /** Only the remainder is spatially dependent. */
  RE_ANSELIN,
  /** Unit effects and remainder share one spatial parameter. */
  RE_KKP,
  /** Unit effects and remainder each have a spatial parameter. */
  RE_GENERAL;

  public boolean isPanel() {
    return compareTo(RE) >= 0;
  }
}
