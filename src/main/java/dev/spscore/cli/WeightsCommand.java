package dev.spscore.cli;

import dev.spscore.InputException;
import dev.spscore.api.Result;
import dev.spscore.api.Spscore;
import dev.spscore.api.WeightsRequest;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Describe weights, or convert them.")
final class WeightsCommand extends DataCommand {
  @Option(
      names = "--write",
      paramLabel = "FILE",
      description = "Write them as .gal, .gwt, .kwt, .mtx or a .csv edge list.")
  @Nullable String write;

  @Override
  Stream<@Nullable String> otherOutputs() {
    return Stream.of(write);
  }

  @Override
  Result run(Spscore spscore) {
    if (weights.errorPath != null) {
      throw new InputException(
          "weights describes one matrix. Name it with --weights, and leave out --error-weights.");
    }
    WeightsRequest request = WeightsRequest.of(weights.weights(data));
    request = data.data().map(request::withData).orElse(request);
    request = data.id == null ? request : request.withId(data.id);
    return spscore.describe(write == null ? request : request.writtenTo(write));
  }
}
