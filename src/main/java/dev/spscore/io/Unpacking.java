package dev.spscore.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongSupplier;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.input.ProxyInputStream;

/**
 * A stream of unpacked bytes, which fails once they are out of all proportion to the packed size.
 */
final class Unpacking extends ProxyInputStream {
  private final LongSupplier packed;
  private long unpacked;

  private Unpacking(InputStream in, LongSupplier packed) {
    super(in);
    this.packed = packed;
  }

  static InputStream gzip(InputStream raw) throws IOException {
    Unpacking counted = new Unpacking(raw, () -> Limits.UNPACKED_BYTES * Limits.UNPACKED_RATIO);
    return new Unpacking(new GZIPInputStream(counted, 1 << 16), () -> counted.unpacked);
  }

  @Override
  protected void afterRead(int count) throws IOException {
    unpacked += Math.max(0, count);
    requireProportion((double) unpacked, packed.getAsLong());
  }

  static void requireProportion(double unpacked, long packed) throws IOException {
    if (unpacked > Limits.UNPACKED_BYTES + (double) Limits.UNPACKED_RATIO * packed) {
      throw new IOException(
          "it unpacks to more than the limit of %s GB plus %s times its own size. If that is right, unpack it first"
              .formatted(Limits.UNPACKED_BYTES / 1_000_000_000, Limits.UNPACKED_RATIO));
    }
  }
}
