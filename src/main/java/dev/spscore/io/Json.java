package dev.spscore.io;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON values as maps, lists, strings, booleans and exact numbers. Null members are left out.
 */
public final class Json {
  // Python writes NaN for a missing number, and reads it.
  private static final JsonFactory PYTHON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Limits.LINE_LENGTH).build())
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
          .build();

  private Json() {}

  /** Parses a file, turning a fault in its syntax into a message with the line. */
  public static <T> T read(InputFile file, Notes notes, InputFile.Parser<JsonParser, T> body) {
    return file.readText(
        notes,
        reader -> {
          try (JsonParser parser = PYTHON.createParser(reader)) {
            parser.nextToken();
            return body.parse(parser);
          } catch (StreamConstraintsException e) {
            throw file.fault("it is nested too deep, or " + Limits.longCell());
          } catch (JsonProcessingException e) {
            throw file.fault(
                e.getLocation() == null ? 1 : e.getLocation().getLineNr(),
                "this is not valid JSON, or it is cut short.");
          }
        });
  }

  /** The value that starts at the parser's token. */
  public static @Nullable Object value(JsonParser parser) throws IOException {
    if (parser.isExpectedStartObjectToken()) {
      Map<String, Object> members = new LinkedHashMap<>();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        Object member = value(parser);
        if (member != null) {
          members.put(name, member);
        }
      }
      return members;
    }
    if (parser.isExpectedStartArrayToken()) {
      List<@Nullable Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(parser));
      }
      return items;
    }
    JsonToken token = parser.currentToken();
    if (token == null || token == JsonToken.VALUE_NULL) {
      return null;
    }
    return token.isBoolean()
        ? parser.getBooleanValue()
        : token.isNumeric() ? parser.getNumberValue() : parser.getText();
  }

  /** Parses text that is known to be a JSON object. */
  public static Map<?, ?> parse(String object) {
    try (JsonParser parser = new JsonFactory().createParser(object)) {
      parser.nextToken();
      return (Map<?, ?>) requireNonNull(value(parser));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes an object as one line of ASCII, with NaN as Python reads it. */
  public static String write(Map<String, ?> object) {
    java.io.StringWriter text = new java.io.StringWriter();
    try (JsonGenerator out = PYTHON.createGenerator(text)) {
      write(object, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(@Nullable Object value, JsonGenerator out) throws IOException {
    if (value instanceof Map<?, ?> members) {
      out.writeStartObject();
      for (Map.Entry<?, ?> member : members.entrySet()) {
        out.writeFieldName(String.valueOf(member.getKey()));
        write(member.getValue(), out);
      }
      out.writeEndObject();
    } else if (value instanceof List<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(item, out);
      }
      out.writeEndArray();
    } else {
      out.writeObject(value);
    }
  }
}
