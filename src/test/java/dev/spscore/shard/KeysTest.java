package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.spscore.io.Labels;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeysTest {
  @ParameterizedTest
  @CsvSource({
    "1001, false, 1001",
    "01001, true, 1001",
    "1001.0, true, 1001",
    "1e3, true, 1000",
    "01001, false,",
    "1.5, true,",
    "-3, true,",
    "1e19, true,",
    "north, true,"
  })
  void wholeNumbersAreTheirOwnKeys(String text, boolean asNumber, Long integer) {
    long key = Keys.of(text, asNumber ? Keys.Form.NUMBERS : Keys.Form.LABELS);
    assertEquals(integer, Keys.isHashed(key) ? null : key);
  }

  @Test
  void anIdCostsNoMemoryInProportionToItsValue() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int id = 900_000; id < 901_000; id++) {
      assertEquals(id, Keys.of("0" + id, Keys.Form.NUMBERS));
      assertEquals(0, new Labels().add(id));
    }
    assertTrue(threads.getCurrentThreadAllocatedBytes() - before < 20_000_000);
  }
}
