package dev.spscore.report;

/** One result in its three shapes, from which every output format is made. */
public interface Report {
  /** The version of the JSON and CSV layouts. Fields are only ever added within a version. */
  int FORMAT_VERSION = 1;

  /** For people: text and HTML. */
  Document document();

  /** For programs: JSON. */
  Tree tree();

  /** For tables: CSV and DataFrames. */
  FlatTable table();
}
