package dev.spscore.cli;

import dev.spscore.api.Spscore;
import dev.spscore.option.Distribute;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that reads data or weights, and may run on Spark. */
abstract class DataCommand extends Subcommand {
  @Mixin final DataOptions data = new DataOptions(this::namesShapes);
  @Mixin final WeightsOptions weights = new WeightsOptions();

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The seed of all replications (default 1).")
  @Nullable Long seed;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Run replications on Spark with this master, such as local[4].")
  @Nullable String master;

  @Option(
      names = "--partitions",
      paramLabel = "P",
      description =
          "Split each set of replications, or each pass over shards, into this many tasks.")
  @Nullable Integer partitions;

  @Option(
      names = "--distribute",
      paramLabel = "WHEN",
      description =
          "Keep a regression's data in Spark: auto (default, if the driver cannot hold them), always or never.")
  Distribute distribute = Distribute.AUTO;

  private boolean namesShapes() {
    return weights.geometry != null || weights.coordinates != null;
  }

  @Override
  Stream<@Nullable String> inputs() {
    return Stream.of(data.path, weights.path, weights.errorPath);
  }

  @Override
  Spscore placed(Spscore given) {
    Spscore placed = (master == null ? given : given.withMaster(master)).withDistribute(distribute);
    return partitions == null ? placed : placed.withPartitions(partitions);
  }
}
