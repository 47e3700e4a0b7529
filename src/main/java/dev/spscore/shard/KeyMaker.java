package dev.spscore.shard;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.io.table.Categories;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Indices;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Makes the {@link Keys} of one piece of the data. Beside each hashed key it keeps a second,
 * independent hash of what the key stands for, by which {@link Collisions} tells different labels
 * that share a key.
 */
final class KeyMaker {
  static final int WIDTH = 3;
  private final LongStream.Builder witnesses = LongStream.builder();

  /**
   * The number of the column whose keys are made next. Every piece makes its keys in the same
   * order, so the number tells the columns apart.
   */
  private int column;

  /** The key of each label. */
  long[] of(Labels labels, Keys.Form form) {
    long[] keys = Keys.of(labels, form);
    for (int label = 0; label < keys.length; label++) {
      if (Keys.isHashed(keys[label])) {
        witnesses.add(keys[label]).add(column).add(Keys.of(labels.standardText(label), form, 1));
      }
    }
    column++;
    return keys;
  }

  long[] ofRows(Categories categories) {
    long[] keys = of(categories.labels(), Keys.Form.LABELS);
    return Indices.lookUp(keys, categories.codes());
  }

  /** For each row, the key of its combination of levels in the parts. */
  long[] combined(List<Categories> parts) {
    long[] keys = ofRows(parts.get(0));
    for (Categories part : parts.subList(1, parts.size())) {
      long[] more = ofRows(part);
      Labels seen = new Labels();
      for (int row = 0; row < keys.length; row++) {
        long check = RandomStream.key(~more[row], keys[row]) >>> 1;
        keys[row] = Keys.hashed(RandomStream.key(keys[row], more[row]));
        if (seen.size() == seen.add(check)) {
          witnesses.add(keys[row]).add(column).add(check);
        }
      }
      column++;
    }
    return keys;
  }

  /** Each hashed key, its column, and its second hash. */
  Records witnesses() {
    return Records.ofRows(WIDTH, witnesses.build().toArray());
  }

  /** Finds keys that stand for more than one label. */
  record Collisions() implements Survey {
    private static final String FOUND = "collisions";

    @Override
    public List<ShuffleBlock> post(Chunk chunk) {
      return chunk.witnesses().postBy(0, HASHES, Survey.BUCKETS);
    }

    @Override
    public void count(Inbox bucket, Totals found) {
      Records all = bucket.records(HASHES, WIDTH).sortedBy(0);
      for (int first = 0, end; first < all.size(); first = end) {
        end = all.endOfRun(first, 2);
        if (all.get(first, 2) != all.get(end - 1, 2)) {
          found.add(FOUND, 1);
        }
      }
    }

    static void refuse(Totals found, String source) {
      if (found.count(FOUND) > 0) {
        throw new InputException(
            "In "
                + source
                + ", two different ids or levels happen to have the same hash, by which shards know them, and would be taken for one."
                + " Add any prefix to the ids and levels that are text, or give them as whole numbers.");
      }
    }
  }
}
