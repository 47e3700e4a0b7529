package dev.spscore.cli;

import dev.spscore.InputException;
import dev.spscore.api.Data;
import dev.spscore.api.PredictOptions;
import dev.spscore.api.Result;
import dev.spscore.api.Spscore;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Predict the outcomes of new or changed data, from a model that fit --save wrote.")
final class PredictCommand extends DataCommand {
  @Mixin final RowsOption rows = new RowsOption();
  @Mixin final ScratchOption scratch = new ScratchOption();

  @Option(names = "--fit", paramLabel = "FILE", description = "The saved model.")
  @Nullable String modelPath;

  @Override
  Stream<@Nullable String> inputs() {
    return Stream.concat(super.inputs(), Stream.of(modelPath));
  }

  @Override
  Stream<@Nullable String> otherOutputs() {
    return Stream.of(rows.path);
  }

  @Override
  Result run(Spscore spscore) {
    Optional<Data> table = data.data();
    if (modelPath == null || table.isEmpty()) {
      throw new InputException(
          "predict needs --fit and --data, as in --fit model.json --data changed.csv --rows predictions.csv. Save the model with fit --save model.json.");
    }
    PredictOptions options =
        weights.sources() > 0
            ? PredictOptions.defaults().withWeights(weights.weights(data))
            : PredictOptions.defaults();
    options = data.id == null ? options : options.withId(data.id);
    options = rows.path == null ? options : options.withRowsWrittenTo(rows.path);
    return scratch.applyTo(spscore).predict(spscore.load(modelPath), table.get(), options);
  }
}
