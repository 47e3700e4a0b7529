package dev.spscore.numeric;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Sums over some rows, by name and index, that merge with those over other rows. Each is kept in
 * twice the usual precision, so the order of merging does not show in the result.
 */
public final class Totals implements Serializable {
  private static final int EXAMPLES = 5;

  /** Each array has the sums, and then what rounding left out of them. */
  private final Map<String, Map<Long, double[]>> sums = new HashMap<>();

  private final Map<String, NavigableMap<String, String>> examples = new HashMap<>();

  public void add(String name, double... values) {
    addAt(name, 0, values);
  }

  public void addAt(String name, long index, double... values) {
    add(slot(name, index, values.length), values, values.length);
  }

  private double[] slot(String name, long index, int length) {
    return sums.computeIfAbsent(name, key -> new HashMap<>())
        .computeIfAbsent(index, key -> new double[2 * length]);
  }

  private static void add(double[] slot, double[] values, int length) {
    for (int i = 0; i < length; i++) {
      double sum = slot[i] + values[i];
      double taken = sum - slot[i];
      slot[length + i] += (slot[i] - (sum - taken)) + (values[i] - taken);
      slot[i] = sum;
    }
  }

  /** Offers a text as an example under the name. The few whose ranks sort first are kept. */
  public void example(String name, String rank, String text) {
    NavigableMap<String, String> kept = examples.computeIfAbsent(name, key -> new TreeMap<>());
    kept.put(rank, text);
    if (kept.size() > EXAMPLES) {
      kept.pollLastEntry();
    }
  }

  /** Adds the other totals' sums and examples to these, and returns this. */
  public Totals merge(Totals other) {
    other.sums.forEach(
        (name, slots) ->
            slots.forEach(
                (index, theirs) -> {
                  int length = theirs.length / 2;
                  double[] own = slot(name, index, length);
                  add(own, theirs, length);
                  for (int i = length; i < own.length; i++) {
                    own[i] += theirs[i];
                  }
                }));
    other.examples.forEach((name, kept) -> kept.forEach((rank, text) -> example(name, rank, text)));
    return this;
  }

  /** The first sum under the name; zero if nothing was added. */
  public double value(String name) {
    return sums.containsKey(name) ? values(name)[0] : 0;
  }

  public long count(String name) {
    return Math.round(value(name));
  }

  public double[] values(String name) {
    return at(name, 0);
  }

  public double[] at(String name, long index) {
    return rounded(requireNonNull(sums.getOrDefault(name, Map.of()).get(index), name));
  }

  public NavigableMap<Long, double[]> indexed(String name) {
    NavigableMap<Long, double[]> all = new TreeMap<>();
    sums.getOrDefault(name, Map.of()).forEach((index, slot) -> all.put(index, rounded(slot)));
    return all;
  }

  /** The names of the sums that begin with {@code start}, without that prefix. */
  public List<String> namesAfter(String start) {
    return sums.keySet().stream()
        .filter(name -> name.startsWith(start))
        .map(name -> name.substring(start.length()))
        .sorted()
        .toList();
  }

  public List<String> examples(String name) {
    return List.copyOf(examples.getOrDefault(name, new TreeMap<>()).values());
  }

  private static double[] rounded(double[] slot) {
    double[] values = new double[slot.length / 2];
    Arrays.setAll(values, i -> slot[i] + slot[values.length + i]);
    return values;
  }
}
