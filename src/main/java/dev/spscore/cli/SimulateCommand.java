package dev.spscore.cli;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.api.Result;
import dev.spscore.api.Spscore;
import dev.spscore.api.Study;
import dev.spscore.request.Setting;
import dev.spscore.support.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Measure size and power by Monte Carlo. Flags override a study file, and a repeated flag makes a grid.")
final class SimulateCommand extends DataCommand {
  @Mixin final RegressionOptions regression = new RegressionOptions();

  @Option(names = "--study", paramLabel = "FILE.yaml", description = "A study: a grid of cells.")
  @Nullable String file;

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      description = "Keep finished cells here, and resume from them.")
  @Nullable String checkpoint;

  private @Nullable CommandSpec command;
  private final Map<String, OptionSpec> settings = new LinkedHashMap<>();

  /** Adds a flag for every key of a study. */
  @Spec
  void addSettings(CommandSpec spec) {
    command = spec;
    for (Setting setting : Setting.values()) {
      if (setting != Setting.EFFECTS
          && setting != Setting.SEED
          && !settings.containsKey(Names.of(setting))) {
        OptionSpec option =
            OptionSpec.builder("--" + Names.of(setting))
                .type(String[].class)
                .arity("1")
                .paramLabel("V")
                .description(setting.meaning())
                .build();
        settings.put(Names.of(setting), option);
        spec.addOption(option);
      }
    }
  }

  @Override
  Stream<@Nullable String> inputs() {
    return Stream.concat(super.inputs(), Stream.of(file));
  }

  @Override
  Result run(Spscore spscore) {
    Study study = file == null ? Study.create() : Study.fromFile(file);
    for (Map.Entry<String, OptionSpec> setting : settings.entrySet()) {
      List<String> values = setting.getValue().originalStringValues();
      study = values.isEmpty() ? study : study.set(setting.getKey(), values.toArray(String[]::new));
    }
    if (data.data().isPresent()) {
      study = study.withDesign(regression.regression(data, weights, true, false));
    } else {
      requireNoDataFlags();
      study =
          regression.effects == null ? study : study.set("effects", Names.of(regression.effects));
    }
    study = seed == null ? study : study.set("seed", seed.toString());
    return spscore.simulate(checkpoint == null ? study : study.withCheckpoint(checkpoint));
  }

  private void requireNoDataFlags() {
    for (String mixin : List.of("data", "weights", "regression")) {
      for (OptionSpec option :
          requireNonNull(requireNonNull(command).mixins().get(mixin)).options()) {
        if (!option.originalStringValues().isEmpty() && !option.longestName().equals("--effects")) {
          throw new InputException(
              option.longestName() + " describes your own design, and so needs --data.");
        }
      }
    }
  }
}
