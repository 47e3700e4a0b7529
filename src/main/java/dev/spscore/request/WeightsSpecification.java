package dev.spscore.request;

import static java.util.Objects.requireNonNullElse;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.weights.LinkColumns;
import dev.spscore.io.weights.Links;
import dev.spscore.io.weights.WeightsFormat;
import dev.spscore.io.weights.WeightsTables;
import dev.spscore.option.Match;
import dev.spscore.option.Scale;
import dev.spscore.option.WeightValues;
import dev.spscore.sample.LinkOptions;
import dev.spscore.sample.ListedWeights;
import dev.spscore.sample.SampleInputs;
import dev.spscore.sample.WeightsSource;
import dev.spscore.shard.EdgeTable;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Weights and their options. A null leaves the choice to the command or the file's format. */
public record WeightsSpecification(
    WeightsOrigin origin,
    @Nullable Scale scale,
    @Nullable WeightValues values,
    @Nullable Match match,
    boolean symmetrize,
    @Nullable Double decay,
    @Nullable Double snap,
    @Nullable WeightsFormat format,
    @Nullable LinkColumns linkColumns,
    ReadOptions reading)
    implements Serializable {
  public WeightsSpecification {
    if (decay != null && !(decay >= 0 && decay <= 20)) {
      throw new InputException("--decay must be from 0 to 20, but is " + Text.exact(decay) + ".");
    }
    if (snap != null && !(snap >= 0 && snap < 1e100)) {
      throw new InputException(
          "--snap must be a distance of zero or more, but is " + Text.exact(snap) + ".");
    }
  }

  /** Refuses an option that this kind of weights has no use for. */
  void check() {
    WeightsOrigin from = origin instanceof WeightsOrigin.Unused unused ? unused.given() : origin;
    boolean file = from instanceof WeightsOrigin.File;
    boolean table = file || from instanceof WeightsOrigin.Edges;
    boolean listed = table || from instanceof WeightsOrigin.Matrix;
    boolean points = from instanceof WeightsOrigin.Points;
    boolean shapesApart = from instanceof WeightsOrigin.Polygons shapes && shapes.table() != null;
    refuseUnused("weight-values", values != null, listed);
    refuseUnused("match", match != null, listed || shapesApart);
    refuseUnused("symmetrize", symmetrize, listed || points);
    refuseUnused("decay", decay != null, points);
    refuseUnused("snap", snap != null, from instanceof WeightsOrigin.Polygons);
    refuseUnused("weights-format", format != null, file);
    refuseUnused("link-columns", linkColumns != null, table);
    refuseUnused("weights-sheet", reading.sheet() != null, file);
    refuseUnused("encoding", reading.encoding() != null, file);
    refuseUnused("decimal", reading.decimalMark() != null, file);
  }

  private void refuseUnused(String flag, boolean given, boolean applies) {
    if (given && !applies) {
      throw new InputException(
          "--" + flag + " does not apply to weights from " + origin.kind() + ".");
    }
  }

  /** Weights from groups by the given columns, without any option. */
  public static WeightsSpecification ofGroups(List<String> columns) {
    return new WeightsSpecification(
        new WeightsOrigin.Groups(columns),
        null,
        null,
        null,
        false,
        null,
        null,
        null,
        null,
        ReadOptions.DETECT);
  }

  public WeightsSpecification scaled(Scale chosen) {
    return new WeightsSpecification(
        origin, chosen, values, match, symmetrize, decay, snap, format, linkColumns, reading);
  }

  public SampleInputs.Scaled open(Inputs inputs, Scale usual) {
    return new SampleInputs.Scaled(origin.open(this, inputs), requireNonNullElse(scale, usual));
  }

  WeightsSpecification unused() {
    return new WeightsSpecification(
        new WeightsOrigin.Unused(origin),
        Scale.NONE,
        values,
        match,
        symmetrize,
        decay,
        snap,
        format,
        linkColumns,
        reading);
  }

  /** The table that the links are in, if they are in one. */
  Optional<DataRequest> table() {
    return origin instanceof WeightsOrigin.Edges edges
        ? Optional.of(edges.table())
        : origin instanceof WeightsOrigin.File file
                && (format == null || format == WeightsFormat.EDGES)
            ? Optional.of(new DataRequest(new DataRequest.File(file.path()), reading))
            : Optional.empty();
  }

  /** The links as a table that the executors read; empty if they cannot read it. */
  Optional<EdgeTable> edges(Inputs inputs) {
    try {
      return table()
          .flatMap(table -> table.large(inputs, "the edge list", WeightsTables.wanted(linkColumns)))
          .flatMap(table -> EdgeTable.of(table, linkColumns, linkOptions()));
    } catch (InputException notATable) {
      // The driver knows more formats, and reports any fault.
      return Optional.empty();
    }
  }

  WeightsSource listed(Inputs inputs, String description, Function<Notes, Links> reader) {
    ListedWeights listed = new ListedWeights(description, reader, linkOptions());
    return inputs.allowsOwnThreads() ? listed : listed.withoutPrefetch();
  }

  private LinkOptions linkOptions() {
    return new LinkOptions(values, match, symmetrize);
  }
}
