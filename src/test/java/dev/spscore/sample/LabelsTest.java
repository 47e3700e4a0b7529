package dev.spscore.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.spscore.io.Labels;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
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

  @Test
  void aLabelKeepsItsSpellingUnlessItHasTwo() {
    Labels labels = new Labels();
    List<String> distinct =
        List.of(
            "2008-01-01 00:00:00",
            "2008-01-01 01:00",
            "2008-01-01 00:00:00+01:00",
            "2008-13-01",
            "7.0",
            "7.00");
    distinct.forEach(labels::add);
    distinct.forEach(labels::add);
    assertEquals(distinct, IntStream.range(0, labels.size()).mapToObj(labels::text).toList());
    assertEquals("2008-01-01 01:00:00", labels.text(labels.add("2008-01-01T01:00:00.000")));
    assertEquals("7", labels.text(labels.add(7)));
  }
}
