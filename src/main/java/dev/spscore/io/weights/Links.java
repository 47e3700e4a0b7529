package dev.spscore.io.weights;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.io.Limits;
import dev.spscore.io.table.GeometryColumn;
import dev.spscore.io.table.Table;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Heap;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Links as a source lists them, before they are joined to the data. */
public final class Links implements Serializable {
  /** How the source identifies its units. */
  public enum Naming {
    IDS,
    /**
     * Units go by row numbers that R or pandas wrote for want of names, which may or may not be
     * ids.
     */
    DEFAULT_NAMES,
    /** Units have no names: the labels are row numbers from one. */
    POSITIONS
  }

  private final String source;
  private Labels labels = new Labels();
  private Naming naming = Naming.IDS;
  private int[] from = new int[64];
  private int[] to = new int[64];
  // Each link's value; null while every value is one.
  private double @Nullable [] values;
  private int count;
  private int declaredUnits = -1;
  private int @Nullable [] records;
  private boolean distances;
  private boolean edgeList;
  private String idColumn = "";
  private transient @Nullable Table attributes;
  private transient @Nullable GeometryColumn shapes;

  public Links(String source) {
    this.source = source;
  }

  /**
   * An empty list for a matrix in memory, whose links will name rows and columns counted from zero.
   */
  public static Links ofMatrix(String source, long rows, long columns) {
    if (rows != columns || rows < 1 || rows > Limits.UNITS) {
      throw new InputException(
          "%s is %s by %s, but must be square, with at most %s rows."
              .formatted(source, rows, columns, Text.whole(Limits.UNITS)));
    }
    Links links = new Links(source);
    links.declareRows(Labels.counting(1, (int) rows), Naming.POSITIONS);
    return links;
  }

  public static Links ofDense(String source, double[][] rows) {
    int width =
        Arrays.stream(rows)
            .mapToInt(row -> row.length)
            .filter(length -> length != rows.length)
            .findFirst()
            .orElse(rows.length);
    Links links = ofMatrix(source, rows.length, width);
    for (int i = 0; i < width; i++) {
      for (int j = 0; j < width; j++) {
        if (rows[i][j] != 0) {
          links.add(i, j, rows[i][j]);
        }
      }
    }
    return links;
  }

  public void add(int unit, int neighbour, double value) {
    if (count == from.length) {
      grow();
    }
    if (value != 1 && values == null) {
      values = Vectors.filled(from.length, 1);
    }
    if (values != null) {
      values[count] = value;
    }
    from[count] = unit;
    to[count++] = neighbour;
  }

  private void grow() {
    if (count >= Limits.LINKS) {
      throw new InputException(
          source + " has more than the limit of " + Text.whole(Limits.LINKS) + " links.");
    }
    Heap.require(40.0 * count, source + ", with more than " + Text.count(count, "link") + ",");
    int capacity = (int) Math.min(Limits.LINKS, 2L * count);
    from = Arrays.copyOf(from, capacity);
    to = Arrays.copyOf(to, capacity);
    values = values == null ? null : Arrays.copyOf(values, capacity);
  }

  /** Records how many units the source has, though it may not name those without links. */
  public void declareUnits(int units) {
    declaredUnits = units;
  }

  /** Says that the source has a record for every unit, and gives their labels in its order. */
  public void declareRecords(int[] labelsInOrder) {
    records = labelsInOrder;
    declaredUnits = labelsInOrder.length;
  }

  /**
   * Says that links refer to the rows of a matrix, counted from zero, and gives those rows' labels.
   */
  public void declareRows(Labels rowLabels, Naming rowNaming) {
    labels = rowLabels;
    naming = rowNaming;
    declareRecords(Indices.upTo(rowLabels.size()));
  }

  /** Says that the labels are row numbers, from one, of a matrix with {@code units} rows. */
  public void declarePositions(int units) {
    naming = Naming.POSITIONS;
    declaredUnits = units;
  }

  /**
   * Says that the values are probably distances, and so are not weights unless the user says so.
   */
  public void markDistances() {
    distances = true;
  }

  /** Says which column of the data the source's header gives for its ids. */
  public void declareIdColumn(String name) {
    idColumn = name;
  }

  /** The data's id column as the source's header names it; empty if the header names none. */
  public String idColumn() {
    return idColumn;
  }

  /**
   * Gives the source's own table, with a row for each label, which the data may share columns with.
   */
  public void declareAttributes(Table table) {
    attributes = table;
  }

  public Optional<Table> attributes() {
    return Optional.ofNullable(attributes);
  }

  /** Gives the shape of each label. */
  public void declareShapes(GeometryColumn ofLabels) {
    shapes = ofLabels;
  }

  public Optional<GeometryColumn> shapes() {
    return Optional.ofNullable(shapes);
  }

  public void markEdgeList() {
    edgeList = true;
  }

  public String source() {
    return source;
  }

  public Labels labels() {
    return labels;
  }

  public Naming naming() {
    return naming;
  }

  public int count() {
    return count;
  }

  /** Each link's unit, in the first {@link #count} entries. */
  public int[] from() {
    return from;
  }

  public int[] to() {
    return to;
  }

  /** Each link's value, or null if every value is one. */
  public double @Nullable [] values() {
    return values;
  }

  /** The number of units that the source declares, or −1 if it does not say. */
  public int declaredUnits() {
    return declaredUnits;
  }

  /** The labels in the order of the source's records, or null if the source leaves islands out. */
  public int @Nullable [] records() {
    return records;
  }

  public boolean holdsDistances() {
    return distances;
  }

  public boolean isEdgeList() {
    return edgeList;
  }

  public String describeLink(int link) {
    return "the link from %s to %s"
        .formatted(Text.quote(labels.text(from[link])), Text.quote(labels.text(to[link])));
  }
}
