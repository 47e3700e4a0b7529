package dev.spscore.shard;

import dev.spscore.InputException;
import dev.spscore.kernel.Kernels;
import dev.spscore.model.Field;
import dev.spscore.model.PerBlock;
import dev.spscore.numeric.Totals;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The shards as they now stand, with the columns that have been stored in them. */
final class Shards {
  private static final int ITSELF = -1;

  private final Cluster cluster;
  private final int count;
  private final long rows;
  private final boolean linked;
  private final int wideGroups;
  private Spread<Shard> current;
  private @Nullable Spread<Shard> pinned;
  private int stored;

  /** Adds a shard's part of some sums, given columns that are right on its ghosts too. */
  @FunctionalInterface
  interface SharedAdder extends Serializable {
    void add(Shard shard, double[][] shared, Totals totals);
  }

  /** At most that many, which hold that many rows. */
  Shards(
      Cluster cluster, Spread<Shard> shards, int count, long rows, boolean linked, int wideGroups) {
    this.cluster = cluster;
    this.current = shards;
    this.count = count;
    this.rows = rows;
    this.linked = linked;
    this.wideGroups = wideGroups;
  }

  boolean isLinked() {
    return linked;
  }

  int wideGroups() {
    return wideGroups;
  }

  String engine() {
    return cluster.name();
  }

  Totals sum(String what, Spread.Adder<Shard> adder) {
    return sum(what, current, adder);
  }

  private Totals sum(String what, Spread<Shard> shards, Spread.Adder<Shard> adder) {
    Totals totals =
        shards.sum(
            what,
            (shard, sums) -> {
              sums.add("own rows", shard.own());
              adder.add(shard, sums);
            });
    if (totals.count("own rows") != rows) {
      throw new InputException(Cluster.DATA_CHANGED);
    }

    return totals;
  }

  /**
   * A pass over records of that width that the shards make, after those with one first word have
   * been brought together.
   */
  Totals sumByKey(
      String what, int width, Shard.Recipe<Records> maker, Spread.Adder<Records> adder) {
    int addresses = count;
    Spread<Parcel> parcels =
        current.flatMap(
            shard -> {
              Records records = maker.on(shard);
              return records.post(0, record -> Keys.scatter(records.get(record, 0), addresses));
            });
    return cluster
        .deliver(count, List.of(parcels))
        .sum(what, (delivery, totals) -> adder.add(delivery.records(0, width).sortedBy(0), totals));
  }

  /** A pass with columns that are shared for it alone. */
  Totals sumShared(String what, Shard.Recipe<double[][]> own, SharedAdder adder) {
    if (!linked) {
      return sum(what, (shard, totals) -> adder.add(shard, own.on(shard), totals));
    }
    return sum(
        what,
        exchange(
            current.flatMap(
                shard -> {
                  double[][] values = own.on(shard);
                  return post(shard.with(passing(values.length), values, true), values);
                }),
            null),
        (shard, totals) -> {
          adder.add(
              shard,
              passing(passingWidth(shard)).stream()
                  .map(shard.columns()::get)
                  .toArray(double[][]::new),
              totals);
        });
  }

  private static List<String> passing(int width) {
    return IntStream.range(0, width).mapToObj(j -> "passing " + j).toList();
  }

  /** A change that is cheap enough to make again in each pass. */
  void change(Shard.Recipe<Shard> change) {
    current = current.flatMap(shard -> List.of(change.on(shard)));
  }

  /** Stores fields on the shards' own rows, in the place of any that have those names. */
  List<Field> store(List<String> names, List<Field> fields) {
    return advance(
        current.flatMap(shard -> List.of(shard.with(names, shard.values(fields), true))), names);
  }

  /** Stores fields, made right on ghosts too; with or in the place of all earlier columns. */
  List<Field> share(List<Field> fields, boolean keepOthers) {
    return share(fields.stream().map(field -> "stored " + stored++).toList(), fields, keepOthers);
  }

  /** The same under names of the caller's, in the place of any that have them. */
  List<Field> share(List<String> names, List<Field> fields, boolean keepOthers) {
    Spread<Shard> with =
        current.flatMap(shard -> List.of(shard.with(names, shard.values(fields), keepOthers)));
    return advance(
        linked
            ? exchange(
                with.flatMap(
                    shard ->
                        post(
                            shard,
                            names.stream().map(shard.columns()::get).toArray(double[][]::new))),
                names)
            : with,
        names);
  }

  /** The field, made right on ghosts if there are any. */
  Field shared(Field field) {
    return linked ? share(List.of(field), true).get(0) : field;
  }

  private List<Field> advance(Spread<Shard> next, List<String> names) {
    if (!current.equals(pinned)) {
      current.retire();
    }
    current = next.keep(Shard.class);
    return names.stream().map(Shard::column).toList();
  }

  /** Forgets afterwards whatever the work stores. */
  <T> T forgetting(Supplier<T> work) {
    Spread<Shard> before = current;
    pinned = before;
    T result = work.get();
    if (!current.equals(before)) {
      current.retire();
    }
    current = before;
    pinned = null;
    return result;
  }

  private static List<Parcel> post(Shard shard, double[][] columns) {
    List<Parcel> parcels = new ArrayList<>(List.of(Parcel.ofObject(shard.number(), ITSELF, shard)));
    ((Neighbours.Listed) shard.neighbours())
        .exports()
        .forEach(
            (address, rows) -> {
              long[] words = new long[rows.length * columns.length];
              Arrays.setAll(
                  words,
                  at ->
                      Double.doubleToLongBits(
                          columns[at % columns.length][rows[at / columns.length]]));
              parcels.add(Parcel.ofWords(address, shard.number(), words));
            });
    return parcels;
  }

  /** Ghosts are in the order of the shards that they come from. Null names are the passing ones. */
  private Spread<Shard> exchange(Spread<Parcel> parcels, @Nullable List<String> names) {
    return cluster
        .deliver(count, List.of(parcels))
        .flatMap(
            delivery ->
                delivery.objects(ITSELF, Shard.class).stream()
                    .map(
                        shard -> {
                          List<String> sent = names != null ? names : passing(passingWidth(shard));
                          double[][] columns =
                              sent.stream()
                                  .map(shard.columns()::get)
                                  .map(double[]::clone)
                                  .toArray(double[][]::new);
                          int row = shard.own();
                          for (int source : delivery.parcels().tailMap(0).keySet()) {
                            Records ghosts = delivery.records(source, Math.max(1, columns.length));
                            for (int j = 0; j < columns.length; j++) {
                              System.arraycopy(
                                  ghosts.numbers(j), 0, columns[j], row, ghosts.size());
                            }
                            row += ghosts.size();
                          }
                          return shard.with(sent, columns, true);
                        })
                    .toList());
  }

  private static int passingWidth(Shard shard) {
    return (int)
        shard.columns().keySet().stream().filter(name -> name.startsWith("passing")).count();
  }

  /**
   * W or W' times each field, with every weight raised to that power. The fields must be shared.
   */
  List<Field> lagged(List<Field> fields, int power, boolean transposed) {
    Totals wide =
        wideGroups == 0
            ? new Totals()
            : sum(
                "adding up the largest groups",
                (shard, totals) -> {
                  for (int j = 0; j < fields.size(); j++) {
                    double[] sums =
                        shard.neighbours().wideSums(Kernels.PLAIN, fields.get(j).on(shard));
                    for (int group = 0; group < sums.length; group++) {
                      totals.addAt("field " + j, shard.neighbours().wide()[group], sums[group]);
                    }
                  }
                });
    PerBlock<Neighbours> weights =
        Shard.once(
            shard ->
                (transposed ? shard.neighbours().transposed() : shard.neighbours()).raised(power));
    return IntStream.range(0, fields.size())
        .mapToObj(
            j ->
                Shard.field(
                    shard -> {
                      double[] out = new double[shard.rows()];
                      weights
                          .on(shard)
                          .multiply(
                              Kernels.PLAIN,
                              fields.get(j).on(shard),
                              Arrays.stream(shard.neighbours().wide())
                                  .mapToDouble(group -> wide.at("field " + j, group)[0])
                                  .toArray(),
                              out);
                      return out;
                    }))
        .toList();
  }

  Field lagged(Field field) {
    return lagged(List.of(field), 1, false).get(0);
  }
}
