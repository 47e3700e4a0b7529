package dev.spscore.analysis.conclusion;

import dev.spscore.analysis.FitUnderTest;
import dev.spscore.model.FormulaText;
import dev.spscore.result.Brief;
import dev.spscore.result.Channels;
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
 * level in each period the effects mix no unit's periods, and the model holds the one that was
 * asked for.
 */
public final class ConclusionByPeriod {
  private static final String CAUSE =
      "A unit's errors are correlated over time, so effects that span periods make the tests reject by themselves.";

  private static final String OWN_GROUPS =
      " Effects for each period would take up all that neighbours share, so absorb the units too.";
  private static final String EITHER =
      " Give them a level in each period, or absorb the units too with --effects fixed.";

  private ConclusionByPeriod() {}

  public static Conclusion of(
      FitUnderTest tested, double level, Function<FitUnderTest, Conclusion> conclude) {
    if (!tested.sample.takesEffectsByPeriod()) {
      return deferred(" Absorb the units too.", " --effects fixed", level);
    }
    String formula = tested.sample.byPeriod().text();
    Conclusion found = tested.byPeriod().map(conclude).orElse(null);
    if (found == null) {
      return deferred(EITHER, FormulaText.flag(formula), level);
    }
    return found.tests().stream().anyMatch(test -> test.test().matches("(het|fe-slm)-error"))
        ? explained(found, formula)
        : deferred(OWN_GROUPS, " --effects fixed", level);
  }

  private static Conclusion explained(Conclusion found, String formula) {
    Optional<String> next =
        found
            .next()
            .map(
                command ->
                    command.contains("--formula") ? command : command + FormulaText.flag(formula));
    String text =
        next.map(command -> found.text().replace(found.next().orElseThrow(), command))
            .orElse(found.text());
    return new Conclusion(
        found.verdict(),
        text,
        found.rule() + " The effects have a level in each period.",
        found.level(),
        Stream.concat(
                Stream.of(CAUSE + " The conclusion is therefore that for '" + formula + "'."),
                found.warnings().stream())
            .toList(),
        Lists.map(found.tests(), ConclusionByPeriod::labelled),
        found.estimates(),
        next,
        found.model(),
        found.channels(),
        found.models(),
        found.inflation(),
        found.leadingGroups(),
        found.brief());
  }

  private static Conclusion deferred(String remedy, String flags, double level) {
    String next = "spscore diagnose" + flags;
    return new Conclusion(
        Conclusion.Verdict.UNDECIDED,
        "No conclusion yet. %s%s Next, with the same data and weights, run: %s"
            .formatted(CAUSE, remedy, next),
        "No test could decide.",
        level,
        List.of(),
        List.of(),
        Map.of(),
        Optional.of(next),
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
