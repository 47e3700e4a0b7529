package dev.spscore.shard;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.formula.Expansion;
import dev.spscore.formula.ModelFrame;
import dev.spscore.formula.RegressorPlan;
import dev.spscore.io.Labels;
import dev.spscore.io.Limits;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Findings;
import dev.spscore.io.table.LabelAudit;
import dev.spscore.io.table.NumberAudit;
import dev.spscore.io.table.PeriodOrder;
import dev.spscore.io.table.Table;
import dev.spscore.model.Dummies;
import dev.spscore.model.FormulaText;
import dev.spscore.numeric.Totals;
import dev.spscore.option.Effects;
import dev.spscore.sample.CaseWeights;
import dev.spscore.sample.CompleteRows;
import dev.spscore.sample.GroupedWeights;
import dev.spscore.sample.KeyedSets;
import dev.spscore.sample.SampleInputs;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The data once they have been read and checked, and before they are arranged in shards. */
final class ScannedTable {

  final ClusterJobs cluster;
  final RowLayout layout;
  final String source;

  /** The name of the column of periods; empty for a cross-section. */
  final String periodName;

  /** The formula of each outcome. */
  final List<FormulaText> formulas;

  final List<String> setNames;

  /** The columns of each way of clustering. */
  final List<List<String>> clusters;

  /**
   * The word of each set of effects, by its name: those that the kind of panel implies, and those
   * after the bar.
   */
  final Map<String, Integer> sets = new LinkedHashMap<>();

  final List<Dummies> dummies = new ArrayList<>();
  final Expansion expansion;
  final RegressorPlan plan;
  final KeyedSets keyedSets;

  /** A sentence that says that the ids seem to have been rounded, if they do. */
  final Optional<String> roundedIds;

  final Keys.Form idForm;
  private final Totals found;
  private final Map<Integer, List<String>> levelsByWord = new HashMap<>();
  private Distributed<Chunk> chunks;
  private long rows;
  private boolean narrowed;

  /** Reads the table. The request's weights must be those for its head. */
  ScannedTable(
      ClusterJobs cluster,
      LargeTable table,
      Table head,
      SampleInputs request,
      boolean idsAsNumbers,
      Notes notes) {
    this.cluster = cluster;
    source = head.source();
    request.wanted().required().forEach(head::spelling);
    ModelFrame frame = request.formula().on(head, request.outsideDot(head), notes);
    formulas = frame.texts(request.formula());
    setNames = frame.effectNames();
    List<String> groups =
        request.weights().source() instanceof GroupedWeights grouped
            ? grouped.columns()
            : List.of();
    periodName = Objects.requireNonNullElse(request.time(), "");
    String time = periodName.isEmpty() ? "" : head.spelling(periodName);
    String id = request.id();
    idForm = idsAsNumbers || id == null ? Keys.Form.NUMBERS : Keys.Form.of(head.column(id));
    clusters = Lists.map(request.uses().clusters(), GroupedWeights::columns);
    keyedSets = request.keyedSets(head, frame);
    layout =
        RowLayout.of(
            id != null,
            request.time() != null,
            !groups.isEmpty(),
            clusters.size(),
            Lists.of(setNames.size(), set -> frame.partsBeside(set, time).length > 0),
            keyedSets.all().size(),
            frame.widths(),
            request.uses().caseWeights() != null,
            formulas.size());
    List<String> labelColumns = request.labelColumns(head, frame);
    ChunkReader reader =
        new ChunkReader(
            request.formula().text(),
            request.outsideDot(head),
            id,
            request.time(),
            request.uses().caseWeights(),
            groups,
            clusters,
            keyedSets.all(),
            labelColumns,
            id != null && head.column(id).looksNumeric(),
            idForm,
            layout);
    Distributed<Chunk> unread = table.read(cluster, Chunk.class, reader);
    listSets(request, head);
    Survey surveys = surveys(request, head, labelColumns);
    Distributed.Intake<Chunk> intake =
        Distributed.intake(source, unread, Chunk.class, surveys::post, surveys::count);
    chunks = intake.pieces();
    found = intake.findings();

    rows = countRows(request, head, frame, notes);
    if (layout.period() >= 0) {
      putInOrder(layout.period(), labels -> PeriodOrder.of(head, time, labels, notes));
    }
    List<List<String>> levels = new ArrayList<>();
    for (int v = 0; v < layout.widths().length; v++) {
      int variable = v;
      levels.add(putInOrder(layout.variables()[v], labels -> frame.order(variable, labels)));
      requireFewLevels(source, frame.name(v), levels.get(v).size());
    }
    expansion = frame.expand(levels, this::roundedShare, request.uses().lagged(), dummies::add);
    plan = frame.plan();
    roundedIds =
        id == null ? Optional.empty() : new LabelAudit(head.spelling(id), found).rounding();
    LabelAudit.tell(found, notes);
    NumberAudit.tell(found, notes);
  }

  /** Refuses or notes what the scan found amiss, and returns the number of complete rows. */
  private long countRows(SampleInputs request, Table head, ModelFrame frame, Notes notes) {
    new Findings(found).tell(source, notes);
    if (found.count(ChunkReader.LOST_TO_OTHERS) > 0) {
      throw new ShardedSamples.RowsDiffer();
    }
    KeyMaker.Collisions.refuse(found, source);
    String caseWeights = request.uses().caseWeights();
    if (caseWeights != null) {
      CaseWeights.refuseNegative(head, caseWeights, new Findings(found));
      notes.add(CaseWeights.note(head, caseWeights));
    }
    long complete = CompleteRows.tell(source, found, notes);
    CompleteRows.tellOfLags(frame, request.uses(), found, notes);
    if (complete > Integer.MAX_VALUE) {
      throw new InputException(
          "%s has %s, and the limit is %s."
              .formatted(source, Text.count(complete, "row"), Text.whole(Integer.MAX_VALUE)));
    }
    return complete;
  }

  private double roundedShare(Expansion.Part part) {
    return layout.isLevel(part) ? 0 : found.value(ChunkReader.rounding(layout.word(part))) / rows;
  }

  private void listSets(SampleInputs request, Table head) {
    if (request.effects() != null && request.effects() != Effects.POOLED) {
      sets.put(head.spelling(requireNonNull(request.id())), layout.id());
    }
    if (request.effects() == Effects.TWO_WAY) {
      sets.put(head.spelling(periodName), layout.period());
    }
    IntStream.range(0, setNames.size())
        .forEach(set -> sets.putIfAbsent(setNames.get(set), layout.sets()[set]));
  }

  /**
   * The surveys that are taken while the data are read. The survey of a panel's ids must wait until
   * its periods are known.
   */
  private Survey surveys(SampleInputs request, Table head, List<String> labelColumns) {
    List<String> labels = new ArrayList<>(labelColumns);
    List<Survey> surveys =
        new ArrayList<>(
            List.of(new KeyMaker.Collisions(), ShardPlanner.earlyCensus(layout, sets.values())));
    if (layout.period() >= 0) {
      labels.add(head.spelling(requireNonNull(request.id())));
    } else if (layout.id() >= 0) {
      surveys.add(new UnitCounts.Cells(layout, 1));
    }
    surveys.add(new Lookalikes(labels));
    return new Survey.All(surveys);
  }

  /** What the surveys found while the data were read; empty if rows have been dropped since. */
  Optional<Totals> firstSurvey() {
    return narrowed ? Optional.empty() : Optional.of(found);
  }

  static void requireFewLevels(String source, String factor, int levels) {
    if (levels > Limits.FACTOR_LEVELS) {
      throw new InputException(
          "%s: %s would be a factor with more than the limit of %s levels. Absorb it after a bar, or correct it if it should be numbers."
              .formatted(source, Text.quote(factor), Text.whole(Limits.FACTOR_LEVELS)));
    }
  }

  /** The words of the keys of {@link dev.spscore.model.ClusterSums}; none without clusters. */
  List<Integer> clusterKeys() {
    return clusters.isEmpty()
        ? List.of()
        : Lists.concat(Lists.of(layout.clusters(), word -> word), sets.values());
  }

  /** The name of the set of effects that the word holds. */
  String setName(int word) {
    return sets.entrySet().stream()
        .filter(set -> set.getValue() == word)
        .findFirst()
        .orElseThrow()
        .getKey();
  }

  boolean hasTextIds() {
    return found.count(ChunkReader.WITH_TEXT_IDS) > 0;
  }

  Distributed<Chunk> chunks() {
    return chunks;
  }

  /** The number of complete rows. */
  long rows() {
    return rows;
  }

  /** Replaces the chunks by chunks with fewer rows, {@code count} in all. */
  void narrow(Distributed<Chunk> fewer, long count) {
    chunks.retire();
    chunks = fewer.keep(Chunk.class);
    rows = count;
    narrowed = true;
  }

  private List<String> putInOrder(int word, Function<Labels, int[]> order) {
    Labels labels = new Labels();
    found.namesAfter(ChunkReader.levels(word)).forEach(labels::add);
    levelsByWord.put(word, Lists.of(order.apply(labels), labels::text));
    return levels(word);
  }

  /** The levels of the factor or the period that the word holds, in order. */
  List<String> levels(int word) {
    return levelsByWord.getOrDefault(word, List.of());
  }

  /** The place of each of the word's {@link #levels}, by the level's key. */
  Map<Long, Integer> places(int word) {
    return Keys.numbered(Lists.map(levels(word), level -> Keys.of(level, Keys.Form.LABELS)));
  }

  int periods() {
    return layout.period() < 0 ? 1 : levels(layout.period()).size();
  }

  /** The power of two that brings a word's numbers near one. */
  double scale(int word) {
    return Math.scalb(
        1.0, (int) -Math.max(-1000, found.indexed(ChunkReader.exponents(word)).lastKey()));
  }

  /**
   * For a message, a few of the ids that were reported under the name, and how many more there are.
   */
  String ids(Totals totals, String name) {
    return Keys.examples(totals, name, chunks, idForm);
  }
}
