package dev.spscore.report;

import dev.spscore.analysis.plot.ResidualMap;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A result laid out for reading. Text leaves the charts out. */
public final class Document {
  private static final int TWO_ROWS = 4;
  private static final String WARNING = "Warning: ";
  private final String title;
  private final List<Block> blocks = new ArrayList<>();

  sealed interface Block {}

  record Heading(String text) implements Block {}

  /** A sentence or a few, perhaps under a label such as "Warning". */
  record Paragraph(String label, String text, Tone tone) implements Block {}

  /**
   * A row with a single cell is a subheading.
   *
   * @param labels how many columns, from the left, hold words and not numbers
   */
  record Grid(List<String> header, List<List<String>> rows, int labels) implements Block {
    /** Whether a column holds words and not numbers. A column without a heading holds marks. */
    boolean holdsWords(int column) {
      return column < labels || header.get(column).isEmpty();
    }

    void row(String... cells) {
      rows.add(List.of(cells));
    }
  }

  /**
   * Charts are drawn only when they are asked for.
   *
   * @param shown how many are in sight; the rest are folded away
   */
  record Charts(String heading, int shown, Supplier<List<Chart>> charts) implements Block {}

  /** A map, which only the HTML page shows. */
  record Mapped(String heading, String caption, ResidualMap map) implements Block {}

  /** Sentences as a list. */
  record Bullets(List<String> items) implements Block {}

  /** A line to paste, which is never wrapped. */
  record Code(String text) implements Block {}

  /**
   * A block that the text shows only with details if {@code inDetail}, and otherwise only without
   * them. The HTML page always has the details.
   */
  record Conditional(Block block, boolean inDetail) implements Block {}

  enum Tone {
    FACT,
    VERDICT,
    WARNING,
    ASIDE
  }

  Document(String title) {
    this.title = title;
  }

  Document add(Block block) {
    blocks.add(block);
    return this;
  }

  /** Runs the work, and leaves the blocks that it adds out of the short text. */
  void inDetail(Runnable work) {
    int first = blocks.size();
    work.run();
    blocks.subList(first, blocks.size()).replaceAll(block -> new Conditional(block, true));
  }

  /** The notes that are warnings, without the prefix "Warning: ". */
  static List<String> warningsAmong(List<String> notes) {
    return Lists.map(
        Lists.filter(notes, note -> note.startsWith(WARNING)),
        note -> note.substring(WARNING.length()));
  }

  Document heading(String text) {
    return add(new Heading(text));
  }

  Document say(String label, String text, Tone tone) {
    return add(new Paragraph(label, text, tone));
  }

  Document fact(String label, String text) {
    return say(label, text, Tone.FACT);
  }

  Document aside(String label, String text) {
    return say(label, text, Tone.ASIDE);
  }

  Document charts(String heading, Supplier<List<Chart>> charts) {
    return add(new Charts(heading, TWO_ROWS, charts));
  }

  /** Adds a table under a heading, and returns it to be filled. */
  Grid grid(String heading, int labels, List<String> header) {
    Grid grid = new Grid(header, new ArrayList<>(), labels);
    heading(heading).add(grid);
    return grid;
  }

  /**
   * Adds the notes that are warnings. They belong near the top, and {@link #notes} leaves them out.
   */
  Document warnings(List<String> notes) {
    warningsAmong(notes).forEach(text -> say("Warning", text, Tone.WARNING));
    return this;
  }

  Document notes(List<String> all) {
    List<String> notes = Lists.filter(all, note -> !note.startsWith(WARNING));
    if (!notes.isEmpty()) {
      heading("Notes");
      notes.forEach(note -> aside("", note));
    }
    return this;
  }

  private List<Block> shown(boolean detailed) {
    return blocks.stream()
        .flatMap(
            block ->
                block instanceof Conditional own
                    ? Stream.of(own.block).filter(any -> own.inDetail == detailed)
                    : Stream.of(block))
        .toList();
  }

  public String toText(boolean detailed) {
    return TextPage.render(shown(detailed));
  }

  public String toHtml() {
    return HtmlPage.render(title, shown(true));
  }
}
