package dev.spscore.absorb;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.spscore.numeric.Vectors;
import dev.spscore.testing.Dense;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.ejml.simple.SimpleMatrix;

/** Two crossed sets are removed whatever the sizes of their levels. */
class LevelSizesTest {
  @Property(tries = 60, seed = "1")
  void theIterationAgreesWithADenseSolve(
      @ForAll @Size(min = 4, max = 8) List<@IntRange(min = 1, max = 110) Integer> drawn,
      @ForAll("sizesWhoseInverseRounds") int awkward,
      @ForAll long seed) {
    Random random = new Random(seed);
    int[] first =
        IntStream.rangeClosed(0, drawn.size())
            .flatMap(
                level ->
                    IntStream.generate(() -> level)
                        .limit(level == 0 ? awkward : drawn.get(level - 1)))
            .toArray();
    int n = first.length;
    List<EffectSet> sets =
        List.of(
            EffectSet.of("first", first), EffectSet.of("second", random.ints(n, 0, 4).toArray()));
    FixedEffects effects = FixedEffects.of(sets, new BitSet(), levels -> false, new double[0]);
    SimpleMatrix dummies =
        new SimpleMatrix(
                sets.stream()
                    .flatMap(set -> IntStream.range(0, set.levels()).mapToObj(set::dummy))
                    .toArray(double[][]::new))
            .transpose();
    SimpleMatrix inverse = dummies.pseudoInverse();
    double[] levelEffects = Vectors.pick(random.doubles(first.length).toArray(), first);
    for (double[] x : List.of(Vectors.filled(n, 1), levelEffects, random.doubles(n).toArray())) {
      SimpleMatrix column = Dense.column(x);
      assertArrayEquals(
          column.minus(dummies.mult(inverse.mult(column))).getDDRM().data,
          effects.residual(x),
          1e-10);
    }
  }

  @Provide
  Arbitrary<Integer> sizesWhoseInverseRounds() {
    return Arbitraries.integers().between(1, 250).filter(size -> size * (1.0 / size) != 1);
  }
}
