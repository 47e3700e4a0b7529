package dev.spscore.shard;

import dev.spscore.InputException;
import dev.spscore.formula.Expansion;
import dev.spscore.formula.Formula;
import dev.spscore.formula.LevelKeys;
import dev.spscore.formula.ModelFrame;
import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Categories;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Findings;
import dev.spscore.io.table.LabelAudit;
import dev.spscore.io.table.Table;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.sample.CaseWeights;
import dev.spscore.sample.CompleteRows;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a piece of a table into a {@link Chunk}. A fault in the data is recorded as a finding and
 * never thrown, so that the faults of all pieces can be counted.
 *
 * @param structural the columns that say where a row is
 * @param numericIds whether NA and the like are missing among the ids
 */
record ChunkReader(
    String formula,
    List<String> structural,
    @Nullable String id,
    @Nullable String time,
    @Nullable String caseWeights,
    List<String> groups,
    List<List<String>> clusters,
    List<List<String>> keyedSets,
    List<String> labelColumns,
    boolean numericIds,
    Keys.Form idForm,
    RowLayout layout)
    implements LargeTable.Reader<Chunk> {
  /**
   * The words that one task carries: 8 MB, where spark.rpc.message.maxSize allows 128 MB by
   * default.
   */
  private static final int WORDS_IN_A_TASK = 1 << 20;

  /** The name under which rows that have one outcome and lack another are counted. */
  static final String LOST_TO_OTHERS = "rows lost to other outcomes";

  /** The name under which pieces whose ids are not all plain integers are counted. */
  static final String WITH_TEXT_IDS = "pieces with text ids";

  /** The start of the names under which a word's levels are counted. */
  static String levels(int word) {
    return "level " + word + " ";
  }

  /** The name under which a word's binary exponents are counted. */
  static String exponents(int word) {
    return "exponent " + word;
  }

  /**
   * The name under which the share of a word's numbers that may be rounding is summed over rows.
   */
  static String rounding(int word) {
    return "rounding " + word;
  }

  @Override
  public Chunk read(Function<Findings, Table> opener) {
    Findings findings = new Findings(new Totals());
    try {
      Table piece = opener.apply(findings);
      if (piece.rows() > 0) {
        return read(piece.ordered() || id == null ? piece : piece.placedBy(id), findings);
      }
    } catch (InputException fault) {
      findings.fault(fault);
    }
    return Chunk.of(Records.none(layout.width()), findings.totals());
  }

  @Override
  public Stream<Chunk> forSending(Chunk whole) {
    return whole.pieces(WORDS_IN_A_TASK);
  }

  private Chunk read(Table table, Findings findings) {
    Function<String, double[]> numbers = name -> findings.numbers(table, name, row -> false);
    ModelFrame frame = Formula.parse(formula).on(table, numbers, structural, new Notes());
    KeyMaker keys = new KeyMaker();
    Optional<Labels> distinct = id == null ? Optional.empty() : table.column(id).distinctIntegers();
    Labels labels = distinct.orElseGet(Labels::new);
    long[] ids = distinct.isPresent() ? keys.of(labels, idForm) : ids(table, labels, keys);
    Totals found = findings.totals();
    BitSet withoutId =
        distinct.isPresent()
            ? new BitSet()
            : Indices.chosen(ids.length, row -> ids[row] == Keys.NONE);
    List<String> required =
        Lists.concat(frame.columns(), Lists.filter(structural, name -> !name.equals(id)));
    double[] weights = caseWeights == null ? new double[0] : numbers.apply(caseWeights);
    BitSet weightless = CaseWeights.weightless(table, weights, findings);
    BitSet incomplete = CompleteRows.incomplete(table, withoutId, required, weightless, found);
    int[] rows = Indices.without(table.rows(), incomplete);
    for (int outcome = 0; outcome < layout.outcomes() && layout.outcomes() > 1; outcome++) {
      List<String> own =
          Lists.concat(
              Formula.parse(formula).only(List.of(outcome)).columns(),
              Lists.filter(structural, name -> !name.equals(id)));
      found.add(
          LOST_TO_OTHERS,
          incomplete.cardinality()
              - CompleteRows.incomplete(table, withoutId, own, weightless, new Totals())
                  .cardinality());
    }
    int[] lost = incomplete.stream().filter(row -> id != null && ids[row] != Keys.NONE).toArray();

    Records complete =
        rows.length == 0
            ? Records.none(layout.width())
            : records(table, frame, ids, weights, rows, keys, found);
    frame.auditNumbers(rows, found);
    String names = Keys.texts(labels, idForm);
    found.add(WITH_TEXT_IDS, names.isEmpty() ? 0 : 1);
    return new Chunk(
        complete,
        Records.of(Indices.lookUp(ids, lost), Indices.longs(lost, row -> period(table, row))),
        keys.witnesses(),
        names,
        auditLabels(table, frame, labels, rows, found),
        found);
  }

  /**
   * Audits the piece's labels, and returns those that are still to be compared with other pieces'
   * labels.
   */
  private Map<String, Lookalikes.Distinct> auditLabels(
      Table table, ModelFrame frame, Labels ids, int[] rows, Totals found) {
    Map<String, Labels> all = new HashMap<>();
    labelColumns.forEach(name -> all.put(name, frame.column(name, rows).labels()));
    if (id != null && time != null) {
      all.put(table.spelling(id), ids);
    } else if (id != null) {
      new LabelAudit(table.spelling(id), found).inspect(table.column(id), ids);
    }
    Map<String, Lookalikes.Distinct> distinct = new HashMap<>();
    all.forEach(
        (name, labels) -> {
          new LabelAudit(name, found).inspect(table.column(name), labels);
          distinct.put(name, Lookalikes.Distinct.of(labels));
        });
    return distinct;
  }

  private long[] ids(Table table, Labels labels, KeyMaker maker) {
    if (id == null) {
      return new long[table.rows()];
    }
    Column column = table.column(id);
    int[] codes =
        Indices.of(
            table.rows(),
            row -> numericIds && column.isMissing(row) ? -1 : column.label(row, labels));
    long[] keys = maker.of(labels, idForm);
    return Indices.longs(codes, code -> code < 0 ? Keys.NONE : keys[code]);
  }

  private long period(Table table, int row) {
    return time == null
        ? 0
        : table.column(time).isMissing(row)
            ? Keys.NONE
            : Keys.of(table.column(time).category(row), Keys.Form.LABELS);
  }

  private Records records(
      Table table,
      ModelFrame frame,
      long[] ids,
      double[] weights,
      int[] rows,
      KeyMaker keys,
      Totals found) {
    long[][] words = new long[layout.width()][];
    if (id != null) {
      words[layout.id()] = Indices.lookUp(ids, rows);
    }
    if (time != null) {
      words[layout.period()] =
          keys.ofRows(counted(frame.column(time, rows), layout.period(), found));
    }
    if (!groups.isEmpty()) {
      words[layout.group()] = keys.combined(Lists.map(groups, name -> frame.column(name, rows)));
    }
    for (int way = 0; way < clusters.size(); way++) {
      words[layout.clusters()[way]] =
          keys.combined(Lists.map(clusters.get(way), name -> frame.column(name, rows)));
    }
    for (int set = 0; set < layout.sets().length; set++) {
      List<Categories> parts = frame.effect(set, rows);
      words[layout.sets()[set]] = keys.combined(parts);
      if (time != null && layout.sites()[set] >= 0) {
        int[] lasting = frame.partsBeside(set, table.spelling(time));
        words[layout.sites()[set]] = keys.combined(Lists.of(lasting, parts::get));
      }
    }
    for (int set = 0; set < keyedSets.size(); set++) {
      words[layout.keyed()[set]] = LevelKeys.of(table, keyedSets.get(set), rows);
    }
    if (caseWeights != null) {
      words[layout.root()] = bits(CaseWeights.roots(weights, rows), layout.root(), found);
    }
    double[][] responses = frame.responses(rows);
    for (int word = layout.response(); word < layout.width(); word++) {
      words[word] = bits(responses[word - layout.response()], word, found);
    }
    for (int v = 0; v < layout.widths().length; v++) {
      int word = layout.variables()[v];
      if (layout.widths()[v] == 0) {
        Categories factor = frame.factor(v, rows);
        ScannedTable.requireFewLevels(table.source(), frame.name(v), factor.labels().size());
        words[word] = keys.ofRows(counted(factor, word, found));
      } else {
        double[][] columns = frame.numbers(v, layout.widths()[v], rows);
        for (int entry = 0; entry < columns.length; entry++) {
          words[word + entry] = bits(columns[entry], word + entry, found);
          double share = frame.roundedShare(new Expansion.Part(v, entry), rows);
          found.add(rounding(word + entry), rows.length * share);
        }
      }
    }
    return Records.of(words);
  }

  private static Categories counted(Categories categories, int word, Totals found) {
    for (int label = 0; label < categories.labels().size(); label++) {
      found.add(levels(word) + categories.labels().text(label), 1);
    }
    return categories;
  }

  private static long[] bits(double[] values, int word, Totals found) {
    found.addAt(exponents(word), Math.getExponent(Vectors.largestMagnitude(values)), 1);
    return Records.bits(values);
  }
}
