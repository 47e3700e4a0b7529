package dev.spscore.analysis;

import dev.spscore.analysis.conclusion.Rivals;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.Scatter;
import dev.spscore.likelihood.GroupSpectrum;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Multipliers;
import dev.spscore.likelihood.SeriesMultipliers;
import dev.spscore.likelihood.SpectralFits;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Interval;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.Scale;
import dev.spscore.statistic.traces.ScoreVariance;
import dev.spscore.support.Lazy;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The likelihoods of a sample of groups, from sums over its blocks. */
public final class GroupLikelihood {
  private final FittedRows rows;
  private final Lazy<Later<Boolean>> keepsEffects;
  private final Lazy<Later<GroupSpectrum>> spectrum;

  public GroupLikelihood(FittedRows rows) {
    this.rows = rows;
    keepsEffects = new Lazy<>(rows.design()::keepsEffects);
    spectrum = new Lazy<>(() -> GroupSpectrum.of(rows));
  }

  private Optional<String> evidentObstacle() {
    if (!rows.facts().hasGroups() || rows.blocks().haveGhosts()) {
      return Optional.of(
          rows.blocks().areSharded()
              ? "on shards the likelihood is known only for groups that are not listed as links"
              : "it needs neighbours that are groups, given by --groups");
    }
    return rows.facts().hasOneMatrix() && rows.design().isPlain()
        ? Optional.empty()
        : Optional.of(
            "the likelihood for groups takes neither --error-weights, nor case weights, nor two large sets of effects that cross");
  }

  /**
   * Asks in advance for the sums that the likelihoods may need, so that they share passes with
   * other questions.
   */
  public void askEarly() {
    if (!rows.blocks().isWhole() && evidentObstacle().isEmpty()) {
      keepsEffects.get();
      // Scattered groups seldom keep the effects.
      if (rows.blocks().scatter() != Scatter.GROUPS) {
        spectrum.get();
      }
    }
  }

  /** Why the sample has no likelihood for groups, if it has none. */
  public Optional<String> obstacle() {
    String biased =
        "the likelihood is biased by the number of effects unless a unit's neighbours all share its level, as classmates share a school, or each unit of a balanced panel has an effect and keeps its group";
    return evidentObstacle()
        .or(() -> keepsEffects.get().get() ? Optional.empty() : Optional.of(biased));
  }

  /**
   * Fits the models by their likelihoods. This method and those below require that there is no
   * {@link #obstacle}.
   */
  public SpectralFits fitter() {
    return spectrum.get().get().fitter();
  }

  /** Whether the effects leave anything of a shock that a group shares. */
  public boolean leavesShocks() {
    return spectrum.get().get().leavesMeans();
  }

  /** Asks in advance for the sums that the models with a shock need. */
  public void askForShocks() {
    spectrum.get().get().askForShocks();
  }

  /** The models of the conclusion. Without {@link #leavesShocks}, their errors are independent. */
  public Rivals rivals(double level) {
    List<ErrorProcess> errors =
        List.of(ErrorProcess.INDEPENDENT, ErrorProcess.AUTOREGRESSIVE, ErrorProcess.SHOCK);
    askForShocks();
    return new Rivals(
        fitter(), rows.design(), errors.subList(0, leavesShocks() ? 3 : 1), this::inflation, level);
  }

  private Later<Double> inflation(ModelFit fit, double[] own, double[] ofNeighbours) {
    GroupSpectrum sums = spectrum.get().get();
    return ScoreVariance.inflation(
        rows.design(), sums.errors(fit, own, ofNeighbours), sums.lagMean(own));
  }

  /**
   * The impacts' multipliers for groups, or for any weights on shards. Empty if λ is out of range
   * or, for listed links, too near an end of the range.
   */
  public Optional<Multipliers> multipliers(Scale scale, double lambda) {

    return rows.facts().hasGroups()
        ? Multipliers.ofGroups(
            rows.design().neighbourCounts(),
            others -> linkWeight(scale, others),
            rootRatios(lambda),
            lambda)
        : SeriesMultipliers.of(rows.design(), lambda);
  }

  private record Ratios(ByIndex byNeighbours) {}

  /**
   * The ratios of the case weights' roots that {@link Multipliers#ofGroups} takes, by number of
   * neighbours. Without a lag of y they are one, since only unweighted regressors are lagged.
   */
  private IntToDoubleFunction rootRatios(double lambda) {
    if (lambda == 0 || !rows.design().hasCaseWeights()) {
      return others -> 1;
    }
    Field roots = rows.design().constant();
    Field ratios =
        rows.blocks().groupMeans(List.of(roots)).get(0).times(roots.map(root -> 1 / root));
    Ratios found =
        rows.blocks()
            .now(
                Ratios.class,
                block -> {
                  ByIndex sums = new ByIndex();
                  IntStream.range(0, block.own())
                      .forEach(
                          row -> sums.add(block.neighbours().count(row), 1, ratios.on(block)[row]));
                  return new Ratios(sums);
                });
    return others -> found.byNeighbours.at(others)[1] / found.byNeighbours.at(others)[0];
  }

  private double linkWeight(Scale scale, int others) {
    return 1.0
        / (scale == Scale.ROW
            ? others
            : scale == Scale.SPECTRAL ? rows.design().neighbourCounts().lastKey() : 1);
  }

  /** Where a spatial parameter may lie, from the smallest group and the largest. */
  public Interval range(Scale scale) {
    NavigableMap<Integer, Long> linked = rows.design().neighbourCounts().tailMap(1, true);
    return new Interval(
        -1 / linkWeight(scale, linked.firstKey()),
        1 / (linkWeight(scale, linked.lastKey()) * linked.lastKey()));
  }
}
