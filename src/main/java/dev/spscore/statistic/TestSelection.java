package dev.spscore.statistic;

import dev.spscore.InputException;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** Turns the names that a user gave into the tests to run on a design. */
public final class TestSelection {
  private TestSelection() {}

  /**
   * The tests to run. No names means the usual tests for such data, and {@code all} every feasible
   * test.
   */
  public static List<SpatialTest> choose(
      List<String> names, PreparedTests prepared, Consumer<String> notes) {
    return choose(names, Family.of(prepared.design()), prepared::obstacle, notes);
  }

  /**
   * The tests to run for a family of designs, given a function that says why a test cannot be run.
   */
  public static List<SpatialTest> choose(
      List<String> names,
      Family family,
      Function<SpatialTest, Optional<String>> obstacle,
      Consumer<String> notes) {
    Set<SpatialTest> chosen = new LinkedHashSet<>();
    if (names.isEmpty()) {
      addFeasible(usual(family), obstacle, chosen, notes);
    }
    for (String name : names) {
      if (isAll(name)) {
        addFeasible(Catalogue.of(family), obstacle, chosen, notes);
      } else {
        SpatialTest test = applicable(name, family);
        Optional<String> reason = obstacle.apply(test);
        if (reason.isPresent()) {
          throw new InputException(test.id() + " cannot be run: " + reason.get() + ".");
        }
        chosen.add(test);
      }
    }
    return List.copyOf(chosen);
  }

  /** Checks the names before any data are read. */
  public static void check(List<String> names, Family family) {
    names.stream().filter(name -> !isAll(name)).forEach(name -> applicable(name, family));
  }

  /**
   * The chosen tests to bootstrap: the named ones, or without names all that are bootstrapped by
   * default.
   */
  public static List<SpatialTest> narrow(List<SpatialTest> chosen, List<String> names) {
    if (names.isEmpty() || names.stream().anyMatch(TestSelection::isAll)) {
      return Lists.filter(
          chosen, test -> !test.isBootstrappedOnRequest() || names.contains(test.id()));
    }
    List<SpatialTest> named = Lists.map(names, Catalogue::named);
    List<SpatialTest> absent = Lists.filter(named, test -> !chosen.contains(test));
    if (!absent.isEmpty()) {
      throw new InputException(
          "--bootstrap-tests names "
              + SpatialTest.list(absent)
              + ", which is not among the tests being run. Add it to --tests.");
    }
    return Lists.filter(chosen, named::contains);
  }

  private static boolean isAll(String name) {
    return name.equals("all");
  }

  private static SpatialTest applicable(String name, Family family) {
    SpatialTest test = Catalogue.named(name);
    if (!test.families().contains(family)) {
      String meant =
          Lists.join(", or ", EnumSet.copyOf(test.families()), Family::wording)
              + (family == Family.GENERALIZED
                  ? ", without --family"
                  : family == Family.INSTRUMENTED ? ", without instruments" : "");
      throw new InputException(
          "%s is for %s. The usual tests for these data are %s."
              .formatted(test.id(), meant, SpatialTest.list(usual(family))));
    }
    return test;
  }

  private static void addFeasible(
      List<SpatialTest> candidates,
      Function<SpatialTest, Optional<String>> obstacle,
      Set<SpatialTest> chosen,
      Consumer<String> notes) {
    Map<String, List<SpatialTest>> leftOut = new LinkedHashMap<>();
    for (SpatialTest test : candidates) {
      obstacle
          .apply(test)
          .ifPresentOrElse(
              reason -> leftOut.computeIfAbsent(reason, key -> new ArrayList<>()).add(test),
              () -> chosen.add(test));
    }
    leftOut.forEach(
        (reason, tests) ->
            notes.accept("Left out " + SpatialTest.list(tests) + ": " + reason + "."));
  }

  private static List<SpatialTest> usual(Family family) {
    return Lists.filter(Catalogue.of(family), SpatialTest::isUsual);
  }
}
