package dev.spscore.engine;

import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * A sample's rows, wherever they are held, as far as statistics need to know them. A question joins
 * the next pass, and a pass answers all that have been asked. For one thread, unless it {@link
 * #isWhole}.
 */
public abstract class Blocks {
  private final List<Question<?>> asked = new ArrayList<>();
  private int passes;
  private int stored;

  private record Question<R extends Record>(Accumulator.Fed<R> fed, Later<R> answer) {
    void settle(Totals totals) {
      R result = fed.sums().result(totals);
      answer.settle(() -> result);
    }
  }

  /** One block's part of some sums, given columns that are right on its ghosts too. */
  @FunctionalInterface
  public interface SharedPart<R> extends Serializable {
    R on(Block block, double[][] shared);
  }

  /** Adds every block to each accumulator. */
  protected abstract Totals pass(List<Accumulator.Fed<?>> accumulators);

  /**
   * Stores fields under those names, in the place of any columns that have them.
   *
   * @param share whether they must be made right on ghosts too
   * @param keepOthers false to free all earlier columns
   */
  public abstract List<Field> store(
      List<String> names, List<Field> fields, boolean share, boolean keepOthers);

  public Location location() {
    return Location.MEMORY;
  }

  /** Whether they are on Spark's executors. */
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

  /** How many groups span blocks. */
  public int wideGroups() {
    return 0;
  }

  /** Says, for a report of progress, what the next passes are for. */
  public void announce(String purpose) {}

  /** Forgets afterwards whatever the work stores. */
  public <T> T forgetting(Supplier<T> work) {
    return work.get();
  }

  /** How often the blocks have been gone through. */
  public int passes() {
    return passes;
  }

  /** The sum of each block's part, from the next pass. */
  public <R extends Record> Later<R> ask(Class<R> type, PerBlock.Recipe<R> part) {
    if (isWhole()) {
      return Later.of(now(type, part));
    }
    Question<R> question =
        new Question<>(
            new Accumulator.Fed<>(new Accumulator<>(asked.size() + " ", type), part),
            new Later<>(this));
    asked.add(question);
    return question.answer;
  }

  /**
   * The same for a part that needs those columns on its ghosts. Where there are any, it has a pass
   * of its own.
   */
  public <R extends Record> Later<R> askShared(
      Class<R> type, PerBlock.Recipe<double[][]> columns, SharedPart<R> part) {
    return ask(type, block -> part.on(block, columns.on(block)));
  }

  /** The same from a pass of its own, for an iteration or for what cannot wait. */
  public <R extends Record> R now(Class<R> type, PerBlock.Recipe<R> part) {
    Accumulator<R> sums = new Accumulator<>("", type);
    passes++;
    return sums.result(pass(List.of(new Accumulator.Fed<>(sums, part))));
  }

  private record Single(double value) {}

  /** The sum of one number from each block. */
  public Later<Double> sum(PerBlock.Recipe<Double> part) {
    return ask(Single.class, block -> new Single(part.on(block))).map(Single::value);
  }

  public Later<Double> dot(Field a, Field b) {
    return sum(block -> block.dot(a, b));
  }

  private record Gram(double[][] lower) {}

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
    asked.clear();
    passes++;
    Totals totals = pass(questions.stream().<Accumulator.Fed<?>>map(Question::fed).toList());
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
    return store(Lists.map(fields, field -> "stored " + stored++), fields, true, keepOthers);
  }

  /** The same field for repeated use. On a whole sample it lets go of what it was made from. */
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

  /** The row sums of W, with every weight raised to that power. */
  public Field rowSums(int power) {
    return Field.cheap(block -> block.neighbours().weights().raisedRowSums(power));
  }

  private record WideSums(ByIndex byGroup) {}

  /**
   * W times each field, with every weight raised to that power. The fields must be right on ghosts.
   */
  public List<Field> lagged(List<Field> fields, int power) {
    if (wideGroups() == 0) {
      return Lists.map(
          fields,
          field ->
              new Field(block -> block.neighbours().weights().raisedTimes(power, field.on(block))));
    }
    ByIndex whole = wideSums(fields);
    return Lists.of(
        fields.size(),
        j ->
            new Field(
                block -> wideProduct(block, fields.get(j), power, group -> whole.at(group)[j])));
  }

  /** The fields' sums over each group that spans blocks, from a pass of their own. */
  public ByIndex wideSums(List<Field> fields) {
    return now(WideSums.class, block -> wideSums(block, fields)).byGroup;
  }

  private static WideSums wideSums(Block block, List<Field> fields) {
    ByIndex sums = new ByIndex();
    int[] wide = block.neighbours().wide();
    double[][] own =
        Vectors.map(block.values(fields), x -> block.neighbours().wideSums(Kernels.PLAIN, x));
    for (int group = 0; group < wide.length; group++) {
      sums.add(wide[group], Vectors.row(own, group));
    }
    return new WideSums(sums);
  }

  private static double[] wideProduct(
      Block block, Field field, int power, IntToDoubleFunction sumOfGroup) {
    Neighbours own = block.neighbours();
    double[] out = new double[block.rows()];
    new Neighbours(own.weights().raised(power), own.wide(), own.exports())
        .multiply(Kernels.PLAIN, field.on(block), Vectors.of(own.wide(), sumOfGroup), out);
    return out;
  }

  /** On each row, its group's mean of each field. The weights must be groups. */
  public List<Field> groupMeans(List<Field> fields) {
    if (wideGroups() == 0) {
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
