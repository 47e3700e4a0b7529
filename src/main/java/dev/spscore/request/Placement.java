package dev.spscore.request;

import dev.spscore.InputException;
import dev.spscore.option.Distribute;
import dev.spscore.shard.ScratchSchema;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where the work runs. Only whether the data are sharded can change a number: a bootstrap's draws.
 *
 * @param partitions tasks for each set of replications, or each pass over shards; null to suit its
 *     size
 * @param scratch where shards are kept as tables on Spark Connect; null to persist them, or else to
 *     use the current schema
 */
public record Placement(
    @Nullable String master,
    @Nullable Integer partitions,
    Distribute distribute,
    @Nullable ScratchSchema scratch)
    implements Serializable {
  public static final Placement ANYWHERE = new Placement(null, null, Distribute.AUTO, null);

  private static final Pattern MASTER =
      Pattern.compile(
          "local(\\[(0*[1-9]\\d*|\\*)(\\s*,\\s*\\d+)?])?|local-cluster\\[.+]|yarn|[a-zA-Z][\\w+.-]*://.+");

  public Placement {
    if (partitions != null && partitions < 1) {
      throw new InputException("--partitions must be at least 1, but is " + partitions + ".");
    }
  }

  /**
   * Refuses a malformed master, even for a command that turns out to need no Spark, so that the
   * mistake shows on small data too.
   */
  public void check() {
    if (master != null && !MASTER.matcher(master).matches()) {
      throw new InputException(
          "Spark could not start with --master "
              + Text.quote(master)
              + ". A master is written as local[4], spark://HOST:PORT, yarn or k8s://URL.");
    }
  }
}
