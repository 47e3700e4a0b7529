package dev.spscore.kernel;

import dev.spscore.support.Heap;

/** Finds the kernels that this JVM can run. */
public final class Kernels {
  /** One replication at a time, in plain Java. Its blocks are ordinary vectors. */
  public static final Kernel PLAIN = new PlainKernel();

  public static final String VECTOR_OPTION = "--add-modules=jdk.incubator.vector";

  private static final int FEWEST_PROBED_ROWS = 50_000;

  private Kernels() {}

  /** The vector kernel where the module is present, and otherwise the plain one. */
  public static Kernel fastest() {
    return Fastest.KERNEL;
  }

  /**
   * The kernel for probes of {@code rows} rows: the fastest if they are long enough to repay
   * compiling it, and each thread has room for {@code blocks} blocks.
   */
  public static Kernel forProbes(int rows, int blocks) {
    double bytes =
        (double) Double.BYTES
            * Kernel.MOST_LANES
            * rows
            * blocks
            * Runtime.getRuntime().availableProcessors();
    return rows >= FEWEST_PROBED_ROWS && bytes < Heap.limit() / 8.0 ? fastest() : PLAIN;
  }

  public static boolean hasVectorModule() {
    return ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
  }

  // A holder, so that short jobs never load the vector classes.
  private static final class Fastest {
    static final Kernel KERNEL = load();

    private static Kernel load() {
      if (!hasVectorModule()) {
        return PLAIN;
      }
      try {
        Kernel vector =
            Class.forName(Kernels.class.getPackageName() + ".VectorKernel")
                .asSubclass(Kernel.class)
                .getDeclaredConstructor()
                .newInstance();
        return vector.lanes() > 1 ? vector : PLAIN;
      } catch (ReflectiveOperationException | LinkageError e) {
        // The module is incubating: a later JDK may change it. The output names the kernel.
        return PLAIN;
      }
    }
  }
}
