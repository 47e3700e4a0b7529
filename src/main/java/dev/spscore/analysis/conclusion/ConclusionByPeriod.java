package dev.spscore.analysis.conclusion;

import dev.spscore.analysis.FitUnderTest;
import dev.spscore.result.Brief;
import dev.spscore.result.Channels;
import dev.spscore.result.Command;
import dev.spscore.result.Conclusion;
import dev.spscore.result.TestResult;
import dev.spscore.support.Lists;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The conclusion where {@link dev.spscore.model.SpanningEffects} put the tests off centre. With a
 * level in each period the effects mix no unit's periods, and the model still contains the one that
 * was asked for.
 */
public final class ConclusionByPeriod {
  private static final String CAUSE =
      "A unit's errors are correlated over time, so effects that span periods make the tests reject by themselves.";

  private static final String OWN_GROUPS =
      " Effects for each period would take up all that neighbours share, so absorb the units too.";
  private static final String EITHER =
      " Give them a level in each period, or absorb the units too with --effects fixed.";

  private static final Map<String, String> UNIT_EFFECTS = Map.of("effects", "fixed");

  private ConclusionByPeriod() {}

  public static Conclusion of(
      FitUnderTest tested, double level, Function<FitUnderTest, Conclusion> conclude) {
    if (!tested.sample.takesEffectsByPeriod()) {
      return deferred(" Absorb the units too.", UNIT_EFFECTS, level);
    }
    String formula = tested.sample.byPeriod().text();
    Conclusion found = tested.byPeriod().map(conclude).orElse(null);
    if (found == null) {
      return deferred(EITHER, Map.of("formula", formula), level);
    }
    return found.tests().stream().anyMatch(test -> test.test().matches("(het|fe-slm)-error"))
        ? explained(found, formula)
        : deferred(OWN_GROUPS, UNIT_EFFECTS, level);
  }

  private static Conclusion explained(Conclusion found, String formula) {
    return new Conclusion(
        found.verdict(),
        found.argument(),
        found.rule() + " The effects have a level in each period.",
        found.level(),
        Stream.concat(
                Stream.of(CAUSE + " The conclusion is therefore that for '" + formula + "'."),
                found.warnings().stream())
            .toList(),
        Lists.map(found.tests(), ConclusionByPeriod::labelled),
        found.estimates(),
        found.command().map(next -> next.with("formula", formula)),
        found.model(),
        found.channels(),
        found.models(),
        found.inflation(),
        found.leadingGroups(),
        found.brief());
  }

  private static Conclusion deferred(String remedy, Map<String, String> flags, double level) {
    return new Conclusion(
        Conclusion.Verdict.UNDECIDED,
        "No conclusion yet. " + CAUSE + remedy,
        "No test could decide.",
        level,
        List.of(),
        List.of(),
        Map.of(),
        Optional.of(new Command("diagnose", flags)),
        Optional.empty(),
        new Channels(Channels.State.UNCLEAR, Channels.State.UNCLEAR, Channels.State.UNCLEAR),
        List.of(),
        1,
        List.of(),
        new Brief(
            "No conclusion can be drawn with these effects.", Map.of(), List.of(CAUSE + remedy)));
  }

  private static TestResult labelled(TestResult test) {
    Map<String, Double> details = new LinkedHashMap<>(test.details());
    details.put("by_period", 1.0);
    return test.with(Collections.unmodifiableMap(details), test.cautions());
  }
}
