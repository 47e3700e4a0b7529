package dev.spscore.analysis.rows;

import dev.spscore.engine.Field;
import dev.spscore.model.Equation;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FittedSample;
import dev.spscore.model.Glm;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.OutcomeFamily;
import dev.spscore.result.AbsorbedEffects;
import dev.spscore.support.Lists;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Takes each row's outcome apart: y = λWy + Xβ + effects + what its error shares + residual. All
 * but {@link #columns} are on the scale of the fit, and times the roots of any case weights.
 */
public final class RowValues {
  public static final String RESIDUAL = "residual";
  public static final String EFFECTS = "effects";

  private final FittedSample sample;
  private final FittedRows rows;
  private final Slopes slopes;
  private final Field lagged;

  /** What the effects leave of y − λWy − Xβ. */
  private final Field errors;

  private final Field shared;

  public RowValues(FittedSample sample, Slopes slopes) {
    this.sample = sample;
    this.slopes = slopes;
    rows = sample.rows();
    Equation equation = sample.equation();
    Basis basis = rows.design().basis();
    double[] beta =
        Vectors.of(rows.facts().names(), name -> rows.response().scale() * slopes.of(name));
    double[] coordinates =
        Vectors.combine(Vectors.columns(beta.length, basis::coordinatesOf), beta, beta.length);
    Field plain =
        rows.residuals()
            .plus(1, rows.design().combination(Vectors.plus(rows.coordinates(), -1, coordinates)));
    lagged = slopes.lag() == 0 ? Field.zeros() : rows.design().lagged(rows.response().y());
    Field within =
        slopes.lag() == 0
            ? plain
            : plain.plus(-slopes.lag(), equation.within(List.of(lagged)).get(0));
    Optional<Glm> glm = rows.design().generalized();
    if (glm.isPresent()) {
      OutcomeFamily family = glm.get().family();
      Field y = rows.response().y();
      errors =
          y.plus(
              -1,
              y.plus(-1, plain)
                  .plus(1, Field.of(glm.get().offset()))
                  .map(index -> Glm.mean(family, index)));
      shared = Field.zeros();
    } else if (slopes.errors() == ErrorProcess.SHOCK) {
      double ratio = slopes.shared();
      Field weights = rows.blocks().rowSums(0).map(others -> 1 / (1 + (others + 1) * ratio));
      errors = WeightedEffects.remove(rows.design(), weights, within);
      shared =
          rows.blocks().groupMeans(List.of(errors)).get(0).times(weights.map(weight -> 1 - weight));
    } else {
      errors =
          slopes.errors() == ErrorProcess.AUTOREGRESSIVE
                  && rows.facts().absorbs()
                  && !rows.facts().hasGroups()
              ? withFilteredEffects(within)
              : within;
      shared =
          slopes.errors() == ErrorProcess.AUTOREGRESSIVE
              ? equation.lagged(List.of(errors), true).get(0).times(slopes.shared())
              : Field.zeros();
    }
  }

  /**
   * The errors, with the effects estimated on filtered data. Unless W is symmetric, filtering
   * leaves a mean in each level. It belongs to the level's effect, which the filter shrinks.
   */
  private Field withFilteredEffects(Field within) {
    Field filtered =
        within.plus(-slopes.shared(), sample.equation().lagged(List.of(within), true).get(0));
    Field means = filtered.plus(-1, sample.equation().within(List.of(filtered)).get(0));
    double rho = slopes.shared();
    return within.plus(-1, means.times(rows.blocks().rowSums(1).map(sum -> 1 / (1 - rho * sum))));
  }

  public Field residuals() {
    return errors.plus(-1, shared);
  }

  /** The residuals, with any group's shock still in them. */
  public Field residualsOfGroups() {
    return slopes.errors() == ErrorProcess.SHOCK ? errors : residuals();
  }

  /** The field in the outcome's own units, without the roots of any case weights. */
  private Field plain(Field field) {
    double scale = rows.response().scale();

    double unit = sample.equation().rootScale();
    return field.times(rows.design().constant().map(root -> root == 0 ? 0 : unit / scale / root));
  }

  /**
   * The sum of each row's absorbed effects, in the outcome's units. Shards must have kept the
   * variables.
   */
  Field effects() {
    List<Equation.Variable> regressors =
        Lists.filter(sample.equation().variables(), each -> slopes.of(each.name()) != 0);
    Field explained =
        Field.combination(
            Lists.map(regressors, Equation.Variable::values),
            Vectors.of(
                regressors,
                each -> slopes.of(each.name()) / each.scale() * rows.response().scale()));
    return plain(
        rows.response().y().plus(-slopes.lag(), lagged).plus(-1, explained).plus(-1, errors));
  }

  /** The predicted shock of each row's group, in the outcome's units. */
  Field shocks() {
    return plain(shared);
  }

  /**
   * One on the rows that have an effect of their own for want of neighbours, and otherwise zero.
   */
  Field ownEffects() {
    boolean any = sample.summary().absorbed().map(AbsorbedEffects::islands).orElse(0) > 0;
    return any ? rows.design().hasNeighbours().map(has -> 1 - has) : Field.zeros();
  }

  /** The columns that a user gets, by name and in the outcome's units. */
  Map<String, Field> columns() {
    Map<String, Field> columns = new LinkedHashMap<>();
    Field residuals = plain(residuals());
    columns.put(RESIDUAL, residuals);
    if (sample.summary().weights().links() > 0) {
      columns.put("residual_lag", sample.equation().lagged(List.of(residuals), false).get(0));
    }
    columns.put("fitted", plain(rows.response().y()).plus(-1, residuals));
    if (rows.facts().hasFixedEffects()) {
      columns.put(EFFECTS, effects());
    }
    if (slopes.errors() == ErrorProcess.SHOCK || slopes.errors() == ErrorProcess.AUTOREGRESSIVE) {
      columns.put(slopes.errors() == ErrorProcess.SHOCK ? "shock" : "shared_error", plain(shared));
    }
    return columns;
  }
}
