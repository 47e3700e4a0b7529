package dev.spscore.engine;

import static java.util.Objects.requireNonNull;

import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A sample's rows, in memory or on shards, as statistics see them. A question asks for sums over
 * all rows, and the next pass over the blocks answers every open question. Only one thread may use
 * it, unless it {@link #isWhole}.
 */
public abstract class Blocks {
  private final List<Question<?>> asked = new ArrayList<>();
  private Map<Field, Field> knownTotals = new HashMap<>();
  private final List<Accumulator.Fed<?>> ofBlocks = new ArrayList<>();
  private final List<KeyedSums<?>> ofBuckets = new ArrayList<>();
  private int passes;
  private int stored;

  private record Question<R extends Record>(Accumulator<R> sums, Later<R> answer) {
    void settle(Totals totals) {
      R result = sums.result(totals);
      answer.settle(() -> result);
    }
  }

  /**
   * One block's part of some sums, given columns whose values are right on the block's ghosts too.
   */
  @FunctionalInterface
  public interface SharedPart<R> extends Serializable {
    R on(Block block, double[][] shared);
  }

  /**
   * Runs one pass, which adds every block to the accumulators, and every bucket to the keyed sums.
   */
  protected abstract Totals pass(List<Accumulator.Fed<?>> accumulators, List<KeyedSums<?>> keyed);

  /** On each row, the total of each field over all the rows of its scattered group or unit. */
  protected abstract List<Field> exchange(List<Field> fields);

  /**
   * Stores fields in the blocks as named columns, replacing any columns of the same names.
   *
   * @param share whether the values must be made right on ghosts too
   * @param keepOthers false to free all earlier columns
   */
  public abstract List<Field> store(
      List<String> names, List<Field> fields, boolean share, boolean keepOthers);

  public Location location() {
    return Location.MEMORY;
  }

  /** Whether the blocks are on Spark's executors. */
  public boolean areSharded() {
    return location().sharded();
  }

  /** Whether one block holds all the rows. Each question is then answered at once. */
  public boolean isWhole() {
    return false;
  }

  public boolean haveGhosts() {
    return false;
  }

  public Scatter scatter() {
    return Scatter.NOTHING;
  }

  /** How many groups span blocks because of their size. */
  public int wideGroups() {
    return 0;
  }

  /** Says, for a report of progress, what the next passes are for. */
  public void announce(String purpose) {}

  /** Runs the work, and then forgets the {@link #totals} that it has cached. */
  public <T> T forgetting(Supplier<T> work) {
    Map<Field, Field> before = new HashMap<>(knownTotals);
    T result = work.get();
    knownTotals = before;
    return result;
  }

  /**
   * Stores the fields that the work returns under the given names, and frees every other column
   * that the work has stored.
   */
  public List<Field> keepingOnly(List<String> names, Supplier<List<Field>> work) {
    finish();
    int first = stored;
    Map<Field, Field> before = new HashMap<>(knownTotals);
    List<Field> fields = work.get();
    finish();
    knownTotals = before;
    return storeInstead(names, fields, Lists.of(stored - first, at -> name(first + at)));
  }

  /** As {@link #store}, and also frees the columns named in {@code freed}. */
  protected List<Field> storeInstead(List<String> names, List<Field> fields, List<String> freed) {
    return store(names, fields, false, true);
  }

  private static String name(int number) {
    return "stored " + number;
  }

  /** How many passes over the blocks have been run. */
  public int passes() {
    return passes;
  }

  /** Asks the next pass for the sum of every block's part. */
  public <R extends Record> Later<R> ask(Class<R> type, PerBlock.Recipe<R> part) {
    if (isWhole()) {
      return Later.of(now(type, part));
    }
    Question<R> question = question(type);
    ofBlocks.add(new Accumulator.Fed<>(question.sums, part));
    return question.answer;
  }

  private <R extends Record> Question<R> question(Class<R> type) {
    Question<R> question =
        new Question<>(new Accumulator<>(asked.size() + " ", type), new Later<>(this));
    asked.add(question);
    return question;
  }

  /**
   * Asks for a sum over buckets: the blocks send their entries to buckets by key, and each bucket
   * gives a part of the sum. See {@link KeyedSums}.
   */
  public <R extends Record> Later<R> askByKey(
      Class<R> type,
      PerBlock.Recipe<Keyed> entries,
      List<Keyed.Step<Keyed>> regroup,
      Keyed.Step<R> part) {
    Question<R> question = question(type);
    ofBuckets.add(new KeyedSums<>(question.sums, entries, regroup, part));
    return question.answer;
  }

  /** Gives some whole units' part of a sum, from columns that hold one total for each unit. */
  @FunctionalInterface
  public interface UnitsPart<R> extends Function<double[][], R>, Serializable {}

  /** Asks for a sum over whole units, given a recipe for each block's totals by unit. */
  public <R extends Record> Later<R> askOfUnits(
      Class<R> type, PerBlock.Recipe<double[][]> totals, UnitsPart<R> part) {
    return scatter() == Scatter.UNITS
        ? askByKey(
            type,
            block -> new Keyed(Scatter.UNITS.keys(block), totals.on(block)),
            List.of(),
            bucket -> part.apply(bucket.merged().values()))
        : ask(type, block -> part.apply(totals.on(block)));
  }

  /** The cross-products of the units' totals of the columns that a recipe makes. */
  public Later<double[][]> unitGram(PerBlock.Recipe<double[][]> columns) {
    return askOfUnits(Gram.class, block -> Vectors.map(columns.on(block), block::byUnit), Gram::of)
        .map(sums -> Matrices.symmetric(sums.lower));
  }

  /** The sum of the squares of the units' totals of the field. */
  public Later<Double> unitSquares(Field field) {
    return unitGram(block -> new double[][] {field.on(block)}).map(gram -> gram[0][0]);
  }

  /** On each of a block's own rows, the total of each field over its unit. */
  public List<Field> unitTotals(List<Field> fields) {
    return scatter() == Scatter.UNITS
        ? totals(fields)
        : Lists.map(
            fields, field -> new Field(block -> block.onUnits(block.byUnit(field.on(block)))));
  }

  /**
   * The totals over scattered groups or units that {@link #exchange} gives, computed once for each
   * field.
   */
  public List<Field> totals(List<Field> fields) {
    List<Field> unknown =
        fields.stream().distinct().filter(field -> !knownTotals.containsKey(field)).toList();
    List<Field> found = unknown.isEmpty() ? unknown : exchange(unknown);
    IntStream.range(0, found.size()).forEach(j -> knownTotals.put(unknown.get(j), found.get(j)));
    return Lists.map(fields, field -> requireNonNull(knownTotals.get(field)));
  }

  /**
   * As {@link #ask}, for a part that needs the columns' values on ghosts. If there are ghosts, the
   * question takes a pass of its own.
   */
  public <R extends Record> Later<R> askShared(
      Class<R> type, PerBlock.Recipe<double[][]> columns, SharedPart<R> part) {
    return ask(type, block -> part.on(block, columns.on(block)));
  }

  /**
   * As {@link #ask}, but answered at once by a pass of its own, for an iteration or for what cannot
   * wait.
   */
  public <R extends Record> R now(Class<R> type, PerBlock.Recipe<R> part) {
    Accumulator<R> sums = new Accumulator<>("", type);
    passes++;
    return sums.result(pass(List.of(new Accumulator.Fed<>(sums, part)), List.of()));
  }

  private record Single(double value) {}

  /** The sum of one number from each block. */
  public Later<Double> sum(PerBlock.Recipe<Double> part) {
    return ask(Single.class, block -> new Single(part.on(block))).map(Single::value);
  }

  public Later<Double> dot(Field a, Field b) {
    return sum(block -> block.dot(a, b));
  }

  private record Gram(double[][] lower) {
    static Gram of(double[][] columns) {
      return new Gram(Vectors.gram(columns, columns.length == 0 ? 0 : columns[0].length));
    }
  }

  /** The cross-products of the columns that a recipe makes. */
  public Later<double[][]> gram(PerBlock.Recipe<double[][]> columns) {
    return ask(Gram.class, block -> new Gram(Vectors.gram(columns.on(block), block.own())))
        .map(sums -> Matrices.symmetric(sums.lower));
  }

  public Later<double[][]> gram(List<Field> fields) {
    return gram(block -> block.values(fields));
  }

  void answerAll() {
    if (asked.isEmpty()) {
      throw new IllegalStateException("A step of a chain waited for an answer of its own pass");
    }
    List<Question<?>> questions = List.copyOf(asked);
    List<Accumulator.Fed<?>> accumulators = List.copyOf(ofBlocks);
    List<KeyedSums<?>> keyed = List.copyOf(ofBuckets);
    List.of(asked, ofBlocks, ofBuckets).forEach(List::clear);
    passes++;
    Totals totals = pass(accumulators, keyed);
    questions.forEach(question -> question.settle(totals));
  }

  /** Runs passes until no question is open. */
  protected void finish() {
    while (!asked.isEmpty()) {
      answerAll();
    }
  }

  /** Stores fields under new names, and makes them right on ghosts. */
  public List<Field> share(List<Field> fields, boolean keepOthers) {
    List<Field> shared = store(newNames(fields), fields, true, keepOthers);
    if (!keepOthers) {
      knownTotals.clear();
    }
    return shared;
  }

  protected List<String> newNames(List<Field> fields) {
    return Lists.map(fields, field -> name(stored++));
  }

  /**
   * The field, readied for repeated use. If one block holds all rows, it is evaluated, so that the
   * fields that it was made from can be freed.
   */
  public Field fixed(Field field) {
    return isWhole() ? share(List.of(field), true).get(0) : field;
  }

  /** The fields, made right on ghosts if there are any. */
  public List<Field> shared(List<Field> fields) {
    return haveGhosts() ? share(fields, true) : fields;
  }

  public Field shared(Field field) {
    return shared(List.of(field)).get(0);
  }

  /** The row sums of W, with every weight raised to {@code power}. */
  public Field rowSums(int power) {
    return Field.cheap(block -> block.neighbours().weights().raisedRowSums(power));
  }

  /**
   * W times each field, with every weight raised to {@code power}. The fields must be right on
   * ghosts.
   */
  public List<Field> lagged(List<Field> fields, int power) {
    if (groupsAreWhole()) {
      return Lists.map(
          fields,
          field ->
              new Field(block -> block.neighbours().weights().raisedTimes(power, field.on(block))));
    }
    List<Field> totals =
        scatter() == Scatter.GROUPS ? totals(fields) : WideGroups.totals(this, fields);
    return Lists.of(fields.size(), j -> lagged(fields.get(j), totals.get(j), power));
  }

  private boolean groupsAreWhole() {
    return wideGroups() == 0 && scatter() != Scatter.GROUPS;
  }

  private static Field lagged(Field field, Field totals, int power) {
    return new Field(
        block -> {
          GroupWeights groups = block.neighbours().groups();
          double[] weights =
              Vectors.each(groups.linkWeights(), weight -> Weights.raise(weight, power));
          return Vectors.product(
              Vectors.pick(weights, groups.membership()),
              Vectors.plus(totals.on(block), -1, field.on(block)));
        });
  }

  /** On each row, its group's mean of each field. The weights must be groups. */
  public List<Field> groupMeans(List<Field> fields) {
    if (groupsAreWhole()) {
      return Lists.map(
          fields,
          field ->
              new Field(block -> block.neighbours().groups().groupMeansOnRows(field.on(block))));
    }
    List<Field> others = lagged(fields, 0);
    Field share = rowSums(0).map(neighbours -> 1 / (neighbours + 1));
    return Lists.of(fields.size(), j -> fields.get(j).plus(1, others.get(j)).times(share));
  }

  public Field lagged(Field field, int power) {
    return lagged(List.of(field), power).get(0);
  }

  public Field lagged(Field field) {
    return lagged(field, 1);
  }
}
