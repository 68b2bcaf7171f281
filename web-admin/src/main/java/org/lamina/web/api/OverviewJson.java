package org.lamina.web.api;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.node.measure.TrendSample;
import org.lamina.node.measure.TrendTotals;
import org.lamina.node.measure.Trends;

/** What the group has done in a period, as a whole and step by step. */
public record OverviewJson(
    String period, long stepSeconds, TrendTotals totals, List<SampleJson> samples) {
  /** One step, from its start. */
  public record SampleJson(
      String at,
      long deliveredBytes,
      long originBytes,
      long peerBytes,
      long cachedBytes,
      int viewers,
      @Nullable Double startupMillis,
      long freezes,
      long diskBytes,
      long savedBytes) {
    static SampleJson of(TrendSample sample) {
      return new SampleJson(
          sample.at().toString(),
          sample.deliveredBytes(),
          sample.originBytes(),
          sample.peerBytes(),
          sample.cachedBytes(),
          sample.viewers(),
          sample.startupMillis(),
          sample.freezes(),
          sample.diskBytes(),
          sample.savedBytes());
    }
  }

  static OverviewJson of(String period, Trends.Trend trend) {
    return new OverviewJson(
        period,
        trend.step().toSeconds(),
        trend.totals(),
        trend.samples().stream().map(SampleJson::of).toList());
  }
}
