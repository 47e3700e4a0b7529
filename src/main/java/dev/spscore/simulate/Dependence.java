package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.option.Model;
import dev.spscore.request.Setting;
import dev.spscore.statistic.Question;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * How a cell's responses depend on one another.
 *
 * @param movingAverage whether the errors are (I + ρW)ε instead of (I − ρW)⁻¹ε
 * @param spillover the variance of v in the error component Wv, as a multiple of σ²
 * @param effectRatio the variance of a panel's unit effects, as a multiple of σ²
 * @param shock the variance of a shock that a group shares, as a multiple of σ²
 * @param context θ in WXθ, as a multiple of β
 */
record Dependence(
    double lag,
    double error,
    boolean movingAverage,
    double effectError,
    double spillover,
    double effectRatio,
    double shock,
    double context)
    implements Serializable {

  /** The processes that a study can name. */
  enum Kind {
    NONE,
    SAR_ERROR,
    SMA_ERROR,
    LAG,
    SARMA,
    SARAR,
    SEC,
    /** Unit effects and remainders share the parameter {@code error}. */
    KKP,
    /** Unit effects have the parameter {@code effect-error}, and remainders {@code error}. */
    GENERAL;

    List<Setting> parameters() {
      return switch (this) {
        case NONE -> List.of();
        case SAR_ERROR, SMA_ERROR, KKP -> List.of(Setting.ERROR);
        case LAG -> List.of(Setting.LAG);
        case SARMA, SARAR -> List.of(Setting.LAG, Setting.ERROR);
        case SEC -> List.of(Setting.VARIANCE_RATIO);
        case GENERAL -> List.of(Setting.EFFECT_ERROR, Setting.ERROR);
      };
    }

    /**
     * The process that the settings name, or else the simplest one that has the parameters given.
     */
    static Kind of(Settings settings) {
      if (settings.has(Setting.PROCESS)) {
        return Names.parse(Kind.class, "process", settings.text(Setting.PROCESS, ""));
      }
      if (settings.has(Setting.EFFECT_ERROR)) {
        return GENERAL;
      }
      return settings.has(Setting.ERROR)
          ? (settings.has(Setting.LAG) ? SARAR : SAR_ERROR)
          : settings.has(Setting.LAG) ? LAG : NONE;
    }
  }

  // One form for each set of responses, so that cells that are the same compare equal.
  Dependence {
    movingAverage = movingAverage && error != 0;
    effectError = effectRatio == 0 ? 0 : effectError;
  }

  static Dependence of(Settings settings, boolean panel, double usualEffectRatio) {
    Kind process = Kind.of(settings);
    String name = Names.of(process);
    if (panel ? process == Kind.SEC : process == Kind.KKP || process == Kind.GENERAL) {
      throw new InputException(
          "The process " + name + " is for " + (panel ? "a cross-section." : "a panel."));
    }
    if (process != Kind.NONE && process.parameters().stream().noneMatch(settings::has)) {
      throw new InputException(
          "The process %s needs %s."
              .formatted(
                  name, Lists.join(" and ", process.parameters(), key -> "--" + Names.of(key))));
    }
    for (Setting key :
        List.of(Setting.LAG, Setting.ERROR, Setting.EFFECT_ERROR, Setting.VARIANCE_RATIO)) {
      boolean used = process.parameters().contains(key) || (panel && key == Setting.VARIANCE_RATIO);
      if (!used && settings.number(key, 0) != 0) {
        throw new InputException(
            "The process %s has no parameter %s. Choose a --process that has, or leave it out."
                .formatted(name, Names.of(key)));
      }
    }
    double ratio = variance(settings, Setting.VARIANCE_RATIO, panel ? usualEffectRatio : 0);
    double error = settings.number(Setting.ERROR, 0);
    return new Dependence(
        settings.number(Setting.LAG, 0),
        error,
        process == Kind.SMA_ERROR || process == Kind.SARMA,
        process == Kind.KKP ? error : settings.number(Setting.EFFECT_ERROR, 0),
        panel ? 0 : ratio,
        panel ? ratio : 0,
        variance(settings, Setting.SHOCK, 0),
        settings.number(Setting.CONTEXT, 0));
  }

  private static double variance(Settings settings, Setting key, double usual) {
    double ratio = settings.number(key, usual);
    if (ratio < 0) {
      throw new InputException(
          "%s cannot be negative, but is %s.".formatted(Names.of(key), Text.exact(ratio)));
    }
    return ratio;
  }

  /** The nearest process under which a test's null holds. It keeps what the test allows for. */
  Dependence underNullOf(SpatialTest test) {
    Model kept = test.nullModel();
    boolean keepsError = kept.hasSharedErrors() && kept != Model.RE;
    boolean keepsEffects = test.question() != Question.EFFECTS;
    return new Dependence(
        kept.hasLag() ? lag : 0,
        keepsError ? error : 0,
        false,
        kept == Model.RE_KKP ? error : 0,
        0,
        keepsEffects ? effectRatio : 0,
        0,
        0);
  }

  /**
   * The parameters as text. Checkpoints are known by this text, so it leaves out the shock and
   * context where both are zero.
   */
  String text() {
    return DoubleStream.of(
            lag, error, movingAverage ? 1 : 0, effectError, spillover, effectRatio, shock, context)
        .limit(shock == 0 && context == 0 ? 6 : 8)
        .mapToObj(Text::exact)
        .collect(Collectors.joining(" "));
  }
}
