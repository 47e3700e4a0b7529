package dev.spscore.support;

import dev.spscore.InputException;

/** A computation did not converge. In a replication this is counted; elsewhere it is reported. */
public final class NumericalFailure extends RuntimeException {
  private final String reason;

  public NumericalFailure(String reason) {
    super(reason, null, false, false);
    this.reason = reason;
  }

  public String reason() {
    return reason;
  }

  /** This failure as an error for the user, for when nothing else can be tried. */
  public InputException asRefusal() {
    return new InputException("The computation failed: " + reason() + ".", this);
  }
}
