package dev.spscore.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Named values in order: a JSON object, or one row of a flat table. Values are text, numbers,
 * booleans, enums, optionals, lists, maps and other trees.
 */
public final class Tree {
  private final Map<String, Object> members = new LinkedHashMap<>();

  Tree with(String name, Object value) {
    members.put(name, value);
    return this;
  }

  /** Leaves the member out when there is no value, where {@link #with} would write a null. */
  Tree withAny(String name, Optional<?> value) {
    value.ifPresent(present -> with(name, present));
    return this;
  }

  Tree withAll(Map<String, ?> more) {
    members.putAll(more);
    return this;
  }

  Map<String, Object> members() {
    return members;
  }

  /** A value without its optional wrapper, and with an enum's name; null if it is missing. */
  static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Optional<?> optional) {
      return plain(optional.orElse(null));
    }
    if (value instanceof OptionalDouble optional) {
      return plain(optional.orElse(Double.NaN));
    }

    if (value instanceof Double number && !Double.isFinite(number)) {
      return null;
    }
    return value instanceof Enum<?> constant ? Names.of(constant) : value;
  }

  public String toJson() {
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withArrayEmptySeparator("")
            .withObjectEmptySeparator("");
    DefaultIndenter lines = new DefaultIndenter("  ", "\n");
    return json(
            new DefaultPrettyPrinter(separators).withObjectIndenter(lines).withArrayIndenter(lines))
        + "\n";
  }

  /** The tree as JSON on one line, which is safe inside an HTML script element. */
  String toEmbeddedJson() {
    return json(null).replace("<", "\\u003c");
  }

  private String json(@Nullable DefaultPrettyPrinter printer) {
    StringWriter text = new StringWriter();
    // Jackson's own writer gives the digits, since the JDK's differ between versions.
    try (JsonGenerator out =
        JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build()
            .createGenerator(text)) {
      out.setPrettyPrinter(printer);
      write(out, this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(JsonGenerator out, @Nullable Object wrapped) throws IOException {
    Object value = plain(wrapped);
    if (value instanceof Tree tree) {
      write(out, tree.members);
    } else if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> member : map.entrySet()) {
        out.writeFieldName(
            member.getKey() instanceof Double level
                ? Text.exact(level)
                : member.getKey().toString());
        write(out, member.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof List<?> list) {
      out.writeStartArray();
      for (Object item : list) {
        write(out, item);
      }
      out.writeEndArray();
    } else {
      out.writeObject(value);
    }
  }
}
