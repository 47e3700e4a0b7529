package dev.spscore.absorb;

import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.Arrays;

/**
 * One set of fixed effects, such as the schools.
 *
 * @param levelOfRow each row's level, numbered from zero, with no number unused
 */
public record EffectSet(String name, int[] levelOfRow, int levels) implements Serializable {
  public EffectSet(String name, int[] levelOfRow) {
    this(name, levelOfRow, Indices.range(levelOfRow));
  }

  /** The set whose levels are given by any codes that are not negative. */
  public static EffectSet of(String name, int[] codes) {
    return new EffectSet(name, Indices.renumbered(codes));
  }

  public double[] dummy(int level) {
    return Vectors.of(levelOfRow, own -> own == level ? 1 : 0);
  }

  /** The set that has a level for each of this set's levels in each period. */
  public EffectSet byPeriod(String newName, int[] periodOfRow) {
    return new EffectSet(newName, Indices.pairs(periodOfRow, levelOfRow));
  }

  /** How many rows share their level with no other row. */
  public int rowsAlone() {
    return (int) Arrays.stream(Indices.counts(levelOfRow)).filter(count -> count == 1).count();
  }
}
