package dev.spscore.statistic.traces;

import dev.spscore.absorb.ProjectedWeights;
import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.CrossedSets;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.Projection;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lazy;
import dev.spscore.support.Lists;
import java.util.List;
import java.util.Optional;

/**
 * The tests' constants, from sums over blocks, for a design with one W. The constructor asks for
 * all the sums.
 */
public final class BlockTraces implements DesignTraces {
  private final BlockDesign design;
  private final Later<Forms> forms;
  private final Later<Sums> sums;
  private final Lazy<Later<RobustScoring>> scoring = new Lazy<>(this::askScoring);
  private final Lazy<Later<OneSided>> oneSided = new Lazy<>(this::askOneSided);

  private record Traces(int freedom, double mean, double operatorTrace, double projectedTrace)
      implements FormTraces {}

  /** The traces under M and under M_D, and the diagonal of MWM. */
  private record Forms(
      Traces whole, Traces effects, Field diagonal, ProjectedWeights.ProbeError error) {}

  private record Sums(
      double diagonalSquares, double keptSquares, double keptFourths, double weights) {}

  public BlockTraces(BlockDesign design) {
    this.design = design;
    Optional<CrossedSets> crossed = design.maker().crossed();
    // The passes for the crossed sets' diagonal cannot be part of a chain of questions, so they run
    // first.
    crossed.ifPresent(CrossedSets::diagonal);
    Later<BlockForm.Norms> norms =
        new BlockForm(design.blocks(), design.maker(), Field.zeros()).over(design.blocks(), null);
    CrossedTraces change =
        crossed
            .map(sets -> CrossedTraces.of(design, sets, norms.get()))
            .orElseGet(CrossedTraces::none);
    forms =
        norms.map(
            form ->
                new Forms(
                    under(form, change, design.maker(), design.facts().freedom()),
                    under(form, change, design.effects(), design.facts().rowsLeft()),
                    crossed.isEmpty()
                        ? form.rowDiagonal().times(0.5)
                        : change.diagonal().plus(0.5, form.rowDiagonal()),
                    change.error()));
    sums = forms.then(found -> askSums(design, found));
    if (!design.facts().hasFixedEffects()) {
      oneSided.get();
    }
  }

  private static Traces under(
      BlockForm.Norms form, CrossedTraces change, Projection projection, int freedom) {
    int columns = projection.q().size();
    return new Traces(
        freedom,
        (form.trace(columns) / 2 + change.trace()) / freedom,
        form.squaredNorm(0) / 2 + 2 * change.squares(),
        form.squaredNorm(columns) / 2 + 2 * change.squares());
  }

  private static Later<Sums> askSums(BlockDesign design, Forms forms) {
    Field centred = forms.diagonal.plus(-forms.whole.mean, design.maker().diagonal());
    Field kept = design.effects().diagonal();
    Field rowSums = design.blocks().rowSums(1);
    return design
        .blocks()
        .ask(
            Sums.class,
            block -> {
              Averaging averaging = Averaging.of(kept.on(block), block.own());
              return new Sums(
                  block.squares(centred),
                  averaging.squares(),
                  averaging.fourths(),
                  block.sum(rowSums));
            });
  }

  /** Asks for the sums of D = M(W − E·I), for a design without effects. */
  private Later<OneSided> askOneSided() {
    Blocks blocks = design.blocks();
    List<Field> q = design.maker().q();
    List<Field> forward = blocks.lagged(q, 1);
    // Only listed links can differ from their transpose: the W of groups is symmetric.
    List<Field> backward = blocks.haveGhosts() ? Lists.map(q, BlockTraces::transposedLag) : forward;
    Later<Field> diagonal = forms.map(found -> oneSidedDiagonal(q, backward, found.whole.mean));
    return design
        .maker()
        .residuals(blocks, forward)
        .then(
            across ->
                diagonal.then(
                    d -> blocks.ask(OneSided.class, block -> oneSided(block, across, d))));
  }

  private static Field transposedLag(Field x) {
    return new Field(block -> block.neighbours().weights().transposeTimes(x.on(block)));
  }

  /** The diagonal of M(W − E·I), from Q and W'Q. */
  private static Field oneSidedDiagonal(List<Field> q, List<Field> backward, double mean) {
    List<Field> terms =
        Lists.of(q.size(), j -> q.get(j).times(backward.get(j).plus(-mean, q.get(j))));
    return Field.combination(terms, Vectors.filled(q.size(), -1)).plus(-mean);
  }

  private static OneSided oneSided(Block block, List<Field> across, Field d) {
    return new OneSided(
        Vectors.sum(Vectors.of(across, block::squares)),
        block.squares(d),
        Vectors.dots(block.values(across), d.on(block), block.own()));
  }

  /** What a reader should know about how the traces were found. */
  public List<String> notes() {
    return forms.get().error.notes();
  }

  /** What the het- tests need to have prepared for this design. */
  public Later<RobustScoring> robustScoring() {
    return scoring.get();
  }

  private Later<RobustScoring> askScoring() {
    return design
        .weightsSize()
        .then(
            size ->
                forms.then(found -> RobustScoring.of(design, found.diagonal, found.whole, size)));
  }

  @Override
  public DesignFacts facts() {
    return design.facts();
  }

  @Override
  public FormTraces errorForm() {
    return forms.get().whole;
  }

  @Override
  public Later<FormTraces> whenErrorFormIsKnown() {
    return forms.map(Forms::whole);
  }

  @Override
  public FormTraces lagForm() {
    return errorForm();
  }

  @Override
  public double errorTrace() {
    return forms.get().effects.centredTrace();
  }

  @Override
  public double lagTrace() {
    return errorTrace();
  }

  @Override
  public double crossTrace() {
    return errorTrace();
  }

  @Override
  public double effectsTrace() {
    return forms.get().effects.mean * forms.get().effects.freedom;
  }

  @Override
  public double meanRowSum() {
    return sums.get().weights / facts().rows();
  }

  @Override
  public double diagonalSquares(boolean lag) {
    return Math.max(0, sums.get().diagonalSquares - forms.get().error.diagonalSquares());
  }

  @Override
  public OneSided oneSided() {
    return oneSided.get().get();
  }

  @Override
  public Averaging averaging() {
    return new Averaging(sums.get().keptSquares, sums.get().keptFourths);
  }
}
