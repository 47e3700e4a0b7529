package dev.spscore.model;

import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Takes regressors in order, after the effects, and keeps those that add something. */
public final class RegressorChoice {
  private final boolean hasEffects;
  private final Roles roles;
  private final List<String> wipedOut = new ArrayList<>();
  private final List<String> aliased = new ArrayList<>();
  private final List<String> roundingOnly = new ArrayList<>();
  private final List<Kept> kept = new ArrayList<>();
  private Basis basis;
  private int offered;

  /** A regressor's rounding, and the norm of the error that its stored columns may have. */
  private record Kept(Rounding rounding, double error) {}

  /**
   * The regressors that add nothing.
   *
   * @param wipedOut the regressors that the fixed effects leave nothing of
   * @param aliased the regressors that are combinations of earlier ones
   * @param roundingOnly the wiped-out or aliased regressors of which only the rounding of stored
   *     columns was left
   */
  public record Dropped(List<String> wipedOut, List<String> aliased, List<String> roundingOnly)
      implements Serializable {}

  public RegressorChoice(int rows, boolean hasEffects, Roles roles) {
    this.hasEffects = hasEffects;
    this.roles = roles;
    basis = Basis.empty(rows);
  }

  /**
   * Offers the next regressor.
   *
   * @param within what the effects leave of the regressor
   * @param noise the norm of the error that removing the effects has left in {@code within}
   * @param size the regressor's norm before the effects were removed
   */
  public void offer(String name, double[] within, double noise, double size) {
    Basis longer = basis.with(within, offered++, noise);
    Kept own = new Kept(roles.rounding(name), roles.rounding(name).share() * size);
    boolean adds = longer.rank() > basis.rank();
    if (adds && !isRounding(own, longer.lastColumn())) {
      basis = longer;
      kept.add(own);
    } else if (!(hasEffects && name.equals(Regressors.INTERCEPT))) {
      (hasEffects && Vectors.safeNorm(within) <= Math.max(noise, own.error) ? wipedOut : aliased)
          .add(name);
      if (adds) {
        roundingOnly.add(name);
      }
    }
  }

  /**
   * Whether the rounding of the candidate and of the earlier regressors can explain all that the
   * candidate adds.
   */
  private boolean isRounding(Kept candidate, double[] combination) {
    double others = 0;
    double own = candidate.error;
    for (int j = 0; j < kept.size(); j++) {
      if (kept.get(j).rounding.isSharedWith(candidate.rounding)) {
        own = 0;
      } else {
        others += Math.abs(combination[j]) * kept.get(j).error;
      }
    }
    return combination[kept.size()] <= own + others;
  }

  public Basis basis() {
    return basis;
  }

  public Dropped dropped() {
    return new Dropped(List.copyOf(wipedOut), List.copyOf(aliased), List.copyOf(roundingOnly));
  }
}
