package dev.spscore.release;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.spscore.testing.Cli;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** The public classes, members and flags, one to a line. */
final class Signatures {
  private static final Pattern PUBLIC =
      Pattern.compile("dev\\.spscore\\.((api|option|result)\\..*|InputException|cli\\.Gateway)");

  private Signatures() {}

  static SortedSet<String> current() {
    SortedSet<String> lines = new TreeSet<>();
    for (JavaClass type :
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.spscore")) {
      if (PUBLIC.matcher(type.getName()).matches()
          && Modifier.isPublic(type.reflect().getModifiers())) {
        add(type.reflect(), lines);
      }
    }
    for (String command : List.of("diagnose", "fit", "simulate", "weights")) {
      Pattern.compile("(?m)^ {2,6}(?:-\\w, )?(--[a-z-]+)")
          .matcher(Cli.run(command, "--help").out())
          .results()
          .forEach(flag -> lines.add("flag " + command + " " + flag.group(1)));
    }
    return lines;
  }

  private static void add(Class<?> type, Set<String> lines) {
    lines.add(type.getName() + " extends " + type.getSuperclass());
    Arrays.stream(type.getFields()).forEach(field -> lines.add(field.toGenericString()));
    Arrays.stream(type.getDeclaredMethods())
        .filter(method -> Modifier.isPublic(method.getModifiers()) && !method.isSynthetic())
        .forEach(method -> lines.add(method.toGenericString()));
    // Only the accessors of a result are promised, since its record may gain components.
    if (!type.isRecord()) {
      Arrays.stream(type.getConstructors()).forEach(made -> lines.add(made.toGenericString()));
    }
  }
}
