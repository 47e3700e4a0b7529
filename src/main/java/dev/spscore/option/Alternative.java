package dev.spscore.option;

/** The side on which a signed test rejects. Chi-squared and upper-tail tests ignore it. */
public enum Alternative {
  TWO_SIDED,
  GREATER,
  LESS
}
