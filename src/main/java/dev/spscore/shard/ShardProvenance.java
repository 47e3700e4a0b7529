package dev.spscore.shard;

import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.formula.RegressorPlan;
import dev.spscore.io.Labels;
import dev.spscore.io.table.RowBlock;
import dev.spscore.numeric.Vectors;
import dev.spscore.sample.KeyedSets;
import dev.spscore.sample.Provenance;
import dev.spscore.sample.RowTable;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The provenance of a sample on shards, where a row's id and period are known only by their keys.
 *
 * @param names the names of the columns of the id and any period
 */
record ShardProvenance(ScannedTable scanned, List<String> names) implements Provenance {
  private static final int ROWS = 0;
  private static final int TEXTS = 1;
  private static final int ROWS_AT_AN_ADDRESS = 1 << 17;

  @Override
  public RowTable rows(Blocks blocks, Map<String, Field> columns) {
    List<Field> fields = List.copyOf(columns.values());
    Labels periods = new Labels();
    scanned.levels(scanned.layout.period()).forEach(periods::add);
    Distributed<Records> records = ((Shards) blocks).each(block -> records(block, fields));
    Distributed<RowBlock> named =
        scanned.hasTextIds()
            ? withTexts(records, 2 + fields.size(), periods)
            : records.flatMap(own -> List.of(named(own, RowBlock.Key.of(own.column(0)), periods)));
    Backend.Kept kept =
        scanned.cluster.keepForGood(
            named.toBlocks(rows -> rows.pieces().map(RowBlock::toBytes).toList()),
            "writing down the rows");
    List<Boolean> whole =
        List.of(!scanned.hasTextIds(), periods.areIntegers()).subList(0, names.size());
    return new RowTable(
        names,
        List.copyOf(columns.keySet()),
        List.of(new ShardedRows(kept.blocks(), kept::release, scanned.rows(), whole)));
  }

  /** Each row's id, the place of its period, and its values. */
  private static Records records(Block block, List<Field> fields) {
    return Records.byColumn(
        2 + fields.size(),
        word ->
            word == 1
                ? Indices.longs(block.own(), block::period)
                : Arrays.copyOf(
                    word == 0 ? block.ids() : Records.bits(fields.get(word - 2).on(block)),
                    block.own()));
  }

  private static RowBlock named(Records rows, RowBlock.Key ids, Labels periods) {
    return new RowBlock(
        rows.size(),
        periods.size() == 0
            ? List.of(ids)
            : List.of(
                ids,
                RowBlock.Key.of(periods, Indices.of(rows.size(), row -> (int) rows.get(row, 1)))),
        Vectors.columns(rows.width() - 2, j -> rows.numbers(j + 2)));
  }

  /**
   * The rows with the texts of their ids. Rows and texts meet at an address that the id's key
   * gives.
   */
  private Distributed<RowBlock> withTexts(Distributed<Records> records, int width, Labels periods) {
    int addresses = (int) (scanned.rows() / ROWS_AT_AN_ADDRESS) + 1;
    Keys.Form form = scanned.idForm;
    List<Distributed<ShuffleBlock>> senders =
        List.of(
            records.flatMap(own -> own.postBy(0, ROWS, addresses)),
            scanned.chunks().flatMap(chunk -> post(chunk.names(), form, addresses)));
    return scanned
        .cluster
        .deliver(addresses, senders)
        .flatMap(
            inbox -> {
              Map<Long, String> texts = new HashMap<>();
              // Of several spellings the least is taken, whichever arrives first.
              inbox.objects(TEXTS, String[].class).stream()
                  .flatMap(Arrays::stream)
                  .forEach(
                      text ->
                          texts.merge(
                              Keys.of(text, form), text, BinaryOperator.minBy(String::compareTo)));
              Records rows = inbox.records(ROWS, width);
              return List.of(
                  named(
                      rows,
                      RowBlock.Key.of(
                          Arrays.stream(rows.column(0))
                              .mapToObj(key -> texts.getOrDefault(key, Long.toString(key)))
                              .toArray(String[]::new)),
                      periods));
            });
  }

  private static List<ShuffleBlock> post(String texts, Keys.Form form, int addresses) {
    Map<Integer, List<String>> byAddress =
        Arrays.stream(texts.split("\0", -1))
            .filter(text -> !text.isEmpty())
            .collect(Collectors.groupingBy(text -> Keys.scatter(Keys.of(text, form), addresses)));
    return Lists.map(
        byAddress.entrySet(),
        own -> ShuffleBlock.ofObject(own.getKey(), TEXTS, own.getValue().toArray(String[]::new)));
  }

  @Override
  public RegressorPlan plan() {
    return scanned.plan;
  }

  @Override
  public KeyedSets keyedSets() {
    return scanned.keyedSets;
  }

  @Override
  public Cells cells(Blocks blocks, List<Field> fields) {
    int sets = scanned.layout.keyed().length;
    List<Field> all =
        Lists.concat(
            Lists.of(scanned.layout.keyed(), word -> Field.stored(ShardBuilder.name(word))),
            fields);
    List<Records> parts =
        ((Shards) blocks)
            .each(block -> distinct(block, all, sets + 1))
            .collect("collecting the effects", Records.class);
    Records cells =
        Records.byColumn(
            all.size(),
            word ->
                parts.stream().flatMapToLong(part -> Arrays.stream(part.column(word))).toArray());
    return new Cells(
        Lists.of(sets, cells::column),
        Vectors.columns(fields.size(), j -> cells.numbers(sets + j)));
  }

  /**
   * One row for each combination of values of the first {@code deciding} fields, which must not be
   * negative.
   */
  private static Records distinct(Block block, List<Field> fields, int deciding) {
    Records rows =
        Records.byColumn(
            fields.size(), j -> Arrays.copyOf(Records.bits(fields.get(j).on(block)), block.own()));
    int[] codes =
        IntStream.range(0, deciding)
            .mapToObj(j -> Labels.codes(rows.column(j)))
            .reduce(Indices::pairs)
            .orElseThrow();
    return rows.pick(Indices.inverse(codes, Indices.range(codes)));
  }
}
