package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Some of a DataFrame's columns, and how blocks of their rows become a table.
 *
 * @param expressions the SQL for each column. It calls the frame's columns c0, c1 and so on, so
 *     that no name is read as SQL, and names that differ only in letter case stay apart.
 */
record Selection(
    String source,
    List<String> names,
    int[] positions,
    List<ColumnBlocks.Kind> kinds,
    List<String> expressions)
    implements Serializable {
  /** The size of the blocks that stay with the executors. */
  static final int BLOCK_BYTES = 8 << 20;

  private static final String NESTED = "(?s)(struct|map|array)<.*";

  static Selection of(List<Frame.Heading> schema, String source, Wanted wanted) {
    List<String> names = Lists.map(schema, Frame.Heading::name);
    wanted.required().forEach(name -> Table.position(source, names, name));
    int[] positions = Indices.where(schema.size(), j -> isWanted(schema.get(j), wanted));
    if (positions.length == 0) {
      throw new InputException(
          "To pair weights with " + source + ", name the id column with --id.");
    }
    List<ColumnBlocks.Kind> kinds = Lists.of(positions, j -> kind(schema.get(j), source));
    return new Selection(
        source,
        names,
        positions,
        kinds,
        Lists.of(
            positions.length,
            c ->
                select("c" + positions[c], schema.get(positions[c]).type(), kinds.get(c))
                    + " as c"
                    + positions[c]));
  }

  private static boolean isWanted(Frame.Heading column, Wanted wanted) {
    return column.type().matches(NESTED + "|vector|binary")
        ? wanted.includesOdd(column.name())
        : wanted.includes(column.name());
  }

  private static ColumnBlocks.Kind kind(Frame.Heading column, String source) {
    String type = column.type();
    if (type.matches("vector|array<(double|float|(big|small|tiny)?int|decimal.*)>")) {
      return ColumnBlocks.Kind.VECTOR;
    }
    if (type.matches(NESTED)) {
      throw new InputException(
          "In %s, the column %s has the type %s, which cannot be used here."
              .formatted(source, Text.quote(column.name()), type));
    }
    return switch (type) {
      case "bigint" -> ColumnBlocks.Kind.WHOLE;
      case "float" -> ColumnBlocks.Kind.FLOAT;
      case "double", "int", "smallint", "tinyint" -> ColumnBlocks.Kind.NUMBER;
      default ->
          type.matches("(string|char|varchar).*")
              ? ColumnBlocks.Kind.TEXT
              : ColumnBlocks.Kind.PRINTED;
    };
  }

  private static String select(String name, String type, ColumnBlocks.Kind kind) {
    String text = "cast(" + name + " as string)";
    if (type.matches("string collate (?!UTF8_BINARY$).*")) {
      // Spellings that the collation takes for equal all become the first of them.
      return "min(collate(" + name + ", 'UTF8_BINARY')) over (partition by " + name + ")";
    }
    return switch (type) {
      case "binary" -> "hex(" + name + ")";
      case "boolean" -> "upper(" + text + ")";
      // The hour that daylight saving repeats is written 01B:30:00 the second time.
      case "timestamp" ->
          "if(try_cast(%s as timestamp) < %s, overlay(%s placing 'B' from 14 for 0), %s)"
              .formatted(text, name, text, text);
      default ->
          kind.travelsAsText()
              ? text
              : type.startsWith("array<") ? "cast(" + name + " as array<double>)" : name;
    };
  }

  Table table(List<byte[]> blocks) {
    List<Column> read =
        ColumnBlocks.read(
            blocks,
            kinds,
            Lists.of(positions, j -> source + ", column " + Text.quote(names.get(j))));
    Map<Integer, Column> columns = new HashMap<>();
    IntStream.range(0, positions.length).forEach(c -> columns.put(positions[c], read.get(c)));
    return new Table(source, names, columns, read.get(0).size(), row -> "a row", false);
  }
}
