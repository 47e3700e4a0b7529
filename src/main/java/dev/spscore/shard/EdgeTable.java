package dev.spscore.shard;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Findings;
import dev.spscore.io.table.Table;
import dev.spscore.io.weights.LinkColumns;
import dev.spscore.io.weights.Links;
import dev.spscore.io.weights.WeightsTables;
import dev.spscore.numeric.Totals;
import dev.spscore.option.Match;
import dev.spscore.option.WeightValues;
import dev.spscore.sample.LinkMatrix;
import dev.spscore.sample.LinkOptions;
import dev.spscore.sample.Unmatched;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A table of links that the executors read. */
public record EdgeTable(
    LargeTable table,
    String source,
    WeightsTables.Edges columns,
    LinkOptions options,
    List<String> headNotes) {
  private static final String SELF_LINKS = "self-links";
  private static final String HASHED_IDS = "hashed ids";

  private record Piece(Records links, Records witnesses, String names, Totals findings)
      implements Distributed.Piece {
    @Override
    public long fingerprint() {
      return links.fingerprint();
    }
  }

  /**
   * The table as a list of links, if its first rows show that it lists links by id. Otherwise
   * empty, and the driver reads the table by all its rules.
   */
  public static Optional<EdgeTable> of(
      LargeTable table, @Nullable LinkColumns named, LinkOptions options) {
    Notes notes = new Notes();
    Table head = table.head(notes);
    return WeightsTables.edges(head, named, notes)
        .filter(columns -> options.match() != Match.POSITION)
        .map(columns -> new EdgeTable(table, head.source(), columns, options, notes.list()));
  }

  /**
   * Whether the table's column names say that its ids are a column of the data other than the id.
   * Only the driver can judge that case.
   */
  boolean pointsElsewhere(List<String> dataColumns, @Nullable String id) {
    String declared = columns.idColumn();
    return options.match() != Match.ID
        && !declared.isEmpty()
        && !declared.equalsIgnoreCase(id)
        && dataColumns.stream().anyMatch(declared::equalsIgnoreCase);
  }

  /** About how many links the table has. */
  public double links() {
    return table.rows();
  }

  /** Reads the links on the executors, for data with the given number of units. */
  LinkList read(ScannedTable scanned, long units, Notes notes) {
    ClusterJobs cluster = scanned.cluster;
    WeightsTables.Edges edges = columns;
    WeightValues values = options.values();
    Distributed<Piece> unread =
        table.read(cluster, Piece.class, opener -> read(opener, edges, values));
    Distributed.Intake<Piece> intake =
        Distributed.intake(source, unread, Piece.class, piece -> List.of(), (bucket, totals) -> {});
    Distributed<Piece> all = intake.pieces();
    Totals found = intake.findings();

    notes.addAll(headNotes);
    new Findings(found).tell(source, notes);
    if (found.count(HASHED_IDS) > 0) {
      KeyMaker.Collisions collisions = new KeyMaker.Collisions();
      List<Distributed<ShuffleBlock>> both =
          List.of(
              scanned.chunks().flatMap(collisions::post),
              all.flatMap(piece -> piece.witnesses.postBy(0, Survey.HASHES, Survey.BUCKETS)));
      KeyMaker.Collisions.refuse(
          cluster.deliver(Survey.BUCKETS, both).sum("comparing the ids", collisions::count),
          source + " or " + scanned.source);
    }
    LinkMatrix.noteSelfLinks(source, found.count(SELF_LINKS), notes);
    return new LinkList(
        all.flatMap(piece -> List.of(piece.links)),
        found.count("links"),
        options.symmetrize(),
        joined -> check(joined, all, scanned, units, notes));
  }

  private static Piece read(
      Function<Findings, Table> opener, WeightsTables.Edges edges, @Nullable WeightValues values) {
    Findings findings = new Findings(new Totals());
    try {
      return read(opener.apply(findings), edges, values, findings);
    } catch (InputException fault) {
      findings.fault(fault);
      return new Piece(
          Records.none(LinkList.WIDTH), Records.none(KeyMaker.WIDTH), "", findings.totals());
    }
  }

  private static Piece read(
      Table table, WeightsTables.Edges edges, @Nullable WeightValues values, Findings findings) {
    Column from = table.column(edges.columns().from());
    Column to = table.column(edges.columns().to());
    String value = edges.columns().value();
    if (value != null) {
      findings.numbers(
          table,
          value,
          row ->
              from.text(row).equals(to.text(row))
                  && Decimals.isInfinity(table.column(value).text(row)));
    }
    Links links = edges.read(table);
    Notes notes = new Notes();
    double[] weights = new LinkMatrix(links, notes).weights(values);
    // One piece's values can all be one, where the table's are not.
    notes.list().stream()
        .filter(note -> values != WeightValues.INVERSE || edges.columns().value() == null)
        .forEach(findings::note);
    double[] given = links.values();
    Totals found = findings.totals();
    found.add("links", links.count());
    IntPredicate isSelfLink =
        link -> links.from()[link] == links.to()[link] && (given == null || given[link] != 0);
    found.add(SELF_LINKS, Indices.chosen(links.count(), isSelfLink).cardinality());
    KeyMaker maker = new KeyMaker();
    long[] keys = maker.of(links.labels(), Keys.Form.NUMBERS);
    Records witnesses = maker.witnesses();
    found.add(HASHED_IDS, witnesses.size());
    Records records = LinkList.records(keys, links.from(), links.to(), weights, 0, links.count());
    return new Piece(records, witnesses, Keys.texts(links.labels(), Keys.Form.NUMBERS), found);
  }

  /** Refuses or notes what joining the links to the data found. */
  private void check(
      Totals found, Distributed<Piece> pieces, ScannedTable scanned, long units, Notes notes) {
    Function<String, String> ids = name -> Keys.examples(found, name, pieces, Keys.Form.NUMBERS);
    Unmatched absent =
        new Unmatched(
            found.count(LinkedShard.ABSENT), () -> scanned.ids(found, LinkedShard.ABSENT));
    Unmatched extra =
        new Unmatched(found.count(LinkedShard.EXTRA), () -> ids.apply(LinkedShard.EXTRA));
    Unmatched.judge(scanned.source, units, absent, source, extra, true, notes);
    long repeated = found.count(LinkedShard.REPEATED);
    if (repeated > 0) {
      throw new InputException(
          "%s: %s repeated, from %s. List each link once."
              .formatted(source, Text.count(repeated, "link"), ids.apply(LinkedShard.REPEATED)));
    }
    if (found.count(LinkedShard.MUTUAL) == 0 && !options.symmetrize()) {
      LinkMatrix.noteDirected(source, notes);
    }
  }
}
