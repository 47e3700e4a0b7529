package dev.spscore.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.spscore.InputException;
import dev.spscore.io.Storage;
import dev.spscore.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writing through Hadoop, and Spark's limit on what tasks return. */
class OutputsTest {
  @TempDir Path folder;

  /** Throws on a rename over a file, as S3A does, and can fail to put a new file in place. */
  public static final class Strict extends RawLocalFileSystem {
    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      if (exists(to) || Files.readString(pathToFile(from).toPath()).equals("doomed")) {
        throw new FileAlreadyExistsException(to.toString());
      }
      return super.rename(from, to);
    }
  }

  @Test
  void aFileIsReplacedWholeOrLeftAsItWas() throws IOException {
    Configuration settings = new Configuration();
    settings.set("fs.file.impl", Strict.class.getName());
    settings.set("fs.file.impl.disable.cache", "true");
    Storage storage = new HadoopStorage(settings);
    Path file = Cli.write(folder, "out.txt", "old");
    storage.checkWritable("file:" + file);
    storage.writeText("file:" + file, "new");
    assertThrows(InputException.class, () -> storage.writeText("file:" + file, "doomed"));
    assertEquals("new", Files.readString(file));
    assertEquals(List.of("out.txt"), storage.list("file:" + folder));
    assertThrows(IOException.class, () -> storage.checkWritable("file:" + file + "/below"));
  }

  @ParameterizedTest
  @CsvSource({"1000, 900", "1k, 921", "2MB, 1887436", "1g, 966367641", "0, 9223372036854775807"})
  void theLimitOnResultsIsReadAsSparkReadsItLessATenth(String setting, long bytes) {
    assertEquals(bytes, ResultLimit.of(setting).bytes());
  }
}
