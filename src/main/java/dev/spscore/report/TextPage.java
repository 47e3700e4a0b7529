package dev.spscore.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Renders a document for a terminal. */
final class TextPage {
  private static final int WIDTH = 100;

  private final StringBuilder out = new StringBuilder();

  private TextPage() {}

  static String render(List<Document.Block> blocks) {
    TextPage page = new TextPage();
    boolean afterVerdict = false;
    for (Document.Block block : blocks) {
      if (block instanceof Document.Heading heading) {
        page.out.append('\n').append(heading.text()).append('\n');
      } else if (block instanceof Document.Paragraph paragraph) {
        page.paragraph(paragraph);
      } else if (block instanceof Document.Grid grid) {
        page.out.append(afterVerdict ? "\n" : "");
        page.grid(grid);
      } else if (block instanceof Document.Bullets bullets) {
        bullets.items().forEach(item -> page.wrap("- " + item));
      } else if (block instanceof Document.Code code) {
        page.out.append("  ").append(code.text()).append('\n');
      }
      afterVerdict = block instanceof Document.Paragraph own && own.tone() == Document.Tone.VERDICT;
    }
    // Names and ids come from the input, and must not steer the terminal.
    return page.out.toString().replaceAll("[\\p{Cc}&&[^\n]]", "?").replaceFirst("^\n+", "");
  }

  private void paragraph(Document.Paragraph paragraph) {
    String text = (paragraph.label().isEmpty() ? "" : paragraph.label() + ": ") + paragraph.text();
    if (paragraph.tone() == Document.Tone.FACT) {
      out.append(text).append('\n');
    } else {
      wrap(text);
    }
  }

  private void wrap(String text) {
    StringBuilder line = new StringBuilder(" ");
    for (String word : text.split(" ", -1)) {
      if (line.length() + word.length() >= WIDTH && line.length() > 3) {
        out.append(line).append('\n');
        line = new StringBuilder("   ");
      }
      line.append(' ').append(word);
    }
    out.append(line).append('\n');
  }

  private void grid(Document.Grid grid) {
    List<List<String>> all = Stream.concat(Stream.of(grid.header()), grid.rows().stream()).toList();
    int[] widths = new int[grid.header().size()];
    all.stream()
        .filter(row -> row.size() > 1)
        .forEach(row -> Arrays.setAll(widths, j -> Math.max(widths[j], row.get(j).length())));
    boolean grouped = all.stream().anyMatch(row -> row.size() == 1);
    for (List<String> row : all) {
      StringBuilder line = new StringBuilder(grouped && row.size() > 1 ? "  " : "");
      for (int j = 0; j < row.size(); j++) {
        String padding = " ".repeat(row.size() == 1 ? 0 : widths[j] - row.get(j).length());
        line.append("  ").append(grid.holdsWords(j) ? row.get(j) + padding : padding + row.get(j));
      }
      out.append(line.toString().stripTrailing()).append('\n');
    }
  }
}
