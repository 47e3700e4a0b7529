package dev.spscore.result;

/**
 * What is known of the three things that make neighbours alike.
 *
 * @param lag the effect of the neighbours' outcomes
 * @param context the effect of the neighbours' regressors
 * @param shared something unobserved: correlated errors, or a group's shock
 */
public record Channels(State lag, State context, State shared) {
  public static final String LAG = "lag";
  public static final String CONTEXT = "context";
  public static final String SHARED = "shared";

  /**
   * A channel is {@code NOT_FOUND} if no test sees anything, or if the data rule out more than a
   * weak one.
   */
  public enum State {
    FOUND,
    NOT_FOUND,
    UNCLEAR
  }
}
