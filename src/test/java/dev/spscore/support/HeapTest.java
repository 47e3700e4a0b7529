package dev.spscore.support;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class HeapTest {
  @Test
  void anErrorThatIsThrownTwiceIsStillAShortage() {
    OutOfMemoryError shared = new OutOfMemoryError("Java heap space");
    Exception wrapped =
        assertThrows(IllegalArgumentException.class, () -> shared.addSuppressed(shared));
    assertTrue(Heap.explain(wrapped).orElseThrow().getMessage().contains("SPSCORE_MEMORY"));
    assertTrue(Heap.explain(new IllegalArgumentException("another fault")).isEmpty());
  }
}
