package dev.spscore.spark;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.Storage;
import dev.spscore.io.table.CodedColumn;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.GeometryColumn;
import dev.spscore.io.table.MapUnit;
import dev.spscore.io.table.NumberColumn;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.VectorColumn;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.weights.Links;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Part of a caller's answer. Its arrays are files of little-endian numbers, named by their paths.
 * Both sides come in one wheel and the files go with the call, so this is not a stored format.
 */
record PackedArrays(Map<?, ?> fields) {
  private Object field(String name) {
    return requireNonNull(fields.get(name), name);
  }

  private int whole(String name) {
    return ((Number) field(name)).intValue();
  }

  private boolean flag(String name) {
    return Boolean.TRUE.equals(fields.get(name));
  }

  private List<String> texts(String name) {
    return Lists.map((List<?>) field(name), String::valueOf);
  }

  byte[] bytes(String name) {
    try {
      return Files.readAllBytes(Path.of((String) field(name)));
    } catch (IOException e) {
      throw Storage.failure("read", (String) field(name), e);
    }
  }

  private ByteBuffer buffer(String name) {
    return ByteBuffer.wrap(bytes(name)).order(ByteOrder.LITTLE_ENDIAN);
  }

  private double[] doubles(String name) {
    ByteBuffer buffer = buffer(name);
    double[] values = new double[buffer.limit() / Double.BYTES];
    buffer.asDoubleBuffer().get(values);
    return values;
  }

  private int[] ints(String name) {
    ByteBuffer buffer = buffer(name);
    int[] values = new int[buffer.limit() / Integer.BYTES];
    buffer.asIntBuffer().get(values);
    return values;
  }

  /** The file named by the field {@code bytes}, cut into pieces of the given {@code lengths}. */
  List<byte[]> blobs() {
    ByteBuffer all = ByteBuffer.wrap(bytes("bytes"));
    List<byte[]> blobs = new ArrayList<>();
    for (int length : ints("lengths")) {
      byte[] blob = new byte[length];
      all.get(blob);
      blobs.add(blob);
    }
    return blobs;
  }

  Table table(String source, Wanted wanted, Notes notes) {
    notes.addAll(texts("notes"));
    List<String> names = texts("names");
    wanted.required().forEach(name -> Table.position(source, names, name));
    if (whole("rows") == 0) {
      throw new InputException("There are no rows in " + source + ".");
    }
    Map<Integer, Column> columns = new HashMap<>();
    for (Object each : (List<?>) field("columns")) {
      PackedArrays column = new PackedArrays((Map<?, ?>) each);
      int position = column.whole("position");
      columns.put(position, column.column(source + ", column " + Text.quote(names.get(position))));
    }
    boolean ordered = flag("ordered");
    IntFunction<String> place = row -> ordered ? "position " + row : "a row";
    return new Table(source, names, columns, whole("rows"), place, ordered);
  }

  private Column column(String where) {
    return switch ((String) field("kind")) {
      case "numbers" -> new NumberColumn(doubles("values"), flag("single"));
      case "vectors" -> VectorColumn.of(doubles("values"), ints("lengths"), where);
      case "shapes" -> GeometryColumn.ofBinary(blobs(), new MapUnit((String) field("unit")), where);
      default ->
          CodedColumn.of(
              ints("codes"),
              texts("levels"),
              flag("text"),
              Names.parse(CodedColumn.Kind.class, "kind", (String) field("order")));
    };
  }

  Links links(String source) {
    Links links = Links.ofMatrix(source, whole("rows"), whole("columns"));
    if (fields.containsKey("ids")) {
      Labels labels = new Labels();
      texts("ids").forEach(labels::add);
      if (labels.size() != whole("rows")) {
        throw new InputException("Two units of " + source + " have the same id.");
      }
      links.declareRows(labels, flag("counted") ? Links.Naming.DEFAULT_NAMES : Links.Naming.IDS);
    }
    int[] from = ints("from");
    int[] to = ints("to");
    double[] values = doubles("values");
    for (int link = 0; link < values.length; link++) {
      links.add(from[link], to[link], values[link]);
    }
    return links;
  }
}
