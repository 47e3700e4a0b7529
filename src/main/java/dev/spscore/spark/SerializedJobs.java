package dev.spscore.spark;

import dev.spscore.kernel.Kernels;
import dev.spscore.resample.Job;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * Jobs as chunks of bytes. Spark then carries only byte arrays, which every serializer handles,
 * where Kryo would fail on records and lambdas.
 */
final class SerializedJobs {
  private static final int CHUNK = 4 << 20;

  // Tasks on one executor share a broadcast's value, and so unpack it once. The unpacked jobs are
  // freed when that value is.
  private static final Map<byte[][], List<? extends Job>> UNPACKED = new java.util.WeakHashMap<>();

  private SerializedJobs() {}

  static byte[][] pack(List<? extends Job> jobs) {
    Chunks chunks = new Chunks();
    try (ObjectOutputStream out = new ObjectOutputStream(chunks)) {
      out.writeObject(jobs.toArray(new Job[0]));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    chunks.endChunk();
    byte[][] bytes = chunks.done.toArray(new byte[0][]);
    synchronized (UNPACKED) {
      // In local mode the executor is this JVM, and needs no second copy.
      UNPACKED.put(bytes, jobs);
    }
    return bytes;
  }

  static long size(byte[][] bytes) {
    return Arrays.stream(bytes).mapToLong(chunk -> chunk.length).sum();
  }

  static List<? extends Job> unpack(byte[][] bytes) {
    synchronized (UNPACKED) {
      return UNPACKED.computeIfAbsent(bytes, SerializedJobs::read);
    }
  }

  private static List<Job> read(byte[][] bytes) {
    List<ByteArrayInputStream> parts = Arrays.stream(bytes).map(ByteArrayInputStream::new).toList();
    try (ObjectInputStream in =
        new ObjectInputStream(new java.io.SequenceInputStream(Collections.enumeration(parts)))) {
      return List.of((Job[]) in.readObject());
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("The executor's spscore jar differs from the driver's", e);
    }
  }

  /**
   * Runs one of the {@link TaskResults#ranges}, and returns its rows, then its task's number, the
   * kernel's lanes, and 1 if the vector module is there.
   */
  static double[] run(byte[][] bytes, int[] range) {
    Job.Worker worker = unpack(bytes).get(range[1]).newWorker(Kernels.fastest());
    double[] rows = worker.run(range[2], range[3]);
    double[] result = Arrays.copyOf(rows, rows.length + 3);
    result[rows.length] = range[0];
    result[rows.length + 1] = worker.kernel().lanes();
    result[rows.length + 2] = Kernels.hasVectorModule() ? 1 : 0;
    return result;
  }

  private static final class Chunks extends ByteArrayOutputStream {
    private final List<byte[]> done = new ArrayList<>();

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
      super.write(bytes, offset, length);
      if (size() >= CHUNK) {
        endChunk();
      }
    }

    void endChunk() {
      done.add(toByteArray());
      reset();
    }
  }
}
