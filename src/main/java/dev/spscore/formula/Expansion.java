package dev.spscore.formula;

import dev.spscore.InputException;
import dev.spscore.io.Spelling;
import dev.spscore.model.Regressors;
import dev.spscore.model.Roles;
import dev.spscore.model.Rounding;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the regressors are made of a formula's variables, whichever rows they are made for. */
public record Expansion(List<Piece> pieces, List<Piece> instruments, Roles roles)
    implements Serializable {
  /**
   * One column of a variable.
   *
   * @param variable the variable's index among the formula's variables
   * @param index a factor's level or a vector's entry; zero for a plain number
   */
  public record Part(int variable, int index) implements Serializable {}

  /** A regressor: the product of its parts. */
  public record Piece(String name, List<Part> parts) implements Serializable {
    public double[] values(Function<Part, double[]> columns, int rows) {
      double[] values =
          parts.stream()
              .map(columns)
              .reduce(Vectors::product)
              .orElseGet(() -> Vectors.filled(rows, 1));
      if (parts.size() > 1 && !Double.isFinite(Vectors.largestMagnitude(values))) {
        throw new InputException("The interaction " + name + " overflows. Rescale its columns.");
      }
      return values;
    }

    private static Piece of(String name, int variable, int index) {
      return new Piece(name, List.of(new Part(variable, index)));
    }

    private Piece times(Piece other) {
      return new Piece(name + ":" + other.name, Lists.concat(parts, other.parts));
    }
  }

  /** Is called for each term before the term's columns are listed, and may refuse them. */
  @FunctionalInterface
  interface Listener {
    void term(Set<Expression> term, boolean dummies, int first, double count);
  }

  /**
   * Expands the terms. The last pieces are any that the formula has only inside lag().
   *
   * @param levels gives a factor's levels, in order
   * @param roundedShares gives the share of a part that may be rounding error in its stored columns
   * @param toLag the terms whose lags will be regressors: null for none, and empty for all
   */
  static Expansion of(
      Terms terms,
      Variables variables,
      Function<Expression, List<String>> levels,
      ToDoubleFunction<Part> roundedShares,
      @Nullable List<String> toLag,
      Listener listener) {
    List<Piece> instruments = new ArrayList<>();
    Set<String> endogenous = new HashSet<>();
    Set<String> lagged = new HashSet<>();
    Set<String> onlyLagged = new LinkedHashSet<>();
    List<Expression> all = terms.variables();
    List<Piece> pieces = new ArrayList<>();
    // The terms whose span is already in the model; the empty one is the constant.
    Set<Set<Expression>> spanned = new HashSet<>();
    if (terms.hasConstant()) {
      pieces.add(new Piece(Regressors.INTERCEPT, List.of()));
      spanned.add(Set.of());
    }
    for (Set<Expression> term :
        Lists.concat(
            terms.list(), Lists.filter(terms.lagged(), term -> !terms.list().contains(term)))) {
      List<List<Piece>> parts =
          Lists.map(
              term,
              variable ->
                  columns(term, variable, all.indexOf(variable), variables, levels, spanned));
      spanned.add(term);
      Terms.Role role = terms.role(term);
      boolean isOwn = terms.list().contains(term);
      double count = parts.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
      listener.term(
          term,
          isOwn && term.stream().allMatch(variables::isFactor) && role == Terms.Role.EXOGENOUS,
          pieces.size(),
          count);
      List<Piece> own = parts.stream().reduce(Expansion::multiply).orElseThrow();
      List<String> names = Lists.map(own, Piece::name);
      (role == Terms.Role.INSTRUMENT ? instruments : pieces).addAll(own);
      endogenous.addAll(role == Terms.Role.ENDOGENOUS ? names : List.of());
      onlyLagged.addAll(isOwn ? List.of() : names);
      if (terms.lagged().contains(term) && role != Terms.Role.EXOGENOUS) {
        throw new InputException(
            "The formula has the lag of %s, which is endogenous or an instrument. lag() takes only exogenous regressors."
                .formatted(Expression.product(term)));
      }
      if (terms.lagged().contains(term)
          || (role == Terms.Role.EXOGENOUS
              && toLag != null
              && (toLag.isEmpty() || toLag.stream().anyMatch(name -> isCalled(term, name))))) {
        lagged.addAll(names);
      }
    }
    if (toLag != null || !lagged.isEmpty()) {
      checkLagged(terms, toLag == null ? List.of() : toLag, lagged, pieces);
    }
    Map<String, Rounding> rounded = new HashMap<>();
    Map<Part, Rounding> ofParts = new HashMap<>();
    for (Piece piece : Lists.concat(pieces, instruments)) {
      Rounding own = Rounding.NONE;
      for (Part part : piece.parts) {
        own = own.times(ofParts.computeIfAbsent(part, key -> rounding(all, key, roundedShares)));
      }
      rounded.put(piece.name, own);
      if (lagged.contains(piece.name)) {
        rounded.put(Roles.lagOf(piece.name), own);
      }
    }
    return new Expansion(
        List.copyOf(pieces),
        List.copyOf(instruments),
        new Roles(endogenous, lagged, onlyLagged, Lists.map(instruments, Piece::name), rounded));
  }

  /**
   * The columns of one variable of a term. As in R, a factor loses a level when the term without
   * that factor is already spanned.
   */
  private static List<Piece> columns(
      Set<Expression> term,
      Expression variable,
      int place,
      Variables variables,
      Function<Expression, List<String>> levels,
      Set<Set<Expression>> spanned) {
    if (!variables.isFactor(variable)) {
      return numeric(variable, place, variables);
    }
    Set<Expression> margin = new HashSet<>(term);
    margin.remove(variable);
    List<String> values = levels.apply(variable);
    List<String> names = variables.levelNames(variable, values);
    boolean contrasts = spanned.contains(margin) && names.size() > 1;
    int reference = 0;
    String prefix = variable.text();
    if (variable instanceof Expression.Contrast chosen) {
      reference = chosen.reference().isEmpty() ? 0 : reference(chosen, values, names);
      contrasts |= chosen.isIndicator() && !chosen.reference().isEmpty();
      prefix = chosen.isIndicator() ? chosen.argument().text() + "::" : prefix;
    }
    if (margin.isEmpty()) {
      spanned.add(margin);
    }
    List<Piece> pieces = new ArrayList<>();
    for (int level = 0; level < names.size(); level++) {
      if (!contrasts || level != reference) {
        pieces.add(Piece.of(prefix + names.get(level), place, level));
      }
    }
    return pieces;
  }

  /** The index of a factor's reference level, which may be named by its value or by its label. */
  private static int reference(
      Expression.Contrast factor, List<String> values, List<String> names) {
    String wanted = Spelling.standard(factor.reference());
    Predicate<String> isWanted =
        level ->
            Spelling.standard(level).equals(wanted)
                || (wanted.matches("(?i)true|false") && level.equalsIgnoreCase(wanted));
    return IntStream.range(0, values.size())
        .filter(level -> isWanted.test(values.get(level)) || isWanted.test(names.get(level)))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "The reference level %s is not among the values of %s in the complete rows. %s"
                        .formatted(
                            Text.quote(wanted),
                            factor.argument().text(),
                            Names.hint(wanted, names))));
  }

  private static Rounding rounding(List<Expression> all, Part part, ToDoubleFunction<Part> shares) {
    double share = shares.applyAsDouble(part);
    Stream<String> columns =
        all.get(part.variable)
            .names()
            .map(name -> Text.lower(name.name()) + "[" + part.index + "]");
    return share == 0 ? Rounding.NONE : new Rounding(share, columns.collect(Collectors.toSet()));
  }

  /** Whether the name means this term: it is the term's text, or the name of its only column. */
  private static boolean isCalled(Set<Expression> term, String name) {
    List<String> columns = Expression.columns(term.stream().flatMap(Expression::names));
    return Expression.product(term).replace(" ", "").equalsIgnoreCase(name.replace(" ", ""))
        || (columns.size() == 1 && columns.get(0).equalsIgnoreCase(name));
  }

  private static void checkLagged(
      Terms terms, List<String> asked, Set<String> lagged, List<Piece> pieces) {
    for (String name : asked) {
      if (terms.list(Terms.Role.EXOGENOUS).stream().noneMatch(term -> isCalled(term, name))) {
        throw new InputException(
            "--durbin names %s, which is not an exogenous term of the formula. %s"
                .formatted(
                    Text.quote(name), Names.hint(name, terms.written(Terms.Role.EXOGENOUS))));
      }
    }
    if (lagged.isEmpty()) {
      throw new InputException(
          "The formula has no exogenous regressor to lag. Use --model ols, lag or error.");
    }
    for (Piece piece : pieces) {
      if (lagged.stream().map(Roles::lagOf).anyMatch(piece.name::equals)) {
        throw new InputException(
            "The column "
                + Text.quote(piece.name)
                + " has the name that the model gives a lag. Rename it.");
      }
    }
  }

  private static List<Piece> numeric(Expression variable, int place, Variables variables) {
    Optional<double[][]> entries = variables.vectors(variable);
    if (entries.isEmpty()) {
      return List.of(Piece.of(variable.text(), place, 0));
    }
    return Lists.of(entries.get().length, j -> Piece.of(variable.text() + "[" + j + "]", place, j));
  }

  private static List<Piece> multiply(List<Piece> left, List<Piece> right) {
    return right.stream().flatMap(b -> left.stream().map(a -> a.times(b))).toList();
  }
}
