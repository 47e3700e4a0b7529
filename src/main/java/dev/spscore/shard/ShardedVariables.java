package dev.spscore.shard;

import dev.spscore.engine.Field;
import dev.spscore.formula.Expansion;
import dev.spscore.model.BlockFit;
import dev.spscore.model.Equation;
import dev.spscore.model.Roles;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.List;

/** A regression's variables as fields of the words that shards hold, each near one in size. */
record ShardedVariables(Register register) {
  BlockFit.Variables on(Shards shards, Arrangement arrangement) {
    Expansion expansion = register.expansion;
    List<Equation.Variable> offered =
        new ArrayList<>(Lists.map(expansion.pieces(), this::variable));
    List<Equation.Variable> lagged =
        Lists.filter(offered, each -> expansion.roles().lagged().contains(each.name()));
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
    double scale = register.scale(register.layout.response());
    return new BlockFit.Variables(
        register.formula,
        Lists.map(
            arrangement.dummies().entrySet(),
            set -> new BlockFit.SmallSet(column(set.getKey()), set.getValue().size())),
        offered,
        expansion.roles(),
        register.dummies,
        new Equation.Variable("", column(register.layout.response()).times(scale), scale),
        shards.clusters(column(register.layout.cluster())));
  }

  private static Field column(int word) {
    return Field.stored(ShardBuilder.name(word));
  }

  private Equation.Variable variable(Expansion.Piece piece) {
    RowLayout layout = register.layout;
    int exponent =
        piece.parts().stream()
            .filter(part -> layout.widths()[part.variable()] > 0)
            .mapToInt(
                part ->
                    Math.getExponent(
                        register.scale(layout.variables()[part.variable()] + part.index())))
            .sum();
    double scale = Math.scalb(1.0, Math.max(-1000, Math.min(1000, exponent)));
    Field values =
        new Field(
            block ->
                piece.values(
                    part -> {
                      int word = layout.variables()[part.variable()];
                      int index = part.index();
                      return layout.widths()[part.variable()] == 0
                          ? Vectors.each(column(word).on(block), code -> code == index ? 1 : 0)
                          : column(word + index).on(block);
                    },
                    block.rows()));
    return new Equation.Variable(piece.name(), values.times(scale), scale);
  }
}
