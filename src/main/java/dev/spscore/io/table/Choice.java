package dev.spscore.io.table;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** Picks one of a file's sheets or layers. */
public final class Choice {
  private Choice() {}

  /** The sheet or layer that the user named, or else the first with the highest score. */
  public static <T> T among(
      InputFile file,
      String noun,
      List<T> parts,
      Function<T, String> nameOf,
      Function<T, Long> score,
      Notes notes) {
    List<String> names = Lists.map(parts, nameOf);
    String named = file.options().sheet();
    if (parts.isEmpty()) {
      throw file.fault("it has no " + noun + " to read.");
    }
    if (named != null && !names.contains(named)) {
      throw file.fault(
          "there is no " + noun + " " + Text.quote(named) + ". " + Names.hint(named, names));
    }
    if (named != null || parts.size() == 1) {
      return parts.get(named == null ? 0 : names.indexOf(named));
    }
    List<Long> scores = Lists.map(parts, score);
    int best = scores.indexOf(Collections.max(scores));
    notes.add(
        "Read the %s %s of %s. Choose another with --sheet, or for weights with --weights-sheet."
            .formatted(noun, Text.quote(names.get(best)), file.path()));
    return parts.get(best);
  }
}
