package dev.spscore.analysis.fit;

import dev.spscore.analysis.GroupLikelihood;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.io.Notes;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.ClusterSums;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FittedSample;
import dev.spscore.model.SerialCorrelation;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.Model;
import dev.spscore.request.Covariance;
import dev.spscore.robust.IndependentParts;
import dev.spscore.statistic.AssumptionChecks;
import dev.spscore.statistic.VarianceChecks;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Optional;

/** Checks what a fit's standard errors rest on, and names the remedy for what fails. */
record FitChecks(FittedSample sample, Model model, Notes notes) {
  private static final double CLEAR = 2.58;

  /** The errors at the given λ and ρ, ignoring the little that these change β. */
  Field errors(double lambda, double rho) {
    FittedRows rows = sample.rows();
    Blocks blocks = rows.blocks();
    Field lagged = rows.design().lagged(rows.response().y());
    Field u =
        lambda == 0
            ? rows.residuals()
            : blocks.fixed(
                rows.residuals()
                    .plus(-lambda, rows.design().maker().rest(blocks, lagged).get().values()));
    return rho == 0 ? u : blocks.fixed(u.plus(-rho, blocks.lagged(u)));
  }

  /** Checks a fit by the likelihood. True if something is amiss. */
  boolean ofLikelihood(ModelFit fit) {
    boolean robust = model.allowsFixedEffects();
    String remedy =
        robust
            ? "--method robust"
            : "--model error%s --method robust"
                .formatted(model.isPanel() ? " --effects fixed" : "");
    Field errors = model.hasShock() ? withoutShock(fit) : errors(fit.lag(), fit.error());
    if (model.hasLag() && !sample.rows().facts().hasGroups()) {
      dependence(errors);
    }
    return serialCorrelation(errors, remedy)
        || unequalVariances(
            errors,
            model.hasShock() ? 0 : Math.max(Math.abs(fit.lag()), Math.abs(fit.error())),
            remedy);
  }

  /** The errors with each group's mean scaled down, so that the model has them independent. */
  private Field withoutShock(ModelFit fit) {
    Blocks blocks = sample.rows().blocks();
    Field errors = errors(fit.lag(), 0);
    double ratio = fit.varianceRatio();
    return errors.plus(
        1,
        blocks
            .groupMeans(List.of(errors))
            .get(0)
            .times(blocks.rowSums(0).map(others -> 1 / Math.sqrt(1 + (others + 1) * ratio) - 1)));
  }

  /** Checks a fit by least squares or instruments, with the given residuals. */
  void ofMoments(Field errors, Covariance covariance) {
    if (!ofIndependence(errors, covariance) && covariance.kind() == Covariance.Kind.IID) {
      unequalVariances(errors, Double.NaN, "--vcov robust");
    }
  }

  /** True if the standard errors take the rows to be independent, and they are not. */
  boolean ofIndependence(Field errors, Covariance covariance) {
    return !covariance.allowsDependence()
        && (dependence(errors)
            || serialCorrelation(
                errors, "--vcov cluster:" + sample.panelNames().stream().findFirst().orElse("")));
  }

  /**
   * Whether neighbours' errors are alike, though the model has them independent. Effects only pull
   * this statistic down.
   */
  boolean dependence(Field errors) {
    FittedRows rows = sample.rows();
    boolean withoutWeights = model == Model.OLS && sample.equation().roles().lagged().isEmpty();
    if (model.hasSharedErrors() || withoutWeights) {
      return withoutWeights && dependenceInGroups(errors);
    }
    FittedRows.ResidualSums sums = rows.withResiduals(rows.blocks().shared(errors)).sums().get();
    double z =
        sums.lagged()
            * rows.facts().freedom()
            / sums.squares()
            / Math.sqrt(rows.design().weightsSize().get());
    if (!(z > CLEAR)) {
      return false;
    }
    boolean shock = rows.facts().hasGroups();
    Model wider =
        Model.of(
                model.hasLag(),
                model.hasContext(),
                shock ? ErrorProcess.SHOCK : ErrorProcess.AUTOREGRESSIVE)
            .orElseThrow();
    String advice =
        (shock && !takesShock()) || sample.summary().family().isPresent()
            ? "Allow"
            : "Model that with --model %s, or allow".formatted(Names.of(wider));
    notes.add(
        "Warning: the residuals of neighbours are still alike, so these standard errors are too small. %s for it with %s--vcov %s."
            .formatted(
                advice,
                model.hasLag() ? "--method iv " : "",
                sample.spatialCovariance().orElse("cluster:COL, for a column of regions")));
    return true;
  }

  /** Whether a group's shock can be fitted to these data, by either method. */
  private boolean takesShock() {
    return IndependentParts.canSurroundGroups(sample.rows().blocks())
        && new GroupLikelihood(sample.rows()).obstacle().isEmpty();
  }

  /**
   * Whether the errors within a group are alike, for least squares, which has any groups as its
   * clusters.
   */
  private boolean dependenceInGroups(Field errors) {
    ClusterSums groups = sample.equation().clusters();
    if (groups.ways().isEmpty()) {
      return false;
    }
    DesignFacts facts = sample.rows().facts();
    double squares = sample.rows().blocks().dot(errors, errors).get();
    double[][] totals = groups.gram(0, 0, Field.ones(), List.of(errors, Field.ones())).lower();
    boolean alike =
        (totals[0][0] / squares - 1) * facts.freedom()
                > CLEAR * Math.sqrt(2 * (totals[1][1] - facts.rows()))
            && totals[1][1] > facts.rows();
    if (alike) {
      notes.add(
          "Warning: the residuals within a group are alike, so these standard errors are too small. Use --vcov cluster:%s."
              .formatted(
                  new ClusterMeat(sample, Covariance.IID, notes)
                      .levelAround()
                      .orElse(String.join(":", groups.ways().get(0)))));
    }
    return alike;
  }

  private boolean serialCorrelation(Field errors, String remedy) {
    FittedRows rows = sample.rows();
    DesignFacts facts = rows.facts();
    if (facts.periods() == 1) {
      return false;
    }
    boolean withinUnits =
        facts.forward()
            || model.isPanel()
            || sample.formula().absorbed().contains(sample.panelNames().get(0))
            || rows.design().absorbsUnits().get();
    SerialCorrelation found = rows.withResiduals(errors).serialCorrelation(withinUnits).get();
    boolean matters = AssumptionChecks.matters(found, facts.periods());
    if (matters) {
      notes.add(
          "Warning: these standard errors assume errors uncorrelated over time, and a unit's residuals in successive periods have a correlation of %s. The intervals are likely too short. Use %s."
              .formatted(Text.fixed(found.value(), 2), remedy));
    }
    return matters;
  }

  /**
   * Warns of unequal variances, and returns whether it did. {@code parameter} is the spatial
   * parameter, or NaN unless the likelihood has estimated one.
   */
  private boolean unequalVariances(Field errors, double parameter, String remedy) {
    BlockDesign design = sample.rows().design();
    boolean spatial = !Double.isNaN(parameter) && model.allowsFixedEffects();
    // Estimating the leverages of crossed effects would take longer than the fit.
    Field rescaled =
        design.hasExactLeverages() ? errors.times(design.maker().leverageScale()) : errors;

    Optional<String> complaint =
        new VarianceChecks(design, design.blocks().fixed(rescaled), spatial).complaint(parameter);
    complaint.ifPresent(text -> notes.add("Warning: %s. Use %s.".formatted(text, remedy)));
    return complaint.isPresent();
  }

  /** Whether the residuals have tails too heavy or too light for a normal law. */
  boolean isNotNormal(ModelFit fit) {
    FittedRows.ResidualSums sums = sample.rows().withResiduals(errors(fit.lag(), 0)).sums().get();
    double rows = sample.rows().facts().rows();
    return Math.abs(rows * sums.fourths() / (sums.squares() * sums.squares()) - 3)
        > Math.max(0.5, CLEAR * Math.sqrt(24 / rows));
  }
}
