package dev.spscore.io.table;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The unit in which a coordinate system measures its horizontal axes.
 *
 * @param name the unit as the system calls it, such as "metre"; empty if that is not known
 */
public record MapUnit(String name) implements Serializable {
  public static final MapUnit UNKNOWN = new MapUnit("");
  public static final MapUnit DEGREE = new MapUnit("degree");
  private static final Pattern PROJECTED = Pattern.compile("PROJ(ECTED)?CR?S\\[");
  private static final Pattern GEOGRAPHIC =
      Pattern.compile("GEOG(RAPHIC)?CR?S\\[|CS\\[ellipsoidal");
  private static final Pattern VERTICAL = Pattern.compile("VERT(ICAL|_)?CR?S\\[");
  private static final Pattern LENGTH = Pattern.compile("\\b(?:LENGTH)?UNIT\\[\"([^\"]+)\"");

  /** Whether the coordinates are longitude and latitude. */
  public boolean isDegree() {
    return equals(DEGREE);
  }

  /** The unit of a coordinate system that is given in either version of well-known text. */
  public static MapUnit ofText(String definition) {
    String horizontal = VERTICAL.split(definition, 2)[0];
    if (!PROJECTED.matcher(horizontal).find()) {
      return GEOGRAPHIC.matcher(horizontal).find() ? DEGREE : UNKNOWN;
    }
    // The units of the datum and of the projection's parameters come before that of the axes.
    List<String> units = LENGTH.matcher(horizontal).results().map(unit -> unit.group(1)).toList();
    return units.isEmpty() ? UNKNOWN : new MapUnit(units.get(units.size() - 1));
  }

  /** The unit of a coordinate system that is given in PROJJSON, or in well-known text. */
  public static MapUnit ofJson(@Nullable Object system) {
    if (!(system instanceof Map<?, ?> fields)) {
      return system instanceof String text ? ofText(text) : UNKNOWN;
    }
    if (fields.get("components") instanceof List<?> parts && !parts.isEmpty()) {
      return ofJson(parts.get(0));
    }
    if (fields.containsKey("source_crs")) {
      return ofJson(fields.get("source_crs"));
    }
    if (String.valueOf(fields.get("type")).contains("Geographic")) {
      return DEGREE;
    }
    if (fields.get("coordinate_system") instanceof Map<?, ?> axes
        && axes.get("axis") instanceof List<?> all
        && !all.isEmpty()
        && all.get(0) instanceof Map<?, ?> first) {
      Object unit = first.get("unit");
      return new MapUnit(
          Objects.toString(unit instanceof Map<?, ?> full ? full.get("name") : unit, ""));
    }
    return UNKNOWN;
  }
}
