package dev.spscore.io.weights;

import dev.spscore.InputException;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table of links.
 *
 * @param value the column of weights; null to look for one by its name
 */
public record LinkColumns(String from, String to, @Nullable String value) implements Serializable {
  public LinkColumns {
    if (from.isBlank()
        || to.isBlank()
        || from.equals(to)
        || from.equals(value)
        || to.equals(value)) {
      throw misnamed();
    }
  }

  public static LinkColumns of(List<String> names) {
    if (names.size() < 2 || names.size() > 3) {
      throw misnamed();
    }
    return new LinkColumns(names.get(0), names.get(1), names.size() == 3 ? names.get(2) : null);
  }

  private static InputException misnamed() {
    return new InputException(
        "--link-columns needs two or three different columns: FROM,TO or FROM,TO,WEIGHT.");
  }

  List<String> ends() {
    return List.of(from, to);
  }

  List<String> names() {
    return value == null ? ends() : List.of(from, to, value);
  }
}
