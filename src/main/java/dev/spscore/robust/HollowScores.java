package dev.spscore.robust;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.io.Notes;
import dev.spscore.model.Equation;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.traces.RobustScoring;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The likelihood's scores for λ and ρ with their diagonals taken out, so that their means are zero
 * whatever the variances (after Liu and Yang 2015). The lag's score is u'Hu + u'm = u'BW₁y − Σℓu²,
 * and the errors' score is u'Hu.
 */
public final class HollowScores {
  private final FittedRows rows;
  private final FilteredRegression regression;
  private final Spillovers spillovers;
  private final Notes notes;

  /** For each parameter that the model has, whether it is the lag. */
  private final List<Boolean> parameters;

  public HollowScores(
      Equation equation, boolean lag, boolean errors, Spillovers spillovers, Notes notes) {
    rows = equation.rows();
    regression = new FilteredRegression(equation, lag, errors);
    parameters = Lists.filter(List.of(true, false), isLag -> isLag ? lag : errors);
    this.spillovers = spillovers;
    this.notes = notes;
  }

  /**
   * Least squares for a model without λ or ρ. Its sandwich has the given meat, or else takes each
   * unit as a cluster.
   */
  public static Solution withoutParameters(
      Equation equation, Optional<Function<List<Field>, double[][]>> meat) {
    FilteredRegression.Point point = new FilteredRegression(equation, false, false).at(0, 0);
    SmallFit fit = point.fit();
    return Solution.given(
        fit,
        0,
        0,
        meat.map(own -> own.apply(fit.scores(fit.residuals())))
            .orElseGet(
                () ->
                    IndependentParts.units(equation.rows().blocks())
                        .gram(fit.scores(rescaled(point)))
                        .get()));
  }

  private static Field rescaled(FilteredRegression.Point point) {
    return point.fit().residuals().times(RobustScoring.residualScale(point.design()).get());
  }

  /** λ and ρ, with zero for one that the model lacks. */
  private double[] pair(double[] values) {
    return new double[] {
      parameters.contains(true) ? values[0] : 0,
      parameters.contains(false) ? values[values.length - 1] : 0
    };
  }

  private FilteredRegression.Point at(double[] values) {
    return regression.at(pair(values)[0], pair(values)[1]);
  }

  /** One parameter's score, divided by u'u so that small residuals do not pass for a root. */
  private double score(FilteredRegression.Point point, Spillovers.Centre centre) {
    SmallFit fit = point.fit();
    double whole = fit.alongResiduals(centre.lag() ? point.laggedOutcome() : point.laggedErrors());
    return (whole - rows.blocks().dot(centre.weights(), fit.residuals().squared()).get())
        / fit.squares();
  }

  private double[] scores(double[] values) {
    FilteredRegression.Point point = at(values);
    return Vectors.of(parameters, lag -> score(point, spillovers.centre(point, lag)));
  }

  /**
   * The solution at the root nearest to the given λ and ρ, or failing that to other starting
   * values. Empty if no start leads to a root.
   *
   * @param meat the meat for the slopes of a model without a lag, in the place of clusters by unit
   */
  public Optional<Solution> solve(
      double lambda, double rho, Optional<Function<List<Field>, double[][]>> meat) {
    // Many rows make each step dear, and the scores almost linear over the distances that matter.
    RootSearch search =
        new RootSearch(
            this::scores,
            Lists.map(parameters, spillovers::range),
            rows.facts().rows() > 100_000 ? 5e-3 : 1e-4);
    double upper = spillovers.range(parameters.get(0)).upper();
    return Stream.of(
            new double[] {lambda, rho},
            new double[] {0, 0},
            new double[] {0.7 * upper, 0},
            new double[] {0, 0.7 * upper})
        .map(start -> Lists.map(parameters, lag -> start[lag ? 0 : 1]))
        .distinct()
        .map(start -> search.from(Vectors.of(start, value -> value)))
        .filter(Optional::isPresent)
        .findFirst()
        .map(root -> solution(root.orElseThrow(), meat));
  }

  private Solution solution(
      RootSearch.Root root, Optional<Function<List<Field>, double[][]>> meat) {
    FilteredRegression.Point point = at(root.values());
    SmallFit fit = point.fit();
    Blocks blocks = rows.blocks();
    List<Spillovers.Centre> centres =
        Lists.map(parameters, lag -> stored(spillovers.centre(point, lag)));
    Field u = fit.residuals();
    Field v = rescaled(point);
    List<Field> linear =
        Lists.map(parameters, lag -> lag ? v.times(lagMean(point)) : Field.zeros());
    Later<double[][]> byUnit =
        IndependentParts.units(blocks).gram(Lists.concat(fit.scores(v), linear));
    Spillovers.Variances quadratic = spillovers.variances(point, centres, v);
    double[][] covariance = byUnit.get();
    int k = covariance.length - parameters.size();
    double probeError = 0;
    for (int i = 0; i < parameters.size(); i++) {
      for (int j = 0; j < parameters.size(); j++) {
        covariance[k + i][k + j] += quadratic.values()[i][j];
      }
      if (blocks.isWhole()) {
        Field noise = centres.get(i).noise().times(u.squared());
        probeError =
            Math.max(
                probeError,
                Probes.BOUND
                    * Math.sqrt(
                        2
                            * IndependentParts.units(blocks).gram(List.of(noise)).get()[0][0]
                            / covariance[k + i][k + i]));
      }
    }
    meat.map(own -> own.apply(fit.scores(u)))
        .ifPresent(
            slopes ->
                IntStream.range(0, k)
                    .forEach(j -> System.arraycopy(slopes[j], 0, covariance[j], 0, k)));
    if (probeError > 0 || quadratic.error() > 0) {
      notes.add(
          "The fit is approximate, as it uses seeded probes. They move a spatial parameter by less than %s of its standard error, and that by less than %s%%."
              .formatted(
                  Text.significant(probeError, 2), Text.significant(50 * quadratic.error(), 2)));
    }
    double[] rest =
        Vectors.combine(
            root.moves(), Vectors.of(centres, centre -> score(point, centre)), parameters.size());
    if (!(Vectors.norm(rest) < 1e-3 * (1 + Vectors.norm(root.values())))) {
      throw new NumericalFailure(
          "rounding swamps its score; subtract any large mean from the outcome");
    }
    double[][] moves =
        Vectors.map(root.moves(), move -> pair(Vectors.times(1 / fit.squares(), move)));
    return Solution.estimated(at(Vectors.plus(root.values(), 1, rest)), moves, covariance);
  }

  private Spillovers.Centre stored(Spillovers.Centre centre) {
    List<Field> kept =
        rows.blocks()
            .store(List.of("centre " + centre.lag()), List.of(centre.weights()), false, true);
    return new Spillovers.Centre(centre.lag(), kept.get(0), centre.noise());
  }

  /** m = M(BW₁y − Gu). */
  private Field lagMean(FilteredRegression.Point point) {
    Field spilled = spillovers.times(point, point.fit().residuals());
    return point
        .fit()
        .rest(point.laggedOutcome())
        .plus(-1, point.design().maker().rest(rows.blocks(), spilled).get().values());
  }
}
