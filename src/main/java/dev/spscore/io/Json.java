package dev.spscore.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON values as maps, lists, strings, booleans and exact numbers. Null members are left out.
 */
public final class Json {
  private Json() {}

  /** Parses a file, turning a fault in its syntax into a message with the line. */
  public static <T> T read(InputFile file, Notes notes, InputFile.Parser<JsonParser, T> body) {
    return file.readText(
        notes,
        reader -> {
          // Python writes NaN for a missing number.
          try (JsonParser parser =
              JsonFactory.builder()
                  .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                  .build()
                  .createParser(reader)) {
            parser.nextToken();
            return body.parse(parser);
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
}
