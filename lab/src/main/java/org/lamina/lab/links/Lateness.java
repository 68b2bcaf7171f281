package org.lamina.lab.links;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.net.CapturedFrame;

/**
 * How long after it was due each video frame of a viewing came, in seconds. The first packet starts
 * the clock. Frames travel in decode order, so the nth is due at the nth lowest timestamp.
 *
 * @param receptionDelay Taniguchi's mean (his equation 22), in which early frames offset late ones
 * @param mean with an early frame counted as on time
 * @param late frames more than 200 ms late
 */
record Lateness(int frames, double receptionDelay, double mean, double worst, int late) {
  private static final double LATE_SECONDS = 0.2;

  /** A busy machine makes a few frames late; a node that waits for its origin makes far more. */
  private static final double BUSY_SHARE = 0.1;

  static Lateness of(List<CapturedFrame> frames) throws IOException {
    if (frames.isEmpty()) {
      throw new IOException("no video came");
    }
    int[] due = frames.stream().mapToInt(CapturedFrame::ticks).sorted().toArray();
    double start = frames.get(0).packets().get(0).seconds();
    double[] delays = new double[due.length];
    Arrays.setAll(
        delays,
        i ->
            frames.get(i).seconds()
                - start
                - (due[i] - due[0]) / CapturedFrame.VIDEO_TICKS_PER_SECOND);
    return new Lateness(
        delays.length,
        Arrays.stream(delays).average().orElseThrow(),
        Arrays.stream(delays).map(delay -> Math.max(0, delay)).average().orElseThrow(),
        Arrays.stream(delays).max().orElseThrow(),
        (int) Arrays.stream(delays).filter(delay -> delay > LATE_SECONDS).count());
  }

  List<Finding> findings() {
    return List.of(
        Finding.figure(
            "lateness, mean and worst", Finding.millis(mean) + ", " + Finding.millis(worst)),
        Finding.timing("frames over 200 ms late", late, "0", late == 0),
        Finding.check(
            "their share",
            Finding.percent((double) late / frames),
            "under 10%",
            late < BUSY_SHARE * frames));
  }
}
