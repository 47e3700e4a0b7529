package dev.spscore.analysis.fit;

import dev.spscore.analysis.GroupLikelihood;
import dev.spscore.engine.Field;
import dev.spscore.io.Notes;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FittedSample;
import dev.spscore.numeric.Interval;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.Model;
import dev.spscore.request.Covariance;
import dev.spscore.result.EffectLevels;
import dev.spscore.robust.IndependentParts;
import dev.spscore.robust.InvertedTest;
import dev.spscore.robust.LinearMoment;
import dev.spscore.statistic.traces.RobustScoring;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A lag beside a shock, or where each group has an effect of its own. Only the linear moment holds
 * there, and its test is inverted.
 */
record WeakLag(LinearMoment moment, InvertedTest test, Interval range) {
  static boolean isOf(Model model, FittedRows rows) {
    return model.hasLag()
        && model.errors() != ErrorProcess.AUTOREGRESSIVE
        && rows.facts().hasGroups()
        && (model.hasShock() || rows.design().absorbsOwnGroups().get());
  }

  /**
   * The weak lag of a sample on the data's rows. Throws {@link NumericalFailure} if the sample has
   * no linear moment.
   */
  static WeakLag of(
      FittedSample sample, Model model, Inference inference, boolean forSlopes, Notes notes) {
    BlockDesign design = sample.rows().design();
    LinearMoment moment =
        model.hasShock()
            ? new LinearMoment(sample.equation(), shockClusters(sample, notes), Field.ones())
            : new LinearMoment(
                sample.equation(),
                IndependentParts.units(design.blocks()),
                RobustScoring.residualScale(design).get());
    Interval range = new GroupLikelihood(sample.rows()).range(sample.summary().weights().scale());
    return new WeakLag(moment, moment.test(range, inference.critical(), forSlopes), range);
  }

  /** The clusters of a model with a shock. */
  static IndependentParts shockClusters(FittedSample sample, Notes notes) {
    int levels = largestSet(sample).map(EffectLevels::levels).orElse(0);
    IndependentParts parts = IndependentParts.aroundGroups(sample.rows().design(), levels, notes);
    long clusters = Math.round(parts.count(sample.rows().design().hasResidual()).get());
    if (clusters < 2) {
      throw new NumericalFailure(
          "all groups are in one cluster, so nothing tells how their shocks vary");
    }
    ClusterMeat.aboutFew(clusters, "independent groups or absorbed levels").ifPresent(notes::add);
    return parts;
  }

  /** The {@link #shockClusters} by name, as a covariance option. */
  static Covariance shockCovariance(FittedSample sample) {
    return Covariance.parse(
        largestSet(sample)
            .filter(set -> IndependentParts.clusterByLevel(sample.rows().design(), set.levels()))
            .map(set -> "cluster:" + set.name())
            .or(sample::covariance)
            .orElseThrow());
  }

  private static Optional<EffectLevels> largestSet(FittedSample sample) {
    return sample.summary().absorbed().stream()
        .flatMap(effects -> effects.sets().stream())
        .max(Comparator.comparingInt(EffectLevels::levels));
  }

  /** The set of lags that are not rejected, in words. */
  String describe() {
    List<Interval> pieces = test.pieces();
    return pieces.isEmpty()
        ? "no lag at all"
        : "lags "
            + Lists.join(
                " and ",
                pieces,
                piece ->
                    "from %s to %s"
                        .formatted(
                            Text.significant(piece.lower(), 3),
                            Text.significant(piece.upper(), 3)));
  }

  /** What a reader of the robust fit must know of the set of lags. */
  List<String> warnings() {
    int pieces = test.pieces().size();
    if (pieces == 0) {
      return List.of(
          "Warning: the data reject every lag in its range, so there are no intervals. That speaks against this model: look for sorting or an omitted regressor.");
    }
    List<String> warnings = new ArrayList<>();
    if (test.root().isEmpty()) {
      warnings.add(
          "Warning: the lag's score has no root in its range, so there are no estimates, only intervals. The data allow "
              + describe()
              + ".");
    } else if (pieces > 1) {
      warnings.add("Warning: the data allow " + describe() + ". The interval spans those pieces.");
    }
    return warnings;
  }
}
