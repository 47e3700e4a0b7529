package dev.spscore.io;

import dev.spscore.InputException;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Options for what a file cannot always say for itself. A null option is detected from the file.
 *
 * @param decimalMark a point or a comma
 * @param sheet the name of a workbook's sheet, a GeoPackage's layer, or a file in an archive
 * @param primaryShapes whether {@code geometry} is a GeoParquet file's primary column, even if
 *     another has that name
 */
public record ReadOptions(
    @Nullable String encoding,
    @Nullable Character decimalMark,
    @Nullable String sheet,
    boolean primaryShapes)
    implements Serializable {
  public static final ReadOptions DETECT = new ReadOptions(null, null, null, false);

  public ReadOptions withDecimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new InputException("The decimal mark must be a point or a comma.");
    }
    return new ReadOptions(encoding, mark, sheet, primaryShapes);
  }

  public ReadOptions withEncoding(String name) {
    return new ReadOptions(InputFile.named(name).name(), decimalMark, sheet, primaryShapes);
  }

  public ReadOptions withSheet(@Nullable String name) {
    return new ReadOptions(encoding, decimalMark, name, primaryShapes);
  }

  public ReadOptions withPrimaryShapes() {
    return new ReadOptions(encoding, decimalMark, sheet, true);
  }

  /** The encoding, if one was named. */
  public Optional<Charset> charset() {
    return Optional.ofNullable(encoding).map(InputFile::named);
  }

  /** The decimal mark that was named, or else {@code usual}. */
  public char markOr(char usual) {
    return decimalMark == null ? usual : decimalMark;
  }
}
