package dev.spscore.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.spscore.io.Labels;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LabelsTest {
  @Test
  void longIdsKeepTheirTextAndSortAsNumbers() {
    long[] ids =
        new Random(1)
            .longs(5000, 0, 58)
            .map(bits -> new Random(bits).nextLong() >>> (6 + bits))
            .toArray();
    ids =
        java.util.stream.LongStream.concat(
                Arrays.stream(ids), new Random(2).longs(5000, 0, 1L << 59))
            .toArray();
    Labels labels = new Labels();
    Labels others = new Labels();
    for (long id : ids) {
      assertEquals(Long.toString(id), labels.text(labels.add(Long.toString(id))));
      assertEquals(labels.add(id), labels.find(others, others.add(id)));
    }
    assertEquals(
        Arrays.stream(ids).distinct().sorted().mapToObj(Long::toString).toList(),
        Arrays.stream(labels.order()).mapToObj(labels::text).toList());
    assertEquals(-1, labels.find(others, others.add(123_456_789_012L)));
  }
}
