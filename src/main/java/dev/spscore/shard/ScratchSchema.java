package dev.spscore.shard;

import dev.spscore.InputException;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.List;
import java.util.regex.Pattern;

/** The schema that takes scratch tables, perhaps after its catalog. */
public record ScratchSchema(List<String> parts) implements Serializable {
  private static final String PART = "`(?:[^`]|``)+`|[^.`]+";

  /** Parses a name such as {@code main.research}. A part with a dot in it stands in backticks. */
  public static ScratchSchema parse(String name) {
    if (!name.strip().matches("(?:%s)(?:\\.(?:%s))*".formatted(PART, PART))) {
      throw new InputException(
          "--scratch takes the name of a schema, such as main.research, and was given "
              + Text.quote(name)
              + ".");
    }
    return new ScratchSchema(
        Pattern.compile(PART)
            .matcher(name.strip())
            .results()
            .map(part -> part.group().replaceAll("^`|`$", "").replace("``", "`"))
            .toList());
  }

  /** The schema's name with each part quoted, so that no part is read as SQL. */
  public String sql() {
    return Lists.join(".", parts, part -> "`" + part.replace("`", "``") + "`");
  }
}
