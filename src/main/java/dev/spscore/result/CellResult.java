package dev.spscore.result;

import java.util.List;
import java.util.Map;

/**
 * One cell of a study.
 *
 * @param design its settings, under the names that a study file uses; each is text or a number
 */
public record CellResult(
    Map<String, Object> design, int replications, List<TestPerformance> tests) {}
