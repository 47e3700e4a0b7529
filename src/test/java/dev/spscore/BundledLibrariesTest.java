package dev.spscore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Maven picks one version of each library, which may be older than another library needs. */
class BundledLibrariesTest {
  private static final String BUNDLED = "(org.apache.commons|com.fasterxml)\\..*";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "org.apache.commons.compress",
        "org.apache.commons.statistics",
        "org.apache.commons.rng.sampling"
      })
  void whatOneCallsInAnotherIsThere(String library) {
    List<com.tngtech.archunit.core.domain.JavaAccess<?>> calls =
        new ClassFileImporter()
            .importPackages(library).stream()
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(
                    call ->
                        call.getTargetOwner().getName().matches(BUNDLED)
                            && !call.getTargetOwner().getName().startsWith(library)
                            && !call.getTargetOwner().isArray())
                .toList();
    assertFalse(calls.isEmpty());
    assertEquals(
        List.of(),
        calls.stream()
            .filter(call -> call.getTarget().resolveMember().isEmpty())
            .map(call -> call.getTarget().getFullName())
            .distinct()
            .toList());
  }
}
