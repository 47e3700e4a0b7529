package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.weights.Links;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.WeightValues;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Checks a source's links, and turns them into a matrix. */
public record LinkMatrix(Links links, Notes notes) {
  /** Each link's weight, checked; zero for a self-link, and for a link whose value is zero. */
  public double[] weights(@Nullable WeightValues asked) {
    WeightValues use = valuesInUse(asked);
    double[] given = use == WeightValues.IGNORE ? null : links.values();
    double[] weights = new double[links.count()];
    for (int link = 0; link < weights.length; link++) {
      if (links.from()[link] != links.to()[link]) {
        weights[link] = given == null ? 1 : weight(link, given[link], use);
      }
    }
    return weights;
  }

  /**
   * The matrix of the links, with each label at its {@code place}. Labels whose place is −1 are
   * left out.
   */
  SparseRows build(LinkOptions options, int[] place, int size) {
    WeightValues use = valuesInUse(options.values());
    double[] given = links.values();
    double[] values =
        given == null || use == WeightValues.IGNORE ? null : Arrays.copyOf(given, links.count());
    int[] rows = new int[links.count()];
    int[] columns = new int[links.count()];
    int[] from = links.from();
    int[] to = links.to();
    int selfLinks = 0;
    for (int link = 0; link < rows.length; link++) {
      boolean present = from[link] != to[link];
      selfLinks += !present && (given == null || given[link] != 0) ? 1 : 0;
      if (present && values != null) {
        values[link] = weight(link, values[link], use);
        present = values[link] != 0;
      }
      rows[link] = present ? place[from[link]] : -1;
      columns[link] = place[to[link]];
    }
    noteSelfLinks(links.source(), selfLinks, notes);
    SparseRows matrix = SparseRows.of(size, rows, columns, values, rows.length);
    requireDistinct(matrix, place);
    if (options.symmetrize()) {
      return symmetrized(matrix);
    }
    if (links.isEdgeList() && matrix.entries() > 0 && matrix.overlap(matrix.transposed()) == 0) {
      noteDirected(links.source(), notes);
    }
    return matrix;
  }

  public static void noteSelfLinks(String source, long count, Notes notes) {
    if (count > 0) {
      notes.add("Dropped " + Text.count(count, "self-link") + " from " + source + ".");
    }
  }

  public static void noteDirected(String source, Notes notes) {
    notes.add(
        "No link in "
            + source
            + " has its reverse, so it was read as directed. If it lists each pair once, add --symmetrize.");
  }

  private WeightValues valuesInUse(@Nullable WeightValues asked) {
    double[] values = links.values();
    if (asked == WeightValues.INVERSE && values == null) {
      notes.add(
          "--weight-values inverse changes nothing: every link in "
              + links.source()
              + " has the value one.");
    }
    if (asked != null || !links.holdsDistances()) {
      return asked != null ? asked : WeightValues.WEIGHT;
    }
    if (values != null && !Vectors.isConstant(Arrays.copyOf(values, links.count()))) {
      notes.add(
          "The values in "
              + links.source()
              + " vary and may be distances, so they were ignored. To use them, give --weight-values weight or inverse.");
    }
    return WeightValues.IGNORE;
  }

  private double weight(int link, double value, WeightValues use) {
    if (!(value >= 0 && value < 1e100) || (value > 0 && value < 1e-300)) {
      String fault = value < 0 ? "negative" : "not a finite number of ordinary size";
      throw new InputException(
          "%s: %s has the value %s, which is %s."
              .formatted(links.source(), links.describeLink(link), Text.exact(value), fault));
    }
    if (use == WeightValues.INVERSE && value < 1e-100) {
      throw new InputException(
          "%s: %s has a distance of zero, which has no inverse. Merge or move duplicate points."
              .formatted(links.source(), links.describeLink(link)));
    }
    return use == WeightValues.INVERSE ? 1 / value : value;
  }

  private void requireDistinct(SparseRows matrix, int[] place) {
    for (int i = 0; i < matrix.size(); i++) {
      for (int p = matrix.start()[i] + 1; p < matrix.start()[i + 1]; p++) {
        if (matrix.columns()[p] == matrix.columns()[p - 1]) {
          int[] label = Indices.inverse(place, matrix.size());
          throw new InputException(
              "%s: the link from %s to %s is repeated. List each link once."
                  .formatted(
                      links.source(),
                      Text.quote(links.labels().text(label[i])),
                      Text.quote(links.labels().text(label[matrix.columns()[p]]))));
        }
      }
    }
  }

  /**
   * Adds the reverse of each link that lacks one. Links in both directions keep their own values.
   */
  private static SparseRows symmetrized(SparseRows matrix) {
    SparseRows reverse = matrix.transposed();
    SparseRows own = matrix.plus(reverse.withValues(new double[reverse.entries()]));
    double[] either = matrix.plus(reverse).values();
    Arrays.setAll(either, p -> own.values()[p] > 0 ? own.values()[p] : either[p]);
    return own.withValues(either);
  }
}
