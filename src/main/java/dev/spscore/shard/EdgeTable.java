package dev.spscore.shard;

import static java.util.Objects.requireNonNull;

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
import dev.spscore.support.Text;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table of links that the executors read. */
public final class EdgeTable {
  private static final String SELF_LINKS = "self-links";
  private static final String HASHED_IDS = "hashed ids";
  private final LargeTable table;
  private final String source;
  private final WeightsTables.Edges columns;
  private final LinkOptions options;
  private final List<String> headNotes;
  private @Nullable Spread<Piece> pieces;

  private record Piece(Records links, Records witnesses, String names, Totals findings)
      implements Spread.Piece {
    @Override
    public long fingerprint() {
      return links.fingerprint();
    }
  }

  private EdgeTable(
      LargeTable table,
      String source,
      WeightsTables.Edges columns,
      LinkOptions options,
      List<String> headNotes) {
    this.table = table;
    this.source = source;
    this.columns = columns;
    this.options = options;
    this.headNotes = headNotes;
  }

  /**
   * Empty unless its first rows show that it lists links by id. The driver then reads it, by all
   * its rules.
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
   * Whether its columns' names say that its ids are another column of the data, which only the
   * driver can judge.
   */
  boolean pointsElsewhere(List<String> dataColumns, @Nullable String id) {
    String declared = columns.idColumn();
    return options.match() != Match.ID
        && !declared.isEmpty()
        && !declared.equalsIgnoreCase(id)
        && dataColumns.stream().anyMatch(declared::equalsIgnoreCase);
  }

  /** About how many links it has. */
  public double links() {
    return table.rows();
  }

  LinkList read(Register register, Notes notes) {
    Cluster cluster = register.cluster;
    WeightsTables.Edges edges = columns;
    WeightValues values = options.values();
    Spread.Intake<Piece> intake =
        Spread.intake(
            source,
            table.read(
                cluster,
                Piece.class,
                (piece, totals) -> read(piece, edges, values, new Findings(totals))),
            Piece.class,
            piece -> List.of(),
            (bucket, totals) -> {});
    Spread<Piece> all = intake.pieces();
    pieces = all;
    Totals found = intake.findings();

    notes.addAll(headNotes);
    new Findings(found).tell(source, notes);
    if (found.count(HASHED_IDS) > 0) {
      KeyMaker.Collisions collisions = new KeyMaker.Collisions();
      List<Spread<Parcel>> both =
          List.of(
              register.chunks().flatMap(collisions::post),
              all.flatMap(piece -> piece.witnesses.postBy(0, Survey.HASHES, Survey.BUCKETS)));
      KeyMaker.Collisions.refuse(
          cluster.deliver(Survey.BUCKETS, both).sum("comparing the ids", collisions::count),
          source + " or " + register.source);
    }
    LinkMatrix.noteSelfLinks(source, found.count(SELF_LINKS), notes);
    return new LinkList(
        all.flatMap(piece -> List.of(piece.links)),
        found.count("links"),
        options.symmetrize(),
        Optional.of(this));
  }

  private static Piece read(
      Optional<Table> piece,
      WeightsTables.Edges edges,
      @Nullable WeightValues values,
      Findings findings) {
    try {
      if (piece.isPresent()) {
        return read(piece.get(), edges, values, findings);
      }
    } catch (InputException fault) {
      findings.fault(fault);
    }
    return new Piece(
        Records.none(LinkList.WIDTH), Records.none(KeyMaker.WIDTH), "", findings.totals());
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
    findings.totals().add("links", links.count());
    findings
        .totals()
        .add(
            SELF_LINKS,
            (double)
                IntStream.range(0, links.count())
                    .filter(
                        link ->
                            links.from()[link] == links.to()[link]
                                && (given == null || given[link] != 0))
                    .count());
    KeyMaker maker = new KeyMaker();
    long[] keys = maker.of(links.labels(), Keys.Form.NUMBERS);
    Records witnesses = maker.witnesses();
    findings.totals().add(HASHED_IDS, witnesses.size());
    return new Piece(
        LinkList.records(keys, links.from(), links.to(), weights, 0, links.count()),
        witnesses,
        Keys.texts(links.labels(), Keys.Form.NUMBERS),
        findings.totals());
  }

  private String ids(Totals found, String name) {
    return Register.ids(
        found,
        name,
        wanted ->
            requireNonNull(pieces)
                .sum(
                    "naming ids",
                    (piece, names) -> Keys.name(piece.names, Keys.Form.NUMBERS, wanted, names)));
  }

  /** Refuses or notes what joining the links to the data found. */
  void check(Totals found, Register register, long units, Notes notes) {
    Unmatched.judge(
        register.source,
        units,
        new Unmatched(
            found.count(LinkedShard.ABSENT), () -> register.ids(found, LinkedShard.ABSENT)),
        source,
        new Unmatched(found.count(LinkedShard.EXTRA), () -> ids(found, LinkedShard.EXTRA)),
        true,
        notes);
    if (found.count(LinkedShard.REPEATED) > 0) {
      throw new InputException(
          "%s: %s repeated, from %s. List each link once."
              .formatted(
                  source,
                  Text.count(found.count(LinkedShard.REPEATED), "link"),
                  ids(found, LinkedShard.REPEATED)));
    }
    if (found.count(LinkedShard.MUTUAL) == 0 && !options.symmetrize()) {
      LinkMatrix.noteDirected(source, notes);
    }
  }
}
