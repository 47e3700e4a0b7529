package dev.spscore.model;

import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import java.util.ArrayList;
import java.util.List;

/** Takes regressors in order, after the effects, and keeps those that add something. */
public final class RegressorChoice {
  private final boolean hasEffects;
  private final List<String> wipedOut = new ArrayList<>();
  private final List<String> aliased = new ArrayList<>();
  private Basis basis;
  private int offered;

  public RegressorChoice(int rows, boolean hasEffects) {
    this.hasEffects = hasEffects;
    basis = Basis.empty(rows);
  }

  /** With the norm of the error that removing the effects has left in the column. */
  public void offer(String name, double[] within, double noise) {
    Basis longer = basis.with(within, offered++, noise);
    if (longer.rank() == basis.rank() && !(hasEffects && name.equals(Regressors.INTERCEPT))) {
      double scale = Vectors.unitScale(within);
      boolean wiped = hasEffects && Vectors.norm(Vectors.times(scale, within)) <= noise * scale;
      (wiped ? wipedOut : aliased).add(name);
    }
    basis = longer;
  }

  public Basis basis() {
    return basis;
  }

  /** The regressors that the fixed effects leave nothing of. */
  public List<String> wipedOut() {
    return List.copyOf(wipedOut);
  }

  /** The regressors that are combinations of earlier ones. */
  public List<String> aliased() {
    return List.copyOf(aliased);
  }
}
