package dev.spscore.report;

/**
 * One result in its three shapes (document, tree and table), from which every output format is
 * made.
 */
public interface Report {
  /** The version of the JSON and CSV layouts. Fields are only ever added within a version. */
  int FORMAT_VERSION = 1;

  /** The result for people, from which text and HTML are made. */
  Document document();

  /** The result for programs, from which JSON is made. */
  Tree tree();

  /** The result as a table, from which CSV and DataFrames are made. */
  FlatTable table();
}
