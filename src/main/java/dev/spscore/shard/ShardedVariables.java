package dev.spscore.shard;

import dev.spscore.engine.Block;
import dev.spscore.engine.Field;
import dev.spscore.formula.Expansion;
import dev.spscore.model.BlockFit;
import dev.spscore.model.CodedSet;
import dev.spscore.model.Equation;
import dev.spscore.model.Roles;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A regression's variables as fields of the words that shards hold, each near one in size. */
record ShardedVariables(ScannedTable scanned) {
  /** The regression's variables, with the outcome whose number is given. */
  BlockFit.Variables on(Shards shards, ShardPlan plan, int outcome) {
    Expansion expansion = scanned.expansion;
    List<Equation.Variable> offered =
        new ArrayList<>(Lists.map(expansion.pieces(), this::variable));
    List<Equation.Variable> lagged =
        Lists.filter(offered, each -> expansion.roles().lagged().contains(each.name()));
    offered.removeIf(each -> expansion.roles().onlyLagged().contains(each.name()));
    if (!lagged.isEmpty()) {
      List<Field> lags =
          shards.lagged(shards.shared(Lists.map(lagged, Equation.Variable::values)), 1);
      for (int j = 0; j < lags.size(); j++) {
        offered.add(
            new Equation.Variable(
                Roles.lagOf(lagged.get(j).name()), lags.get(j), lagged.get(j).scale()));
      }
    }
    expansion.instruments().forEach(piece -> offered.add(variable(piece)));

    Optional<Equation.Variable> roots = roots(shards);
    // Case weights multiply a regressor's lag; the lag is not taken of the weighted regressor.
    UnaryOperator<Equation.Variable> weigh = plain -> roots.map(plain::times).orElse(plain);
    return new BlockFit.Variables(
        scanned.formulas.get(outcome),
        sets(plan.dummies()),
        sets(plan.crossed()),
        Lists.map(offered, weigh),
        expansion.roles(),
        scanned.dummies,
        weigh.apply(outcome(outcome)),
        roots.map(Equation.Variable::values).orElse(null),
        roots.map(Equation.Variable::scale).orElse(1.0),
        new ShardedClusters(scanned.clusters, scanned.clusterKeys(), shards));
  }

  private Equation.Variable outcome(int place) {
    int word = scanned.layout.response() + place;
    return new Equation.Variable("", column(word).times(scanned.scale(word)), scanned.scale(word));
  }

  /** The outcome whose number is given, times the roots of any case weights. */
  Equation.Variable weightedOutcome(int place, Shards shards) {
    return roots(shards).map(outcome(place)::times).orElseGet(() -> outcome(place));
  }

  private Optional<Equation.Variable> roots(Shards shards) {
    int word = scanned.layout.root();
    if (word < 0) {
      return Optional.empty();
    }
    double scale = scanned.scale(word);
    return Optional.of(new Equation.Variable("", shards.shared(column(word).times(scale)), scale));
  }

  private static List<CodedSet> sets(Map<Integer, Map<Long, Integer>> numbered) {
    return Lists.map(
        numbered.entrySet(), set -> new CodedSet(column(set.getKey()), set.getValue().size()));
  }

  private static Field column(int word) {
    return Field.stored(ShardBuilder.name(word));
  }

  private Equation.Variable variable(Expansion.Piece piece) {
    RowLayout layout = scanned.layout;
    int exponent = 0;
    for (Expansion.Part part : piece.parts()) {
      exponent += layout.isLevel(part) ? 0 : Math.getExponent(scanned.scale(layout.word(part)));
    }
    double scale = Math.scalb(1.0, Math.max(-1000, Math.min(1000, exponent)));
    Field values =
        new Field(block -> piece.values(part -> values(part, layout, block), block.rows()));
    return new Equation.Variable(piece.name(), values.times(scale), scale);
  }

  private static double[] values(Expansion.Part part, RowLayout layout, Block block) {
    double[] stored = column(layout.word(part)).on(block);
    int level = part.index();
    return layout.isLevel(part) ? Vectors.each(stored, code -> code == level ? 1 : 0) : stored;
  }
}
