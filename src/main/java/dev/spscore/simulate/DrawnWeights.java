package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.SparseRows;
import dev.spscore.support.Heap;
import dev.spscore.support.Indices;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.SparseWeights;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/** Draws the papers' weights, scaled by row. A layout is written as its name, or name:argument. */
final class DrawnWeights {
  private enum Kind {
    ROOK,
    QUEEN,
    GROUP,
    GROUP_SIZES,
    CIRCULAR,
    SCATTERED
  }

  private DrawnWeights() {}

  static Weights draw(String layout, int n, RandomStream random) {
    String[] parts = layout.split(":", 2);
    Kind kind = Names.parse(Kind.class, "layout", parts[0]);
    String argument = parts.length > 1 ? parts[1] : "";
    Weights weights =
        switch (kind) {
          case ROOK, QUEEN -> lattice(n, n, argument, kind == Kind.QUEEN, random);
          case SCATTERED -> lattice(n, 2 * n, argument, true, random);
          case GROUP ->
              groups(randomSizes(n, Settings.number(argument, "In the layout group:D, D"), random));
          case GROUP_SIZES -> groups(listedSizes(n, argument));
          case CIRCULAR ->
              circular(n, Settings.whole(argument, "In the layout circular:J, J", 1, (n - 1) / 2));
        };
    if (weights.links() == 0) {
      throw new InputException(
          "The layout " + layout + " with n = " + n + " gives no unit a neighbour.");
    }
    return weights.rowScaled();
  }

  /** The units in random order on the first {@code squares} of a grid, as square as it can be. */
  private static Weights lattice(
      int n, int squares, String shape, boolean corners, RandomStream random) {
    int rows =
        shape.isEmpty()
            ? (int) Math.sqrt(squares)
            : Settings.whole(shape, "A lattice's number of rows", 1, squares);
    int width = (squares + rows - 1) / rows;
    int[] unitAt = ArraySampler.shuffle(random, Indices.upTo(squares));
    int[] from = new int[8 * n];
    int[] to = new int[8 * n];
    int count = 0;
    for (int square = 0; square < squares; square++) {
      for (int step = 0; step < 9 && unitAt[square] < n; step++) {
        int down = step / 3 - 1;
        int across = step % 3 - 1;
        int column = square % width + across;
        int other = square + down * width + across;
        boolean touches = step != 4 && (corners || down == 0 || across == 0);
        if (touches
            && column >= 0
            && column < width
            && other >= 0
            && other < squares
            && unitAt[other] < n) {
          from[count] = unitAt[square];
          to[count++] = unitAt[other];
        }
      }
    }
    return new SparseWeights(SparseRows.of(n, from, to, null, count));
  }

  private static Weights circular(int n, int reach) {
    Heap.require(100.0 * n * reach, "The circular layout");
    int[] from = new int[2 * reach * n];
    int[] to = new int[from.length];
    for (int link = 0; link < from.length; link++) {
      int offset = link % (2 * reach) - reach;
      from[link] = link / (2 * reach);
      to[link] = Math.floorMod(from[link] + (offset < 0 ? offset : offset + 1), n);
    }
    return new SparseWeights(SparseRows.of(n, from, to, null, from.length));
  }

  /**
   * Group sizes as in Baltagi and Yang §4.1: uniform about the mean size, and then evened out to
   * add up to n.
   */
  private static int[] randomSizes(int n, double exponent, RandomStream random) {
    if (exponent < 0 || exponent >= 1) {
      throw new InputException(
          "In the layout group:D, D must be at least 0 and below 1, but is "
              + Text.exact(exponent)
              + ".");
    }
    int[] sizes = new int[(int) Math.round(StrictMath.pow(n, exponent))];
    double mean = (double) n / sizes.length;
    int least = Math.max(mean >= 2 ? 2 : 1, (int) Math.ceil(mean / 2));
    int most = Math.max(least, (int) (1.5 * mean));
    Arrays.setAll(sizes, group -> random.nextInt(least, most + 1));
    int excess = Arrays.stream(sizes).sum() - n;
    for (int group = 0; excess != 0; group = (group + 1) % sizes.length) {
      int change = excess < 0 ? 1 : sizes[group] > least ? -1 : 0;
      sizes[group] += change;
      excess += change;
    }
    return sizes;
  }

  /** The listed sizes, repeated until they hold n units. */
  private static int[] listedSizes(int n, String list) {
    int[] listed =
        Arrays.stream(list.split("[,+]"))
            .mapToInt(size -> Settings.whole(size, "A group's size", 1, n))
            .toArray();
    long round = Arrays.stream(listed).asLongStream().sum();
    if (round == 0 || n % round != 0) {
      throw new InputException(
          "The group sizes %s add up to %s, so n must be a multiple of that, but is %s."
              .formatted(list, round, n));
    }
    return Indices.of((int) (n / round) * listed.length, group -> listed[group % listed.length]);
  }

  private static Weights groups(int[] sizes) {
    return GroupWeights.of(
        IntStream.range(0, sizes.length)
            .flatMap(group -> IntStream.range(0, sizes[group]).map(member -> group))
            .toArray());
  }
}
