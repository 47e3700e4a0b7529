package dev.spscore.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.testing.Cli;
import dev.spscore.testing.Slow;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A JVM that is told to end while it writes leaves nothing behind. */
@Slow
class InterruptedWriteTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"", "file:"})
  void noPartialFileStays(String scheme) throws Exception {
    Process child =
        Cli.java("", InterruptedWriteTest.class, Path.of(scheme + folder.resolve("out.csv")))
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      assertEquals("writing", child.inputReader().readLine());
      assertEquals(1, folder.toFile().list().length);
      child.toHandle().destroy();
      assertTrue(child.waitFor(1, TimeUnit.MINUTES));
      assertEquals(List.of(), List.of(folder.toFile().list()));
    } finally {
      child.destroyForcibly();
    }
  }

  public static void main(String[] path) {
    new InputAccess(new CallSession(null, null, null))
        .storage(path[0])
        .write(
            path[0],
            out -> {
              System.out.println("writing");
              System.in.read();
            });
  }
}
