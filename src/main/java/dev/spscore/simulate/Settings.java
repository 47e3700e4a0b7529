package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.numeric.RandomStream;
import dev.spscore.option.Alternative;
import dev.spscore.option.Scheme;
import dev.spscore.request.Setting;
import dev.spscore.request.TestRequest;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** One cell's settings as the user wrote them, read by type. */
record Settings(Map<Setting, String> values) {
  boolean has(Setting key) {
    return values.containsKey(key);
  }

  String text(Setting key, String usual) {
    return Text.lower(values.getOrDefault(key, usual)).strip();
  }

  List<String> list(Setting key) {
    return Arrays.stream(text(key, "").split(","))
        .map(String::strip)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  double number(Setting key, double usual) {
    return has(key) ? number(text(key, ""), Names.of(key)) : usual;
  }

  int whole(Setting key, int usual, int least, int most) {
    return has(key) ? whole(text(key, ""), Names.of(key), least, most) : usual;
  }

  static double number(String text, String what) {
    double value = Decimals.plain(text.strip());
    if (!Double.isFinite(value)) {
      throw new InputException(what + " must be a number, but is " + Text.quote(text) + ".");
    }
    return value + 0.0;
  }

  static int whole(String text, String what, int least, int most) {
    double value = Decimals.plain(text.strip());
    if (!(value >= least && value <= most && value == Math.rint(value))) {
      throw new InputException(
          "%s must be a whole number from %s to %s, but is %s."
              .formatted(what, least, Text.whole(most), Text.quote(text)));
    }
    return (int) value;
  }

  long seed() {
    try {
      return has(Setting.SEED) ? Long.parseLong(text(Setting.SEED, "")) : RandomStream.DEFAULT_SEED;
    } catch (NumberFormatException e) {
      throw new InputException(
          "seed must be a whole number, but is " + Text.quote(text(Setting.SEED, "")) + ".", e);
    }
  }

  List<Scheme> schemes() {
    return list(Setting.SCHEME).stream()
        .map(name -> Names.parse(Scheme.class, "scheme", name))
        .distinct()
        .toList();
  }

  TestRequest testRequest() {
    int draws = whole(Setting.BOOTSTRAP, 0, 0, TestRequest.MOST_REPLICATIONS);
    // An axis such as bootstrap: [0, 199] shares the bootstrap's other keys between its cells.
    boolean off = draws == 0 && has(Setting.BOOTSTRAP);
    return new TestRequest(
        list(Setting.TESTS),
        Names.parse(Alternative.class, "alternative", text(Setting.ALTERNATIVE, "two-sided")),
        draws,
        off ? List.of() : list(Setting.BOOTSTRAP_TESTS),
        off ? List.of() : schemes());
  }

  boolean flag(Setting key) {
    String text = text(key, "false");
    if (!text.equals("true") && !text.equals("false")) {
      throw new InputException(
          Names.of(key) + " must be true or false, but is " + Text.quote(text) + ".");
    }
    return text.equals("true");
  }
}
