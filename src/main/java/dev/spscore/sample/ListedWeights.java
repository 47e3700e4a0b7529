package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.weights.Links;
import dev.spscore.support.Background;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import dev.spscore.weights.SparseWeights;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Weights whose links are listed in a file, a DataFrame or a matrix. */
public final class ListedWeights implements WeightsSource {
  private final String description;
  private final Function<Notes, Links> reader;
  private final LinkOptions options;
  private final Notes readerNotes = new Notes();
  private @Nullable CompletableFuture<Links> reading;
  private boolean prefetches = true;

  public ListedWeights(String description, Function<Notes, Links> reader, LinkOptions options) {
    this.description = description;
    this.reader = reader;
    this.options = options;
  }

  @Override
  public String describe() {
    return description;
  }

  /** Makes this source read its links on the caller's thread, after the data. */
  public ListedWeights withoutPrefetch() {
    prefetches = false;
    return this;
  }

  @Override
  public void prefetch() {
    reading =
        prefetches ? Background.start("spscore-weights", () -> reader.apply(readerNotes)) : null;
  }

  private Links take(Notes notes) {
    Links links = reading == null ? reader.apply(readerNotes) : Background.join(reading);
    reading = null;
    notes.addAll(readerNotes.list());
    return links;
  }

  @Override
  public Cut build(Units units, int[] kept, Notes notes) {
    Links links = take(notes);
    int[] unitOfLabel = new Join(links, units, notes).pair(options.match(), kept);
    int[] place = Indices.lookUp(Indices.inverse(kept, units.count()), unitOfLabel);
    return cut(links, options, place, kept.length, notes);
  }

  /** The weights among the labels that are kept, which are those whose {@code place} is not −1. */
  static Cut cut(Links links, LinkOptions options, int[] place, int size, Notes notes) {
    SparseWeights weights =
        new SparseWeights(new LinkMatrix(links, notes).build(options, place, size));
    BitSet stranded = new BitSet();
    if (Arrays.stream(place).anyMatch(at -> at < 0)) {
      for (int link = 0; link < links.count(); link++) {
        int unit = place[links.from()[link]];
        if (unit >= 0 && place[links.to()[link]] < 0 && weights.neighbourCount(unit) == 0) {
          stranded.set(unit);
        }
      }
    }
    return new Cut(
        weights,
        stranded.cardinality(),
        links.shapes().map(shapes -> shapes.pick(Indices.inverse(place, size))));
  }

  @Override
  public NamedWeights alone(Notes notes) {
    Links links = take(notes);
    Labels labels = links.labels();
    int unnamed = Math.max(0, links.declaredUnits() - labels.size());
    if (unnamed > 1_000_000 + 10L * links.count()) {
      throw new InputException(
          "%s declares %s, but its links name only %s. The header is probably wrong."
              .formatted(
                  links.source(),
                  Text.count(links.declaredUnits(), "unit"),
                  Text.whole(labels.size())));
    }
    if (unnamed > 0) {
      nameIslands(links, notes);
    }
    if (labels.size() == 0) {
      throw new InputException(links.source() + " has no units.");
    }
    int[] order = labels.order();
    Cut cut = cut(links, options, Indices.inverse(order, order.length), order.length, notes);
    return new NamedWeights(cut.weights(), Lists.of(order, labels::text));
  }

  // Ids that are row numbers show which units the links omit. Otherwise only the data could say.
  private static void nameIslands(Links links, Notes notes) {
    Labels labels = links.labels();
    int units = links.declaredUnits();
    int first = labels.countsWithin(1, units) ? 1 : labels.countsWithin(0, units) ? 0 : -1;
    if (first < 0) {
      notes.add(
          "%s does not name %s, here called island-1 and so on. Give --data and --id to use their ids."
              .formatted(links.source(), Text.count(units - labels.size(), "island")));
      for (int island = 1; labels.size() < units; island++) {
        labels.add("island-" + island);
      }
      return;
    }
    BitSet named = new BitSet();
    IntStream.range(0, labels.size()).forEach(label -> named.set((int) labels.number(label)));
    IntStream.range(first, first + units).filter(number -> !named.get(number)).forEach(labels::add);
  }
}
