package dev.spscore.analysis;

import dev.spscore.support.Text;
import dev.spscore.testing.Cli;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * A small panel with gaps, islands, unequal links and an instrument, as files and as dense
 * matrices.
 */
final class AfterTestCase {
  private static final int UNITS = 45;
  final int rows;
  final Map<String, double[]> columns = new LinkedHashMap<>();
  final SimpleMatrix w;
  final String flags;
  final String links;

  /** With that many periods, and if there are several, a seventh of the rows missing. */
  AfterTestCase(Path folder, int periods) {
    Random random = new Random(periods);
    double[][] places =
        IntStream.range(0, UNITS)
            .mapToObj(i -> new double[] {random.nextInt(12), random.nextInt(8)})
            .toArray(double[][]::new);
    List<double[]> table = new ArrayList<>();
    for (int t = 0; t < periods; t++) {
      for (int i = 0; i < UNITS; i++) {
        double z = random.nextGaussian();
        double x = random.nextGaussian() + Math.sin(i / 3.0);
        double error = random.nextGaussian() + Math.cos(i / 2.0 + t);
        double own = z + 0.5 * error + 0.5 * random.nextGaussian();
        if (periods == 1 || t == 0 || random.nextInt(7) > 0) {
          table.add(
              new double[] {
                i,
                t,
                i / 5,
                places[i][0],
                places[i][1],
                x,
                own,
                z,
                1 + random.nextInt(5),
                3 + x - own + error
              });
        }
      }
    }
    rows = table.size();
    List<String> names = List.of("id", "t", "school", "east", "north", "x", "w", "z", "size", "y");
    names.forEach(
        name ->
            columns.put(
                name, table.stream().mapToDouble(row -> row[names.indexOf(name)]).toArray()));
    double[][] weights = new double[UNITS][UNITS];
    StringBuilder edges = new StringBuilder("src,dst,weight\n");
    for (int i = 1; i < UNITS; i++) {
      for (int j :
          new TreeSet<>(List.of(i - 1, (i + 1) % UNITS, (i + 2 + random.nextInt(20)) % UNITS))) {
        weights[i][j] = 1 + random.nextInt(3);
        edges.append(i + "," + j + "," + weights[i][j] + "\n");
      }
    }
    SimpleMatrix raw =
        pairs(
            (a, b) -> at("t", a) == at("t", b) ? weights[(int) at("id", a)][(int) at("id", b)] : 0);
    w = rowScaled(raw);
    String text =
        table.stream()
            .map(row -> Arrays.stream(row).mapToObj(Text::exact).collect(Collectors.joining(",")))
            .collect(Collectors.joining("\n", String.join(",", names) + "\n", "\n"));
    flags =
        "--data "
            + Cli.write(folder, "data.csv", text)
            + " --id id"
            + (periods > 1 ? " --time t" : "");
    links = "--weights " + Cli.write(folder, "links.csv", edges.toString());
  }

  double at(String name, int row) {
    return columns.get(name)[row];
  }

  double distance(int a, int b) {
    return Math.hypot(at("east", a) - at("east", b), at("north", a) - at("north", b));
  }

  SimpleMatrix pairs(java.util.function.ToDoubleBiFunction<Integer, Integer> entry) {
    return new SimpleMatrix(
        IntStream.range(0, rows)
            .mapToObj(
                a -> IntStream.range(0, rows).mapToDouble(b -> entry.applyAsDouble(a, b)).toArray())
            .toArray(double[][]::new));
  }

  SimpleMatrix rowScaled(SimpleMatrix raw) {
    SimpleMatrix sums = raw.mult(ones());
    return pairs((a, b) -> sums.get(a) == 0 ? 0 : raw.get(a, b) / sums.get(a));
  }

  SimpleMatrix ones() {
    return SimpleMatrix.ones(rows, 1);
  }

  SimpleMatrix of(String... names) {
    return new SimpleMatrix(Arrays.stream(names).map(columns::get).toArray(double[][]::new))
        .transpose();
  }

  /** What the schools' dummies leave; and if asked, those of the rows without neighbours. */
  SimpleMatrix within(boolean islands) {
    SimpleMatrix sums = w.mult(ones());
    IntToDoubleFunction level = row -> islands && sums.get(row) == 0 ? -1 - row : at("school", row);
    return SimpleMatrix.identity(rows)
        .minus(
            rowScaled(pairs((a, b) -> level.applyAsDouble(a) == level.applyAsDouble(b) ? 1 : 0)));
  }

  static SimpleMatrix projection(SimpleMatrix columns) {
    return columns.mult(columns.pseudoInverse());
  }
}
