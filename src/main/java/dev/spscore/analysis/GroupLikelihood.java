package dev.spscore.analysis;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Later;
import dev.spscore.likelihood.Fitter;
import dev.spscore.likelihood.GroupSpectrum;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Multipliers;
import dev.spscore.likelihood.SeriesMultipliers;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.FittedSample;
import dev.spscore.option.Scale;
import dev.spscore.statistic.traces.ScoreVariance;
import dev.spscore.support.Lazy;
import java.util.Optional;

/** The likelihoods of a sample of groups, from sums over its blocks. */
public final class GroupLikelihood {
  private final FittedSample sample;
  private final Lazy<Later<Boolean>> keepsEffects;
  private final Lazy<Later<GroupSpectrum>> spectrum;

  public GroupLikelihood(FittedSample sample) {
    this.sample = sample;
    keepsEffects = new Lazy<>(sample.rows().design()::keepsEffects);
    spectrum = new Lazy<>(() -> GroupSpectrum.of(sample.rows(), isRowScaled()));
  }

  private boolean isRowScaled() {
    return sample.summary().weights().scale() == Scale.ROW;
  }

  private boolean hasGroupsInBlocks() {
    Blocks blocks = sample.rows().blocks();
    return !blocks.isWhole()
        && !blocks.haveGhosts()
        && sample.summary().weights().scale() != Scale.SPECTRAL;
  }

  /** Asks now for the sums that it may need, so that they share passes with other questions. */
  public void askEarly() {
    if (hasGroupsInBlocks()) {
      keepsEffects.get();
      spectrum.get();
    }
  }

  /** Why there is none, if there is none. */
  public Optional<String> obstacle() {
    if (!hasGroupsInBlocks()) {
      return Optional.of(
          "on shards the likelihood is known only for groups that are not listed as links");
    }
    return keepsEffects.get().get()
        ? Optional.empty()
        : Optional.of(
            "the likelihood is biased by the number of effects unless W turns fixed effects into fixed effects, which it does not here");
  }

  /** There must be no {@link #obstacle}. */
  public Fitter fitter() {
    return spectrum.get().get().fitter();
  }

  /** By how much differences in log-likelihood are too large, from a fit of the {@link #fitter}. */
  double inflation(ModelFit fit) {
    GroupSpectrum sums = spectrum.get().get();
    return ScoreVariance.inflation(sample.rows().design(), sums.errors(fit), sums.lagMean(fit));
  }

  /** Those of any weights on shards. Empty if λ is out of range, or for links too near its end. */
  public Optional<Multipliers> multipliers(double lambda) {
    BlockDesign design = sample.rows().design();
    return design.facts().hasGroups()
        ? Multipliers.ofGroups(design.neighbourCounts(), isRowScaled(), lambda)
        : SeriesMultipliers.of(design, lambda);
  }
}
