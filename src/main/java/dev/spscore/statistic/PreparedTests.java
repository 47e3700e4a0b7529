package dev.spscore.statistic;

import dev.spscore.absorb.ResidualMaker;
import dev.spscore.likelihood.Models;
import dev.spscore.model.Design;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Operator;
import dev.spscore.statistic.traces.DesignTraces;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Prepares batteries for a design. The batteries share whatever they have in common. */
public final class PreparedTests {

  private final DesignMatrices matrices;

  private final Map<List<SpatialTest>, List<Battery>> repeated = new HashMap<>();

  public PreparedTests(Design design) {

    matrices = new DesignMatrices(design);
  }

  public Design design() {
    return matrices.design;
  }

  DesignMatrices matrices() {
    return matrices;
  }

  /** What a reader should know about how the least-squares tests were prepared. */
  public List<String> notes() {
    return matrices.probeError().notes();
  }

  public Models models() {
    return matrices.models.get();
  }

  /** Batteries to evaluate once, with notes on their fits. */
  public List<Battery> forData(List<SpatialTest> tests) {
    return prepare(tests, false);
  }

  /** Batteries to evaluate many times. */
  public List<Battery> forReplications(List<SpatialTest> tests) {
    return repeated.computeIfAbsent(tests, chosen -> prepare(chosen, true));
  }

  private List<Battery> prepare(List<SpatialTest> tests, boolean many) {

    Map<SpatialTest, Statistic> summed = new LinkedHashMap<>();
    Map<SpatialTest, FittedStatistic> fitted = new LinkedHashMap<>();
    for (SpatialTest test : tests) {
      if (test.code() instanceof SpatialTest.FromSums code) {
        summed.put(test, code.prepare().apply(matrices));
      } else {
        fitted.put(test, ((SpatialTest.FromFits) test.code()).prepare().apply(this, many));
      }
    }
    List<Battery> batteries = new ArrayList<>();
    if (!summed.isEmpty()) {
      batteries.add(
          new SumsBattery(
              matrices, List.copyOf(summed.keySet()), List.copyOf(summed.values()), many));
    }
    if (!fitted.isEmpty()) {
      batteries.add(
          new FittedBattery(
              List.copyOf(fitted.keySet()), models(), List.copyOf(fitted.values()), !many));
    }
    return batteries;
  }

  /** The error or lag tests with other regressors, and any operator in the place of W. */
  public static Battery withOperator(
      List<SpatialTest> tests, Design design, Basis basis, Operator operator) {
    DesignMatrices substituted = new DesignMatrices(design, ResidualMaker.of(basis), operator);
    return new SumsBattery(
        substituted,
        tests,
        Lists.map(tests, test -> ((SpatialTest.FromSums) test.code()).prepare().apply(substituted)),
        true);
  }

  /** Why a test of the right family cannot be run on this design, if it cannot. */
  public Optional<String> obstacle(SpatialTest test) {
    return test.obstacleOn(this);
  }

  public NullLaw law(SpatialTest test) {
    return test.lawOn(matrices);
  }

  public DesignTraces traces() {
    return matrices;
  }
}
