package dev.spscore.report;

import static java.util.Objects.requireNonNull;

import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Renders a document as one HTML page that needs no other file and no network. */
final class HtmlPage {
  private static final String CHART_LIBRARY =
      "/META-INF/resources/webjars/chart.js/4.4.1/dist/chart.umd.js";

  private final StringBuilder out = new StringBuilder();
  private boolean hasCharts;

  private HtmlPage() {}

  static String render(String title, List<Document.Block> blocks) {
    HtmlPage page = new HtmlPage();
    page.out
        .append("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n")
        .append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    page.element("title", title);
    page.out.append("<style>\n").append(resource("page.css")).append("</style>\n</head>\n<body>\n");
    page.element("h1", title);
    blocks.forEach(page::block);
    if (page.hasCharts) {
      String library = resource(CHART_LIBRARY).replaceAll("(?m)^//# sourceMappingURL=.*$", "");
      page.out.append("<script>\n" + library + "</script>\n");
      page.out.append("<script>\n" + resource("charts.js") + "</script>\n");
    }
    return page.out.append("</body>\n</html>\n").toString();
  }

  private void block(Document.Block block) {
    if (block instanceof Document.Heading heading) {
      element("h2", heading.text());
    } else if (block instanceof Document.Paragraph paragraph) {
      String label =
          paragraph.label().isEmpty() ? "" : "<b>" + escape(paragraph.label()) + ":</b> ";
      String tone = Names.of(paragraph.tone());
      out.append("<p class=\"" + tone + "\">" + label + escape(paragraph.text()) + "</p>\n");
    } else if (block instanceof Document.Grid grid) {
      grid(grid);
    } else if (block instanceof Document.Charts charts) {
      charts(charts.heading(), charts.shown(), charts.charts().get());
    } else if (block instanceof Document.Mapped map) {
      map(map);
    } else if (block instanceof Document.Bullets bullets) {
      out.append("<ul class=\"cautions\">\n");
      bullets.items().forEach(item -> element("li", item));
      out.append("</ul>\n");
    } else if (block instanceof Document.Code code) {
      element("pre", code.text());
    }
  }

  private void grid(Document.Grid grid) {
    String across = "<tr><th class=\"group\" colspan=\"" + grid.header().size() + "\">";
    out.append("<div class=\"wide\"><table>\n<thead>\n");
    row("th", grid.header(), grid);
    out.append("</thead>\n<tbody>\n");
    for (List<String> row : grid.rows()) {
      if (row.size() == 1) {
        out.append(across + escape(row.get(0)) + "</th></tr>\n");
      } else {
        row("td", row, grid);
      }
    }
    out.append("</tbody>\n</table></div>\n");
  }

  private void row(String tag, List<String> cells, Document.Grid grid) {
    out.append("<tr>");
    for (int j = 0; j < cells.size(); j++) {
      String style = grid.holdsWords(j) ? " class=\"label\"" : "";
      out.append("<" + tag + style + ">" + escape(cells.get(j)) + "</" + tag + ">");
    }
    out.append("</tr>\n");
  }

  private void map(Document.Mapped map) {
    element("h2", map.heading());
    out.append("<figure class=\"map\">\n").append(MapPicture.svg(map.map())).append("<ul>\n");
    List<String> classes = MapPicture.classes();
    for (int shade = 0; shade < classes.size(); shade++) {
      out.append("<li class=\"c" + shade + "\">").append(classes.get(shade)).append("</li>\n");
    }
    out.append("</ul>\n");
    element("figcaption", map.caption());
    out.append("</figure>\n");
  }

  private void charts(String heading, int shown, List<Chart> charts) {
    if (charts.isEmpty()) {
      return;
    }
    hasCharts = true;
    element("h2", heading);
    figures(charts.subList(0, Math.min(shown, charts.size())));
    if (charts.size() > shown) {
      out.append("<details>\n");
      element("summary", Text.count(charts.size() - shown, "more plot"));
      figures(charts.subList(shown, charts.size()));
      out.append("</details>\n");
    }
    out.append("<noscript><p>The charts need JavaScript.</p></noscript>\n");
  }

  private void figures(List<Chart> charts) {
    out.append("<div class=\"charts\">\n");
    for (Chart chart : charts) {
      out.append("<figure>");
      element("figcaption", chart.title());
      String label = escape(chart.title());
      String data = chart.tree().toEmbeddedJson();
      out.append("<div><canvas role=\"img\" aria-label=\"" + label + "\"></canvas></div>");
      out.append("<script type=\"application/json\">" + data + "</script>\n");
      chart
          .remark()
          .ifPresent(text -> block(new Document.Paragraph("", text, Document.Tone.ASIDE)));
      out.append("</figure>\n");
    }
    out.append("</div>\n");
  }

  private void element(String tag, String text) {
    out.append("<" + tag + ">" + escape(text) + "</" + tag + ">\n");
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private static String resource(String name) {
    try (InputStream in = requireNonNull(HtmlPage.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
