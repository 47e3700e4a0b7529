package dev.spscore.absorb;

import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.Arrays;

/**
 * One set of fixed effects, such as the schools.
 *
 * @param levelOfRow numbered from zero, with none unused
 */
public record EffectSet(String name, int[] levelOfRow) implements Serializable {
  /** From any codes that are not negative. */
  public static EffectSet of(String name, int[] codes) {
    return new EffectSet(name, Indices.renumbered(codes));
  }

  public int levels() {
    return Indices.range(levelOfRow);
  }

  public double[] dummy(int level) {
    return Arrays.stream(levelOfRow).mapToDouble(own -> own == level ? 1 : 0).toArray();
  }

  /** A level for each of these in each period, where the rows are in order of period. */
  public EffectSet byPeriod(String newName, int[] periodOfRow) {
    int[] latestRow = new int[levels()];
    Arrays.fill(latestRow, -1);
    int[] codes = new int[levelOfRow.length];
    int count = 0;
    for (int row = 0; row < codes.length; row++) {
      int before = latestRow[levelOfRow[row]];
      codes[row] = before >= 0 && periodOfRow[before] == periodOfRow[row] ? codes[before] : count++;
      latestRow[levelOfRow[row]] = row;
    }
    return new EffectSet(newName, codes);
  }

  /** The rows that share their level with no other. */
  public int rowsAlone() {
    return (int) Arrays.stream(Indices.counts(levelOfRow)).filter(count -> count == 1).count();
  }
}
