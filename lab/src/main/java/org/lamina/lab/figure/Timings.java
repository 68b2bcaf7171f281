package org.lamina.lab.figure;

import java.time.Duration;
import org.apache.commons.math3.stat.descriptive.SynchronizedDescriptiveStatistics;

/** Times that any thread may add to. */
public final class Timings {
  private final SynchronizedDescriptiveStatistics millis = new SynchronizedDescriptiveStatistics();

  public void add(Duration time) {
    millis.addValue(time.toNanos() / 1e6);
  }

  public long count() {
    return millis.getN();
  }

  /** In milliseconds. */
  public double percentile(int percent) {
    return millis.getPercentile(percent);
  }

  public double median() {
    return percentile(50);
  }
}
