package dev.spscore.io;

import dev.spscore.support.Text;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Distinct ids, numbered in the order in which they first appear. Ids are text, but those that are
 * plain integers, as most are, never become strings. Two spellings with one {@link
 * Spelling#standard} are one label.
 */
public final class Labels implements Serializable {
  private final Map<String, Integer> byText = new HashMap<>();
  private final List<String> texts = new ArrayList<>();
  // For each label its integer, or −1 minus its place among the texts.
  private long[] codes = new long[16];
  private final IntegerLabels byInteger = new IntegerLabels();
  // The labels that have only ever been spelled in one way, which is not the standard one.
  private final Map<Integer, String> unusual = new HashMap<>();
  private int size;

  /**
   * Labels for the given integers, or empty if some are negative or repeated. The array is kept,
   * not copied.
   */
  public static Optional<Labels> ofDistinct(long[] integers) {
    Labels labels = new Labels();
    labels.codes = integers;
    labels.size = integers.length;
    return integers.length > 0 && labels.byInteger.putAll(integers)
        ? Optional.of(labels)
        : Optional.empty();
  }

  /** The labels {@code first}, {@code first + 1}, and so on. */
  public static Labels counting(int first, int count) {
    return ofDistinct(LongStream.range(first, (long) first + count).toArray())
        .orElseGet(Labels::new);
  }

  /** Codes for non-negative integer keys, numbered from zero in order of first appearance. */
  public static int[] codes(long[] keys) {
    Labels labels = new Labels();
    labels.byInteger.expect(keys);
    int[] codes = new int[keys.length];
    for (int at = 0; at < keys.length; at++) {
      codes[at] = at > 0 && keys[at] == keys[at - 1] ? codes[at - 1] : labels.add(keys[at]);
    }
    return codes;
  }

  public int size() {
    return size;
  }

  /** Whether all the labels are plain integers. */
  public boolean areIntegers() {
    return texts.isEmpty();
  }

  public int add(String text) {
    long integer = plainInteger(text);
    return integer >= 0 ? add(integer) : addText(text);
  }

  public int add(char[] text, int from, int to) {
    long integer = plainInteger(text, from, to);
    return integer >= 0 ? add(integer) : addText(new String(text, from, to - from));
  }

  /** Adds a non-negative integer. */
  public int add(long integer) {
    int label = addInteger(integer);
    if (!unusual.isEmpty()) {
      unusual.remove(label);
    }
    return label;
  }

  private int addInteger(long integer) {
    int label = byInteger.get(integer);
    if (label < 0) {
      label = append(integer);
      byInteger.put(integer, label);
    }
    return label;
  }

  private int addText(String text) {
    Integer seen = unusual.isEmpty() ? byText.get(text) : null;
    if (seen != null) {
      return seen;
    }
    String standard = Spelling.standard(text);
    long integer = plainInteger(standard);
    int known = size;
    int label =
        integer >= 0 ? addInteger(integer) : byText.computeIfAbsent(standard, this::appendText);
    if (label == known && !standard.equals(text)) {
      unusual.put(label, text);
    } else if (!text.equals(unusual.get(label))) {
      unusual.remove(label);
    }
    return label;
  }

  private int appendText(String text) {
    texts.add(text);
    return append(-texts.size());
  }

  private int append(long code) {
    if (size == codes.length) {
      codes = Arrays.copyOf(codes, 2 * size);
    }
    codes[size] = code;
    return size++;
  }

  /** The text's value if it is a plain integer; otherwise negative. */
  public static long plainInteger(String text) {
    return plainInteger(text.toCharArray(), 0, text.length());
  }

  private static long plainInteger(char[] text, int from, int to) {
    if (to == from || to - from > 18 || (text[from] == '0' && to - from > 1)) {
      return -1;
    }
    long value = 0;
    for (int i = from; i < to; i++) {
      int digit = text[i] - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value;
  }

  /**
   * A label's text as the source spells it, or in the standard way if the source has several
   * spellings.
   */
  public String text(int label) {
    String own = unusual.isEmpty() ? null : unusual.get(label);
    return own != null ? own : standardText(label);
  }

  public String standardText(int label) {
    return codes[label] >= 0 ? Long.toString(codes[label]) : texts.get((int) (-1 - codes[label]));
  }

  /** The label's value if it reads as a number, and otherwise NaN. */
  public double number(int label) {
    return codes[label] >= 0 ? (double) codes[label] : Decimals.plain(text(label));
  }

  /** The label in this set that has the same text as the given label of {@code other}, or −1. */
  public int find(Labels other, int label) {
    long code = other.codes[label];
    if (code < 0) {
      return byText.getOrDefault(other.standardText(label), -1);
    }
    return byInteger.get(code);
  }

  /** The label of a non-negative integer, or −1. */
  public int find(long integer) {
    return byInteger.get(integer);
  }

  /** The label's value if it is a plain integer; otherwise negative. */
  public long integer(int label) {
    return codes[label];
  }

  /** The label's exact value if it reads as a number, so that 01001, 1001 and 1001.0 agree. */
  public Optional<BigDecimal> exactNumber(int label) {
    return exactNumber(text(label));
  }

  public static Optional<BigDecimal> exactNumber(String label) {
    String text = label.contains(",") ? label.replaceFirst(",(0{1,2}|0{4,})$", "") : label;
    double value = Decimals.plain(text);
    if (!Double.isFinite(value) || (value == 0 && Text.lower(text).contains("e"))) {
      return Optional.empty();
    }
    return Optional.of(new BigDecimal(text).stripTrailingZeros());
  }

  /**
   * The labels in unit order: numerically when all read as numbers, and otherwise by code point.
   */
  public int[] order() {
    if (texts.isEmpty()) {
      return byInteger.inOrder(size);
    }
    String[] names =
        IntStream.range(0, size)
            .mapToObj(
                label -> Spelling.isDate(standardText(label)) ? standardText(label) : text(label))
            .toArray(String[]::new);
    Comparator<Integer> order = (a, b) -> compareCodePoints(names[a], names[b]);
    if (IntStream.range(0, size).allMatch(label -> exactNumber(label).isPresent())) {
      BigDecimal[] numbers =
          IntStream.range(0, size)
              .mapToObj(label -> exactNumber(label).orElseThrow())
              .toArray(BigDecimal[]::new);
      order =
          Comparator.<Integer, BigDecimal>comparing(label -> numbers[label]).thenComparing(order);
    }
    return IntStream.range(0, size).boxed().sorted(order).mapToInt(label -> label).toArray();
  }

  private static int compareCodePoints(String a, String b) {
    for (int i = 0; i < a.length() && i < b.length(); i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return a.length() - b.length();
  }

  /**
   * Whether every label is a different whole number from {@code first} to before {@code first +
   * count}.
   */
  public boolean countsWithin(int first, int count) {
    BitSet seen = new BitSet();
    for (int label = 0; label < size; label++) {
      double place = number(label) - first;
      if (!(place >= 0 && place < count && place == Math.rint(place)) || seen.get((int) place)) {
        return false;
      }
      seen.set((int) place);
    }
    return true;
  }

  /** The first few labels that satisfy the condition, and how many more do. */
  public String examples(IntPredicate condition) {
    return Text.examples(
        Arrays.stream(order())
            .filter(condition)
            .limit(5)
            .mapToObj(label -> Text.quote(text(label)))
            .toList(),
        IntStream.range(0, size).filter(condition).count());
  }
}
