package dev.spscore.analysis.conclusion;

import dev.spscore.option.Model;
import dev.spscore.result.Conclusion;
import dev.spscore.result.TestResult;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The kind of dependence, as one way of telling found it.
 *
 * @param reason a sentence or two on how
 * @param tests those that told
 * @param estimates of {@code lag} and {@code error}; if it is undecided, of each as the only kind
 * @param model the one to fit next
 * @param fitFlags what {@code fit} needs beside the model; empty if no fit would be unbiased
 */
public record Finding(
    Conclusion.Verdict verdict,
    String reason,
    List<TestResult> tests,
    Map<String, Double> estimates,
    Model model,
    Optional<String> fitFlags) {
  /** Without estimates. */
  static Finding of(
      Conclusion.Verdict verdict,
      String reason,
      List<TestResult> tests,
      Optional<String> fitFlags) {
    Model model =
        switch (verdict) {
          case LAG -> Model.LAG;
          case ERROR -> Model.ERROR;
          case BOTH, UNDECIDED, NONE -> Model.SARAR;
        };
    return new Finding(verdict, reason, tests, Map.of(), model, fitFlags);
  }

  public static Finding undecided(String reason, Optional<String> fitFlags) {
    return of(Conclusion.Verdict.UNDECIDED, reason, List.of(), fitFlags);
  }
}
