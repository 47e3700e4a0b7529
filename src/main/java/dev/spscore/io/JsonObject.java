package dev.spscore.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.spscore.InputException;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object that spscore wrote. A member that is missing or of the wrong type is reported as
 * damage.
 *
 * @param source what to call the object in messages
 */
public record JsonObject(String source, Map<?, ?> members) {
  public static JsonObject read(InputFile file) {
    return of(
        file.path(),
        Json.read(file, new Notes(), parser -> Optional.ofNullable(whole(parser))).orElse(null));
  }

  public static JsonObject parse(String source, String text) {
    try (JsonParser parser = new JsonFactory().createParser(text)) {
      parser.nextToken();
      return of(source, whole(parser));
    } catch (IOException e) {
      throw new InputException(source + " is not valid JSON, or it is cut short.", e);
    }
  }

  /** The parser's first value, or null if anything follows it. */
  private static @Nullable Object whole(JsonParser parser) throws IOException {
    Object value = Json.value(parser);
    return parser.nextToken() == null ? value : null;
  }

  private static JsonObject of(String source, @Nullable Object value) {
    if (value instanceof Map<?, ?> members) {
      return new JsonObject(source, members);
    }
    throw new InputException(source + " does not hold one JSON object, as spscore's files do.");
  }

  public InputException damaged(String name) {
    return new InputException(
        "%s is damaged: %s is missing, or not as spscore writes it."
            .formatted(source, Text.quote(name)));
  }

  /** Refuses a format version that is newer than {@code known}. */
  public void requireVersion(int known) {
    if (number("format_version") > known) {
      throw new InputException(
          "%s has format version %s, and this spscore reads up to %s. Upgrade spscore."
              .formatted(source, Text.exact(number("format_version")), known));
    }
  }

  public boolean has(String name) {
    return members.containsKey(name);
  }

  public List<String> names() {
    return Lists.map(members.keySet(), String::valueOf);
  }

  private <T> T as(Class<T> type, @Nullable Object value, String name) {
    if (value == null || !type.isInstance(value)) {
      throw damaged(name);
    }
    return type.cast(value);
  }

  public String text(String name) {
    return as(String.class, members.get(name), name);
  }

  public Optional<String> anyText(String name) {
    return has(name) ? Optional.of(text(name)) : Optional.empty();
  }

  public boolean flag(String name) {
    return as(Boolean.class, members.get(name), name);
  }

  public double number(String name) {
    return as(Number.class, members.get(name), name).doubleValue();
  }

  /** The named member as a number, or NaN if it is missing or null. */
  public double anyNumber(String name) {
    return has(name) ? number(name) : Double.NaN;
  }

  public <T> List<T> list(String name, Class<T> type) {
    if (members.get(name) instanceof List<?> items) {
      return Lists.map(items, item -> as(type, item, name));
    }
    throw damaged(name);
  }

  public List<String> texts(String name) {
    return list(name, String.class);
  }

  public double[] numbers(String name) {
    return Vectors.of(list(name, Number.class), Number::doubleValue);
  }

  public List<JsonObject> objects(String name) {
    return Lists.map(list(name, Object.class), item -> inner(item, name));
  }

  /** The named list of objects, or an empty list if it is missing. */
  public List<JsonObject> anyObjects(String name) {
    return has(name) ? objects(name) : List.of();
  }

  /** The named object, or an object without members if it is missing. */
  public JsonObject object(String name) {
    return inner(has(name) ? members.get(name) : Map.of(), name);
  }

  private JsonObject inner(@Nullable Object value, String name) {
    if (value instanceof Map<?, ?> own) {
      return new JsonObject(source, own);
    }
    throw damaged(name);
  }
}
