package dev.spscore;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** From the top down, as in docs/architecture.md. */
  private static final List<String> LAYERS =
      List.of(
          "cli",
          "ml",
          "api",
          "spark",
          "report",
          "simulate",
          "analysis",
          "request",
          "shard",
          "sample",
          "formula",
          "geometry",
          "resample",
          "robust",
          "statistic",
          "moments",
          "likelihood",
          "model",
          "engine",
          "absorb",
          "io",
          "weights",
          "kernel",
          "numeric",
          "result",
          "option",
          "support");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.spscore");

  private static String[] packages(List<String> layers) {
    return layers.stream().map(layer -> "dev.spscore." + layer + "..").toArray(String[]::new);
  }

  @Test
  void dependenciesPointDown() {
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(layer, layer + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(0, layer)))
          .check(CLASSES);
    }
    noClasses()
        .should()
        .resideOutsideOfPackages(
            Stream.concat(Arrays.stream(packages(LAYERS)), Stream.of("dev.spscore"))
                .toArray(String[]::new))
        .check(CLASSES);
  }

  @Test
  void onlyTheTopLayersKnowSpark() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(LAYERS.subList(0, 4)))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..", "breeze..")
        .check(CLASSES);
  }

  @Test
  void nothingUsesScalaSequencesWhichDifferBetweenVersions() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .haveNameMatching("scala\\.collection\\.(immutable\\.)?Seq")
        .check(CLASSES);
  }
}
