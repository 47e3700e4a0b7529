package dev.spscore.shard;

import dev.spscore.io.Decimals;
import dev.spscore.io.Labels;
import dev.spscore.io.Spelling;
import dev.spscore.io.table.Column;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Ids and levels as keys, which are 64-bit words that are not negative: a plain integer as itself,
 * and any other text as a hash of 62 bits. A bootstrap's signs follow the keys, so they must not
 * change between releases.
 */
final class Keys {
  static final long NONE = -1;
  private static final long HASHED = 1L << 62;
  private static final int EXAMPLES = 5;

  private Keys() {}

  /** Which texts share a key, and from which of those texts the key is made. */
  enum Form {
    /** Texts with the same standard spelling share a key. */
    LABELS,
    /**
     * As {@link #LABELS}, for ids that the data write as 1001.0. Released draws follow the hash of
     * the text with its point.
     */
    POINTED,
    /** Texts that are equal as numbers share a key, such as 01001, 1001 and 1001.0. */
    NUMBERS;

    /** The form for a table's ids, judged from the first rows of their column. */
    static Form of(Column head) {
      return IntStream.range(0, head.size())
              .filter(row -> !head.isMissing(row))
              .limit(1)
              .anyMatch(row -> !head.category(row).equals(head.text(row)))
          ? POINTED
          : LABELS;
    }
  }

  /** The key of each label. */
  static long[] of(Labels labels, Form form) {
    return Indices.longs(
        labels.size(),
        label ->
            labels.integer(label) >= 0 && form != Form.POINTED
                ? labels.integer(label)
                : of(labels.standardText(label), form));
  }

  static long of(String label, Form form) {
    return of(label, form, 0);
  }

  /** The key of a label. Each seed gives an independent hash of the same text. */
  static long of(String label, Form form, long seed) {
    String text = Spelling.standard(label);
    if (form == Form.POINTED) {
      boolean whole = !Double.isNaN(Decimals.plain(text + ".0"));
      return hashed(RandomStream.key(seed, whole ? text + ".0" : text));
    }
    long integer = Labels.plainInteger(text);
    if (integer < 0 && form == Form.NUMBERS) {
      double value = Decimals.plain(text);
      if (value >= 0 && value <= 1e18) {
        integer =
            Labels.exactNumber(text)
                .filter(number -> number.scale() <= 0)
                .map(number -> Labels.plainInteger(number.toPlainString()))
                .orElse(-1L);
      }
    }
    return integer >= 0 ? integer : hashed(RandomStream.key(seed, text));
  }

  static long hashed(long word) {
    return HASHED | (word >>> 2);
  }

  static boolean isHashed(long key) {
    return key >= HASHED;
  }

  /** Each key's place in the collection. */
  static Map<Long, Integer> numbered(Collection<Long> keys) {
    Map<Long, Integer> numbers = new HashMap<>();
    keys.forEach(key -> numbers.put(key, numbers.size()));
    return numbers;
  }

  /** The key's address among the given number of addresses, spread evenly whatever the keys. */
  static int scatter(long key, int addresses) {
    long word = RandomStream.word(1, key);
    return Integer.bitCount(addresses) == 1
        ? (int) word & (addresses - 1)
        : Math.floorMod(word, addresses);
  }

  /**
   * The texts of the labels whose keys are hashes, joined by NUL, from which {@link #examples}
   * finds them again.
   */
  static String texts(Labels labels, Form form) {
    return IntStream.range(0, labels.size())
        .filter(label -> labels.integer(label) < 0 || form == Form.POINTED)
        .mapToObj(labels::text)
        .collect(Collectors.joining("\0"));
  }

  /** Splits joined {@link #texts} into runs of about {@code most} characters. */
  static Stream<String> pieces(String texts, int most) {
    Stream.Builder<String> pieces = Stream.builder();
    for (int from = 0; from < texts.length(); ) {
      int gap = most < texts.length() - from ? texts.indexOf('\0', from + most) : -1;
      int end = gap < 0 ? texts.length() : gap;
      pieces.add(texts.substring(from, end));
      from = end + 1;
    }
    return pieces.build();
  }

  /**
   * For a message, a few of the ids that were {@link #report reported} under the name, and how many
   * more there are. The pieces supply the texts of hashed ids.
   */
  static String examples(
      Totals totals, String name, Distributed<? extends Distributed.Piece> pieces, Form form) {
    List<String> keys = totals.examples(name);
    Set<Long> hashed =
        keys.stream().map(Long::valueOf).filter(Keys::isHashed).collect(Collectors.toSet());
    Totals texts =
        hashed.isEmpty()
            ? new Totals()
            : pieces.sum("naming ids", (piece, found) -> name(piece.names(), form, hashed, found));
    List<String> ids = Lists.map(keys, key -> texts.examples(key).stream().findFirst().orElse(key));
    return Text.examples(Lists.map(ids, Text::quote), totals.count(name));
  }

  /** Notes the text of each wanted key that is among the joined texts. */
  private static void name(String texts, Form form, Set<Long> wanted, Totals totals) {
    for (String text : texts.split("\0", -1)) {
      long key = of(text, form);
      if (wanted.contains(key)) {
        totals.example(Long.toString(key), text, text);
      }
    }
  }

  /** Counts some ids under the name, and offers the smallest as examples. */
  static void report(Totals totals, String name, LongStream ids) {
    long[] sorted = ids.sorted().toArray();
    totals.add(name, sorted.length);
    Arrays.stream(sorted)
        .distinct()
        .limit(EXAMPLES)
        .forEach(
            key ->
                totals.example(name, String.format(Locale.ROOT, "%019d", key), Long.toString(key)));
  }
}
