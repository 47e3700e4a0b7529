package dev.spscore.model;

import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Totals;
import java.io.Serializable;
import java.util.NavigableMap;
import java.util.stream.IntStream;

/**
 * The rows of a least-squares fit, known only by sums over them. What is written against this
 * serves data in memory, which are one block, and data in shards alike.
 */
public interface FittedRows {
  /** Adds one block's part of some sums. */
  @FunctionalInterface
  interface Summand extends Serializable {
    void add(Block block, Totals totals);
  }

  /** One pass over the rows. */
  Totals sum(Summand summand);

  DesignFacts facts();

  /** What the response was multiplied by, to keep its powers in range. */
  double responseScale();

  /** y. */
  Field response();

  /** What a constant is on these rows. */
  default Field constant() {
    return Field.ones();
  }

  /** M_D y. */
  Field within();

  /** u. */
  Field residuals();

  /** m = MW₁ŷ. */
  Field lagMean();

  /** It turns coordinates into coefficients. Its columns need not be those of Q. */
  Basis basis();

  /** Q'f, for the regressors after the effects. */
  double[] coordinates(Field field);

  /** Mf. */
  Field residual(Field field);

  /** W₂f, with each weight raised to that power. The field must be {@link #shared}. */
  Field errorLag(Field field, int power);

  /** A field that came from a product with W, made right on the blocks' copies of rows too. */
  Field shared(Field field);

  /** 1/√Mᵢᵢ, or zero. */
  Field leverageScale();

  /** ‖Z'(W₂ + W₂')Z‖², where Z has the field in a column for each unit. */
  double squaresBetweenUnits(Field field);

  SerialCorrelation serialCorrelation(boolean withinUnits);

  /** How many units have each number of neighbours. */
  NavigableMap<Integer, Long> neighbourCounts();

  boolean absorbsUnits();

  /**
   * Whether a panel has effects or large factors whose levels span periods, and none for its units.
   */
  boolean effectsSpanPeriods();

  /** Whether W₂ is made of groups that each have an effect or a dummy of their own. */
  boolean absorbsOwnGroups();

  /** Whether a constant added to y changes m. */
  boolean lagDependsOnOrigin();

  /** The product of the first field with the second, of the third with the fourth, and so on. */
  default double[] dots(Field... pairs) {
    return sum((block, totals) ->
            totals.add(
                "dots",
                IntStream.range(0, pairs.length / 2)
                    .mapToDouble(at -> block.dot(pairs[2 * at], pairs[2 * at + 1]))
                    .toArray()))
        .values("dots");
  }
}
