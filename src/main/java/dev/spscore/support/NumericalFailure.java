package dev.spscore.support;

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
}
