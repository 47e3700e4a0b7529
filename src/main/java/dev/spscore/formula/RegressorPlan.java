package dev.spscore.formula;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Categories;
import dev.spscore.io.table.Table;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;

/**
 * How a fit's regressors were made, so that other data give the same ones whichever levels they
 * hold.
 */
public record RegressorPlan(
    List<Variable> variables, List<Expansion.Piece> pieces, List<String> offsets)
    implements Serializable {
  /**
   * One of the formula's variables.
   *
   * @param levels a factor's levels; empty for any other variable
   * @param width how many columns of numbers the variable has, if it is not a factor
   */
  public record Variable(String written, List<String> levels, int width) implements Serializable {}

  /** Makes a plan, leaving out the variables that only instruments are made of. */
  static RegressorPlan of(List<Variable> all, List<Expansion.Piece> pieces, List<String> offsets) {
    List<Integer> used =
        pieces.stream()
            .flatMap(piece -> piece.parts().stream())
            .map(Expansion.Part::variable)
            .distinct()
            .toList();
    return new RegressorPlan(
        Lists.map(used, all::get),
        Lists.map(
            pieces,
            piece ->
                new Expansion.Piece(
                    piece.name(),
                    Lists.map(
                        piece.parts(),
                        part -> new Expansion.Part(used.indexOf(part.variable()), part.index())))),
        offsets);
  }

  public List<String> columns() {
    return LevelKeys.columns(Lists.concat(Lists.map(variables, Variable::written), offsets));
  }

  /** The sum of the offsets on the given rows. */
  public double[] offset(Table table, int[] rows) {
    return new Variables(table, table::numbers, new Notes())
        .sum(Lists.map(offsets, FormulaParser::variable), rows);
  }

  /** Xβ on the given rows, for each given vector β of coefficients. */
  public double[][] combine(Table table, int[] rows, double[]... coefficients) {
    Variables reader = new Variables(table, table::numbers, new Notes());
    List<IntFunction<double[]>> columns =
        Lists.map(variables, variable -> columnsOf(variable, reader, rows));
    double[][] sums = new double[coefficients.length][rows.length];
    for (int j = 0; j < pieces.size(); j++) {
      double[] values =
          pieces
              .get(j)
              .values(part -> columns.get(part.variable()).apply(part.index()), rows.length);
      for (int set = 0; set < sums.length; set++) {
        Vectors.addScaled(sums[set], coefficients[set][j], values);
      }
    }
    return sums;
  }

  private static IntFunction<double[]> columnsOf(Variable variable, Variables reader, int[] rows) {
    Expression expression = FormulaParser.variable(variable.written);
    if (variable.levels.isEmpty()) {
      int width = reader.vectors(expression).map(entries -> entries.length).orElse(1);
      if (width != variable.width) {
        throw new InputException(
            "%s: %s has %s in each row, and in the fit it had %s."
                .formatted(
                    reader.table.source(),
                    variable.written,
                    Text.count(width, "number"),
                    variable.width));
      }
      return entry -> reader.entry(expression, entry, rows);
    }
    Labels known = new Labels();
    variable.levels.forEach(known::add);
    Categories found = reader.categories(Variables.withoutFactor(expression), rows);
    int[] codes =
        Indices.lookUp(
            Indices.of(found.labels().size(), label -> known.find(found.labels(), label)),
            found.codes());
    for (int row : Indices.where(codes.length, at -> codes[at] < 0)) {
      String level = found.labels().text(found.codes()[row]);
      throw new InputException(
          "%s: %s has the level %s, which the fit did not see and so has no coefficient for. %s"
              .formatted(
                  reader.table.locate(rows[row]),
                  variable.written,
                  Text.quote(level),
                  Names.hint(level, variable.levels)));
    }
    return new Variables.Factor(variable.levels, codes)::dummy;
  }
}
