package dev.spscore.report;

import dev.spscore.support.Lists;
import java.util.function.UnaryOperator;

/**
 * A comparison as LaTeX and as Markdown. Users' text is escaped, so that it prints as it was typed.
 */
final class Typeset {
  private Typeset() {}

  /**
   * The table as a LaTeX tabular for the package booktabs, to be taken in with LaTeX's command
   * input.
   */
  static String latex(ComparisonTable table) {
    int columns = table.names.size();
    UnaryOperator<String> across =
        text -> "\\multicolumn{" + (columns + 1) + "}{l}{" + text + "} \\\\\n";
    StringBuilder out =
        new StringBuilder(
            "% Needs \\usepackage{booktabs}.\n\\begin{tabular}{l"
                + "c".repeat(columns)
                + "}\n\\toprule\n");
    out.append(" & ").append(Lists.join(" & ", table.names, Typeset::forLatex)).append(" \\\\\n");
    for (ComparisonTable.Block block : table.blocks()) {
      out.append("\\midrule\n")
          .append(
              block.title().isEmpty()
                  ? ""
                  : across.apply("\\emph{" + forLatex(block.title()) + "}"));
      block
          .lines()
          .forEach(
              line ->
                  out.append(forLatex(line.label()))
                      .append(" & ")
                      .append(Lists.join(" & ", line.cells(), Typeset::forLatex))
                      .append(" \\\\\n"));
    }
    out.append("\\bottomrule\n");
    table.footing().forEach(line -> out.append(across.apply("\\footnotesize " + forLatex(line))));
    return out.append("\\end{tabular}\n").toString();
  }

  private static String forLatex(ComparisonTable.Cell cell) {
    return (cell.isNumber() ? cell.text().replaceAll("(?<!e)-", "\\$-\\$") : forLatex(cell.text()))
        + (cell.stars() == 0 ? "" : "$^{" + "*".repeat(cell.stars()) + "}$");
  }

  private static String forLatex(String text) {
    StringBuilder out = new StringBuilder();
    for (char letter : oneLine(text).toCharArray()) {
      out.append(
          switch (letter) {
            case '\\' -> "\\textbackslash{}";
            case '^' -> "\\textasciicircum{}";
            case '~' -> "\\textasciitilde{}";
            case '<' -> "\\textless{}";
            case '>' -> "\\textgreater{}";
            case '|' -> "\\textbar{}";
            case '`' -> "\\textasciigrave{}";
            case '&', '%', '$', '#', '_', '{', '}' -> "\\" + letter;
            // At the start of a line, a bracket or a star would belong to the command before.
            case '[', '*' -> "{" + letter + "}";
            default -> String.valueOf(letter);
          });
    }
    // Two hyphens would be a dash.
    return out.toString().replaceAll("-(?=-)", "-{}");
  }

  static String markdown(ComparisonTable table) {
    StringBuilder out =
        new StringBuilder(
            "|  | "
                + Lists.join(" | ", table.names, Typeset::forMarkdown)
                + " |\n|:--"
                + "|--:".repeat(table.names.size())
                + "|\n");
    for (ComparisonTable.Block block : table.blocks()) {
      out.append(
          block.title().isEmpty()
              ? ""
              : "| *" + block.title() + "* " + "| ".repeat(table.names.size()) + "|\n");
      block
          .lines()
          .forEach(
              line ->
                  out.append("| ")
                      .append(forMarkdown(line.label()))
                      .append(" | ")
                      .append(Lists.join(" | ", line.cells(), cell -> forMarkdown(cell.plain())))
                      .append(" |\n"));
    }
    return out.append('\n')
        .append(Lists.join(" ", table.footing(), Typeset::forMarkdown))
        .append('\n')
        .toString();
  }

  private static String forMarkdown(String text) {
    return oneLine(text).replaceAll("[\\\\`*_\\[\\]<>|&~$^@]", "\\\\$0");
  }

  private static String oneLine(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
