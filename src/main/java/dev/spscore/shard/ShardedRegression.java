package dev.spscore.shard;

import dev.spscore.engine.Field;
import dev.spscore.io.Notes;
import dev.spscore.model.BlockFit;
import dev.spscore.model.FittedSample;
import dev.spscore.model.FormulaText;
import dev.spscore.result.WeightsSummary;
import dev.spscore.sample.Arranged;
import dev.spscore.sample.OutcomeSamples;
import dev.spscore.sample.SampleInputs;
import dev.spscore.support.Lists;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** A regression whose rows have been arranged in shards. */
record ShardedRegression(
    SampleInputs request,
    ScannedTable scanned,
    Shards shards,
    ShardPlan plan,
    BlockFit.Shape shape,
    Notes notes) {
  OutcomeSamples<FittedSample> fitted() {
    ShardedVariables variables = new ShardedVariables(scanned);
    BlockFit.Result[] fitted = new BlockFit.Result[1];
    IntFunction<FittedSample> each =
        outcome -> {
          FormulaText formula = scanned.formulas.get(outcome);
          Notes told = new Notes();
          BlockFit.Result fit =
              fitted[0] == null
                  ? new BlockFit(shards, variables.on(shards, plan, outcome), shape).fit(told)
                  : fitted[0].withOutcome(
                      variables.weightedOutcome(outcome, shards), formula, scanned.dummies, told);
          fitted[0] = fit;
          return described(fit, formula, Lists.concat(notes.list(), told.list()));
        };
    return new OutcomeSamples<>(
        each,
        request.uses().traces().isEmpty()
            ? Optional.empty()
            : Optional.of(new ShardProvenance(scanned, request.keys())));
  }

  private FittedSample described(BlockFit.Result fit, FormulaText formula, List<String> told) {
    WeightsSummary weights = request.weights().summary(shape.neighbourCounts().get());
    return new FittedSample(
        fit.summary(formula, shape.rows(), weights, Optional.empty()),
        formula,
        scanned.dummies,
        fit.equation(),
        fit.robustRows(),
        formula.byPeriod(scanned.dummies, scanned.periodName),
        !plan.linked()
            && plan.level() >= 0
            && plan.wideLevels().isEmpty()
            && !plan.dummies().containsKey(plan.level())
            && plan.crossed().isEmpty(),
        request.weights().source().covariance().filter(vcov -> !vcov.startsWith("conley")),
        request.keys(),
        told);
  }

  Arranged unfitted() {
    BlockFit.Variables variables = new ShardedVariables(scanned).on(shards, plan, 0);
    List<Field> columns =
        Lists.map(
            Lists.concat(variables.offered(), List.of(variables.response())),
            each -> each.values().times(1 / each.scale()));
    return new Arranged(
        shards,
        Optional.empty(),
        columns,
        shape.rows(),
        request.weights().summary(shape.neighbourCounts().get()),
        new ShardProvenance(scanned, request.keys()),
        notes.list());
  }
}
