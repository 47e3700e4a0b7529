package dev.spscore.report;

import dev.spscore.analysis.plot.GroupMeans;
import dev.spscore.analysis.plot.ResidualMap;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.SampleSummary;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** The pictures of residuals that a diagnosis and a fit share. */
record ResidualPictures(SampleSummary sample) {
  private static final int BAND_POINTS = 60;

  Document.Mapped map(ResidualMap map) {
    return new Document.Mapped("Where the residuals are", caption(map), map);
  }

  private String caption(ResidualMap map) {
    String text =
        map.cell() > 0
            ? "Each cell sums its standardized residuals and divides by the root of their number, so that crowded cells compare with sparse ones."
            : "Standardized residuals.";
    text += " Patches of one colour suggest dependence.";
    if (!map.spots().isEmpty()) {
      text +=
          " Triangles mark hot spots: they point up for high residuals among high ones, and down for low among low.";
    }
    if (sample.periods() > 1) {
      text += " This is period " + (map.period() + 1) + " of " + sample.periods() + ".";
    }
    String lost = Text.count(map.rows() - map.placed(), "row");
    return map.placed() < map.rows()
        ? text + " Not drawn, for want of a place: " + lost + "."
        : text;
  }

  Chart groups(GroupMeans groups) {
    DoubleSummaryStatistics range = Arrays.stream(groups.sizes()).summaryStatistics();
    double least = 0.9 * range.getMin();
    double most = 1.1 * range.getMax();
    double[] sizes =
        Vectors.of(
            BAND_POINTS + 1, at -> least * Math.pow(most / least, (double) at / BAND_POINTS));
    double[] band =
        Vectors.each(sizes, size -> GroupMeans.BAND * groups.deviation() / Math.sqrt(size));
    return new Chart("Each group's mean residual", "size of the group", "mean residual")
        .add("groups", Chart.Mark.POINTS, groups.sizes(), groups.means())
        .weighted(groups.counts())
        .add("95% band under independence", Chart.Mark.BAND, sizes, band)
        .logarithmic(most > 50 * least)
        .remarking(remark(groups));
  }

  private String remark(GroupMeans groups) {
    String share = Text.fixed(100.0 * groups.outside() / groups.groups(), 1);
    String text =
        "%s of %s (%s%%) lie outside the band. Independent errors of equal variance would put about 5%% there."
            .formatted(Text.whole(groups.outside()), Text.count(groups.groups(), "group"), share);
    if (sample.periods() > 1) {
      text += " A group counts once for each period";
      text += groups.forward() ? " but the last, by its forward deviations." : ".";
    }
    boolean merged = groups.sizes().length < groups.groups();
    return merged ? text + " A larger point stands for more groups." : text;
  }
}
