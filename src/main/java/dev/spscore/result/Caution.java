package dev.spscore.result;

/**
 * A reason not to trust a test on these data.
 *
 * @param cause in a word or two, such as {@code unequal variances}
 * @param text a sentence on how
 */
public record Caution(String cause, String text) {}
