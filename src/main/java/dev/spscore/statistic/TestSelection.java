package dev.spscore.statistic;

import dev.spscore.InputException;
import dev.spscore.option.Effects;
import dev.spscore.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns the names that a user gave into the tests to run on a design. */
public final class TestSelection {
  private TestSelection() {}

  /** No names means the usual tests for such data, and {@code all} every one that is feasible. */
  public static List<SpatialTest> choose(
      List<String> names, PreparedTests prepared, Consumer<String> notes) {
    Effects effects = prepared.design().effects();
    Set<SpatialTest> chosen = new LinkedHashSet<>(names.isEmpty() ? usual(effects) : List.of());
    for (String name : names) {
      if (isAll(name)) {
        addAll(prepared, chosen, notes);
      } else {
        SpatialTest test = applicable(name, effects);
        prepared
            .obstacle(test)
            .ifPresent(
                reason -> {
                  throw new InputException(test.id() + " cannot be run: " + reason + ".");
                });
        chosen.add(test);
      }
    }
    return List.copyOf(chosen);
  }

  /** Checks the names before any data are read. */
  public static void check(List<String> names, @Nullable Effects effects) {
    names.stream().filter(name -> !isAll(name)).forEach(name -> applicable(name, effects));
  }

  /** Those of the chosen tests that are named; all of them if none is. */
  public static List<SpatialTest> narrow(List<SpatialTest> chosen, List<String> names) {
    if (names.isEmpty() || names.stream().anyMatch(TestSelection::isAll)) {
      return chosen;
    }
    List<SpatialTest> named = names.stream().map(SpatialTest::named).toList();
    List<SpatialTest> absent = named.stream().filter(test -> !chosen.contains(test)).toList();
    if (!absent.isEmpty()) {
      throw new InputException(
          "--bootstrap-tests names "
              + SpatialTest.list(absent)
              + ", which is not among the tests being run. Add it to --tests.");
    }
    return chosen.stream().filter(named::contains).toList();
  }

  private static boolean isAll(String name) {
    return name.strip().equalsIgnoreCase("all");
  }

  private static SpatialTest applicable(String name, @Nullable Effects effects) {
    SpatialTest test = SpatialTest.named(name);
    Effects needed = test.family().effects();
    if (needed != effects) {
      throw new InputException(
          test.id()
              + " is for "
              + (needed == null ? "a cross-section" : "a panel with --effects " + Names.of(needed))
              + ". The usual tests for these data are "
              + SpatialTest.list(usual(effects))
              + ".");
    }
    return test;
  }

  private static void addAll(
      PreparedTests prepared, Set<SpatialTest> chosen, Consumer<String> notes) {
    Map<String, List<SpatialTest>> leftOut = new LinkedHashMap<>();
    for (SpatialTest test : SpatialTest.values()) {
      if (test.family().effects() == prepared.design().effects()) {
        prepared
            .obstacle(test)
            .ifPresentOrElse(
                reason -> leftOut.computeIfAbsent(reason, key -> new ArrayList<>()).add(test),
                () -> chosen.add(test));
      }
    }
    leftOut.forEach(
        (reason, tests) ->
            notes.accept("Left out " + SpatialTest.list(tests) + ": " + reason + "."));
  }

  private static List<SpatialTest> usual(@Nullable Effects effects) {
    if (effects == Effects.RANDOM) {
      return List.of(SpatialTest.RE_LM_ERROR, SpatialTest.RE_SLM_ERROR, SpatialTest.RE_LM_JOINT);
    }
    Family family =
        effects == null
            ? Family.LEAST_SQUARES
            : effects == Effects.FIXED ? Family.FIXED : Family.POOLED;
    return Arrays.stream(SpatialTest.values()).filter(test -> test.family() == family).toList();
  }
}
