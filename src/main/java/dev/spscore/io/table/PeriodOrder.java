package dev.spscore.io.table;

import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.Spelling;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Puts a panel's periods in order of time, as far as their column tells it. */
public final class PeriodOrder {
  private static final Pattern YEAR_FIRST = Pattern.compile("\\d{4}(\\D.*)?");
  private static final Pattern ONE_NUMBER = Pattern.compile("\\D*\\d+\\D*");

  private PeriodOrder() {}

  /** The periods' labels in order of time, with a warning if they had to be sorted as words. */
  public static int[] of(Table table, String name, Labels periods, Notes notes) {
    Optional<int[]> declared = table.column(name).declaredOrder(periods, true);
    if (declared.isEmpty() && periods.size() > 2 && !isEvident(periods)) {
      notes.add(
          "Warning: the periods in "
              + Text.quote(table.spelling(name))
              + " were put in alphabetical order: "
              + periods.examples(period -> true)
              + ". If that is not their order in time, the check for correlation over time is wrong. Number them, write them as dates such as 2008-01-31, or in pandas make them an ordered category.");
    }
    return declared.orElseGet(periods::order);
  }

  /**
   * Whether sorting the periods gives their order in time, as it does for 2008, 2008-01, 2008Q1 or
   * wave01.
   */
  static boolean isEvident(Labels periods) {
    List<String> texts = Lists.of(periods.size(), periods::standardText);
    boolean alike = texts.stream().map(text -> text.replaceAll("\\d", "0")).distinct().count() == 1;
    return texts.stream().allMatch(text -> Labels.exactNumber(text).isPresent())
        || texts.stream().allMatch(Spelling::isDate)
        || (alike
            && (YEAR_FIRST.matcher(texts.get(0)).matches()
                || ONE_NUMBER.matcher(texts.get(0)).matches()));
  }
}
