package dev.spscore.shard;

import dev.spscore.testing.Cli;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Pupils in rooms in schools, with all that is awkward: islands, missing values, a school and a
 * room that dwarf the rest, pupils who change rooms, workers who change firms, and links that are
 * neither symmetric nor equal.
 */
record SchoolData(Path folder) {
  static final int PUPILS = 420;
  private static final int YEARS = 3;

  SchoolData write(long seed) {
    Random random = new Random(seed);
    String header =
        "id,name,year,school,room,moving,team,region,cohort,y,x,z,steady,kind,px,py,street,house,firm,desk\n";
    StringBuilder section = new StringBuilder(header);
    StringBuilder panel = new StringBuilder(header);
    StringBuilder gaps = new StringBuilder(header);
    Random moves = new Random(seed + 1);
    double[] shocks = random.doubles(4000).toArray();
    for (int pupil = 0; pupil < PUPILS; pupil++) {
      int room = pupil < 150 ? 0 : pupil % 97 == 0 ? 500 + pupil : (int) Math.pow(pupil - 149, 0.7);
      int school = room >= 500 ? 5 : room < 12 ? 0 : room / 4;
      String place = random.nextDouble() + "," + random.nextDouble();
      int firm = pupil < 170 ? 0 : pupil / 3;
      for (int year = 0; year < YEARS; year++) {
        firm = moves.nextInt(4) == 0 ? 50 + moves.nextInt(90) : firm;
        double x = random.nextGaussian() + 2 * shocks[room + 1000];
        double z = 1e6 + random.nextGaussian();
        double y =
            50
                + x
                - 0.5 * (z - 1e6)
                + school
                + 2 * shocks[room + 1000 * year]
                + Math.exp(0.4 * x) * random.nextGaussian();
        Object[] cells = {
          3 * pupil + 7,
          "p" + pupil,
          1998 + year,
          school,
          room,
          random.nextInt(60),
          room + "-" + (pupil % 150 < 100 ? 0 : pupil % 3),
          pupil < 130 ? 99 : pupil / 6,
          "c" + pupil % 4,
          pupil % 61 == 30 ? "NA" : y,
          x,
          z,
          shocks[pupil],
          "abc".charAt(random.nextInt(3)),
          place,
          pupil / 6,
          pupil / 6 + "-" + (pupil % 6 < 2 + pupil / 6 % 2),
          firm,
          firm + "-" + (firm == 0 ? moves.nextInt(30) : moves.nextInt(8) / 6)
        };
        String line =
            Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(",")) + "\n";
        section.append(year == 0 ? line : "");
        panel.append(line);
        gaps.append(random.nextInt(7) > 0 ? line : "");
      }
    }
    StringBuilder links = new StringBuilder("src,dst,weight\n");
    for (int pupil = 0; pupil < PUPILS; pupil++) {
      Set<Integer> others =
          new TreeSet<>(
              List.of((pupil + 1) % PUPILS, random.nextInt(PUPILS), (pupil + PUPILS - 1) % PUPILS));
      for (int other : pupil % 53 == 5 ? Set.<Integer>of() : others) {
        links
            .append(3 * pupil + 7)
            .append(',')
            .append(3 * other + 7)
            .append(',')
            .append(1 + random.nextInt(4))
            .append('\n');
      }
    }
    Map.of("many", nested(random), "section", section, "panel", panel, "gaps", gaps, "links", links)
        .forEach((name, text) -> Cli.write(folder, name + ".csv", text.toString()));
    return this;
  }

  /** Enough pupils in small rooms within schools for the bootstrap to work from sums by group. */
  private static StringBuilder nested(Random random) {
    StringBuilder table = new StringBuilder("id,school,room,cohort,y,x,z\n");
    for (int room = 0, id = 0; room < 600; room++) {
      double shock = random.nextGaussian();
      for (int size = room % 50 == 0 ? 1 : 2 + random.nextInt(11); size > 0; size--) {
        double x = random.nextGaussian() + room % 7;
        double z = 1e3 + random.nextGaussian();
        double y = x - z + room / 3 + shock + Math.exp(0.1 * x) * random.nextGaussian();
        table.append(
            String.format(
                Locale.ROOT,
                "%d,%d,%d,%d,%s,%s,%s%n",
                id++ * 7919 % 10007,
                room / 3,
                room,
                random.nextInt(3),
                y,
                x,
                z));
      }
    }
    return table;
  }

  /** Flags in which {@code @name} stands for one of its files. */
  String flags(String flags) {
    return flags.replaceAll(
        "@(\\w+)", java.util.regex.Matcher.quoteReplacement(folder.toString()) + "/$1.csv");
  }
}
