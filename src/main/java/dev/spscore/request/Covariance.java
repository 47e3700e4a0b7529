package dev.spscore.request;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.List;

/**
 * What the errors of a fit are allowed to do.
 *
 * @param clusters what follows {@code cluster:}, or nothing
 * @param cutoff the distance beyond which errors are independent
 */
public record Covariance(Kind kind, List<String> clusters, double cutoff) implements Serializable {
  public static final Covariance IID = new Covariance(Kind.IID, List.of(), 0);

  /** The kinds of covariance that {@code --vcov} names. */
  public enum Kind {
    IID,
    ROBUST,
    CLUSTER,
    CONLEY
  }

  /** Reads a covariance from the text that {@code --vcov} takes. */
  public static Covariance parse(String text) {
    String[] parts = text.strip().split("\\s*:\\s*", 2);
    String kind = Text.lower(parts[0]);
    String rest = parts.length == 2 ? parts[1] : "";
    if (parts.length == 1 && kind.matches("iid|robust")) {
      return kind.equals("iid") ? IID : new Covariance(Kind.ROBUST, List.of(), 0);
    }
    if (kind.equals("cluster") && !rest.isEmpty()) {
      return new Covariance(Kind.CLUSTER, List.of(rest), 0);
    }
    double cutoff = Decimals.plain(rest);
    if (kind.equals("conley") && cutoff > 0 && Double.isFinite(cutoff)) {
      return new Covariance(Kind.CONLEY, List.of(), cutoff);
    }
    throw new InputException(
        "--vcov must be iid, robust, cluster:COL, cluster:COL+COL or conley:CUTOFF with a positive distance, but is "
            + Text.quote(text)
            + ".");
  }

  /** Whether the errors of different units may be related. */
  public boolean allowsDependence() {
    return kind == Kind.CLUSTER || kind == Kind.CONLEY;
  }

  /** The covariance as the text that {@code --vcov} takes. */
  public String text() {
    return Names.of(kind)
        + (kind == Kind.CLUSTER
            ? ":" + String.join(",", clusters)
            : kind == Kind.CONLEY ? ":" + Text.exact(cutoff) : "");
  }
}
