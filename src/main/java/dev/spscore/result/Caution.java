package dev.spscore.result;

/**
 * A reason not to trust a test on these data.
 *
 * @param cause the reason in a word or two, such as {@code unequal variances}
 * @param text a sentence on how the cause affects the test
 */
public record Caution(String cause, String text) {}
