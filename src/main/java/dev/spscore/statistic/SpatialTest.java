package dev.spscore.statistic;

import dev.spscore.option.Model;
import dev.spscore.support.Names;
import java.util.Collection;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Every test, in the order of the reports. docs/tests.md gives the formulas. */
public enum SpatialTest {
  MORAN(Family.LEAST_SQUARES, Question.ERROR, Model.ERROR),
  MORAN_UNCENTRED(Family.LEAST_SQUARES, Question.ERROR, Model.ERROR),
  LM_ERROR(Family.LEAST_SQUARES, Question.ERROR, Model.ERROR),
  SLM_ERROR(Family.LEAST_SQUARES, Question.ERROR, Model.ERROR),
  OPG_ERROR(Family.LEAST_SQUARES, Question.ERROR, Model.ERROR),
  SLM_OPG_ERROR(Family.LEAST_SQUARES, Question.ERROR, Model.ERROR),
  REG_ERROR(Family.LEAST_SQUARES, Question.ERROR, Model.ERROR),
  REG_ERROR_MODIFIED(Family.LEAST_SQUARES, Question.ERROR, Model.ERROR),
  LM_LAG(Family.LEAST_SQUARES, Question.LAG, Model.LAG),
  SLM_LAG(Family.LEAST_SQUARES, Question.LAG, Model.LAG),
  REG_LAG(Family.LEAST_SQUARES, Question.LAG, Model.LAG),
  OPG_LAG(Family.LEAST_SQUARES, Question.LAG, Model.LAG),
  ROBUST_LM_ERROR(Family.LEAST_SQUARES, Question.WHICH, Model.SARAR),
  ROBUST_LM_LAG(Family.LEAST_SQUARES, Question.WHICH, Model.SARAR),
  LM_SARMA(Family.LEAST_SQUARES, Question.JOINT, Model.SARAR),
  LM_SEC(Family.LEAST_SQUARES, Question.COMPONENTS, Model.SEC),
  SLM_SEC(Family.LEAST_SQUARES, Question.COMPONENTS, Model.SEC),

  MORAN_EXACT(Family.EXACT, Question.ERROR, null),

  LM_ERROR_GIVEN_LAG(Family.LIKELIHOOD, Question.WHICH, Model.SARAR),
  LM_LAG_GIVEN_ERROR(Family.LIKELIHOOD, Question.WHICH, Model.SARAR),
  LR_LAG(Family.LIKELIHOOD, Question.LAG, null),
  LR_ERROR(Family.LIKELIHOOD, Question.ERROR, null),
  LM_ERROR_HET(Family.LIKELIHOOD, Question.ERROR, null),

  LM_WX(Family.DURBIN, Question.DURBIN, null),
  LM_LAG_WX(Family.DURBIN, Question.DURBIN, null),
  ROBUST_LM_WX(Family.DURBIN, Question.DURBIN, null),
  ROBUST_LM_LAG_WX(Family.DURBIN, Question.DURBIN, null),
  LM_ERROR_WX(Family.DURBIN, Question.DURBIN, null),

  FE_LM_ERROR(Family.FIXED, Question.ERROR, Model.ERROR),
  FE_SLM_ERROR(Family.FIXED, Question.ERROR, Model.ERROR),
  FE_LM_LAG(Family.FIXED, Question.LAG, Model.LAG),
  FE_ROBUST_LM_ERROR(Family.FIXED, Question.WHICH, Model.SARAR),
  FE_ROBUST_LM_LAG(Family.FIXED, Question.WHICH, Model.SARAR),
  FE_LM_SARMA(Family.FIXED, Question.JOINT, Model.SARAR),

  POOLED_LM_ERROR(Family.POOLED, Question.ERROR, null),
  POOLED_LM_LAG(Family.POOLED, Question.LAG, null),
  POOLED_ROBUST_LM_ERROR(Family.POOLED, Question.WHICH, null),
  POOLED_ROBUST_LM_LAG(Family.POOLED, Question.WHICH, null),
  POOLED_LM_SARMA(Family.POOLED, Question.JOINT, null),
  POOLED_LM_EFFECTS(Family.POOLED, Question.EFFECTS, null),
  POOLED_LM_JOINT(Family.POOLED, Question.EFFECTS, null),

  RE_LM_ERROR(Family.RANDOM, Question.ERROR, Model.RE_ANSELIN),
  RE_SLM_ERROR(Family.RANDOM, Question.ERROR, Model.RE_ANSELIN),
  RE_LM_JOINT(Family.RANDOM, Question.JOINT, null),
  RE_LR_JOINT(Family.RANDOM, Question.JOINT, null),
  RE_LM_ANSELIN(Family.RANDOM, Question.STRUCTURE, null),
  RE_LR_ANSELIN(Family.RANDOM, Question.STRUCTURE, null),
  RE_LM_KKP(Family.RANDOM, Question.STRUCTURE, null),
  RE_LR_KKP(Family.RANDOM, Question.STRUCTURE, null);

  private final Family family;
  private final Question question;
  private final @Nullable Model alternativeModel;

  SpatialTest(Family family, Question question, @Nullable Model alternativeModel) {
    this.family = family;
    this.question = question;
    this.alternativeModel = alternativeModel;
  }

  public static SpatialTest named(String name) {
    return Names.parse(SpatialTest.class, "test", name);
  }

  public static String list(Collection<SpatialTest> tests) {
    return tests.stream().map(SpatialTest::id).collect(Collectors.joining(", "));
  }

  public String id() {
    return Names.of(this);
  }

  public Family family() {
    return family;
  }

  public Question question() {
    return question;
  }

  /** The test's own alternative, for the bootstrap. Null when the test has no bootstrap. */
  public @Nullable Model alternativeModel() {
    return alternativeModel;
  }

  /** Whether the statistic is signed, but tests a variance that cannot be negative. */
  public boolean hasUpperTailOnly() {
    return this == LM_SEC || this == SLM_SEC || this == POOLED_LM_EFFECTS;
  }

  /** The model that holds under the null. Null when that is least squares. */
  public @Nullable Model nullModel() {
    return switch (this) {
      case LM_ERROR_GIVEN_LAG -> Model.LAG;
      case LM_LAG_GIVEN_ERROR -> Model.ERROR;
      case RE_LM_ERROR, RE_SLM_ERROR, RE_LM_JOINT, RE_LR_JOINT -> Model.RE;
      case RE_LM_ANSELIN, RE_LR_ANSELIN -> Model.RE_ANSELIN;
      case RE_LM_KKP, RE_LR_KKP -> Model.RE_KKP;
      default -> null;
    };
  }
}
