package dev.spscore.report;

import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A plot, as data that the page's script hands to Chart.js. */
final class Chart {
  private final String title;
  private final Tree tree;
  private Optional<String> remark = Optional.empty();
  private final List<Tree> series = new ArrayList<>();

  /** How a series is drawn. */
  enum Mark {
    POINTS,
    BARS,
    LINE,
    LINE_WITH_POINTS,
    /** A thin dashed line that stays out of the legend. */
    GUIDE,
    /** The area between a curve and its mirror image below zero. */
    BAND
  }

  Chart(String title, String across, String up) {
    this.title = title;
    tree = new Tree().with("across", across).with("up", up).with("series", series);
  }

  Chart add(String name, Mark mark, double[] x, double[] y) {
    Tree one = new Tree().with("name", name).with("mark", mark);
    series.add(one.with("x", rounded(x)).with("y", rounded(y)));
    return this;
  }

  /** Adds a horizontal guide at the given height. */
  Chart guide(String name, double from, double to, double height) {
    return add(name, Mark.GUIDE, new double[] {from, to}, new double[] {height, height});
  }

  /** Adds points, each with a line from the low end of its interval to the high end. */
  Chart intervals(String name, double[] x, double[] y, double[] low, double[] high) {
    add(name, Mark.POINTS, x, y);
    series.get(series.size() - 1).with("low", rounded(low)).with("high", rounded(high));
    return this;
  }

  /** Weighs the last series' points by the given counts. */
  Chart weighted(double[] counts) {
    series.get(series.size() - 1).with("counts", rounded(counts));
    return this;
  }

  Chart logarithmic(boolean across) {
    tree.with("logarithmic", across);
    return this;
  }

  /** Adds a remark under the chart on how to read it. */
  Chart remarking(String text) {
    remark = Optional.of(text);
    return this;
  }

  Optional<String> remark() {
    return remark;
  }

  /** Names the positions 0, 1, … of the horizontal axis. */
  Chart categories(List<String> names) {
    tree.with("categories", names);
    return this;
  }

  // Five digits are more than a screen shows, and keep the page small.
  private static List<Double> rounded(double[] values) {
    return Arrays.stream(values)
        .mapToObj(value -> Double.valueOf(Text.significant(value, Math.abs(value) >= 1e4 ? 10 : 5)))
        .toList();
  }

  String title() {
    return title;
  }

  Tree tree() {
    return tree;
  }
}
