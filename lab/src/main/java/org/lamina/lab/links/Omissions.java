package org.lamina.lab.links;

import java.util.Comparator;
import java.util.List;
import org.lamina.lab.net.CapturedFrame;

/**
 * The frames that a sender left out, told by the gaps between the timestamps of the others.
 *
 * @param lastSeconds when the frame behind the last gap was sent; 0 if there is none
 * @param wholeSeconds of footage with no gap, from there on
 */
record Omissions(int frames, double lastSeconds, double wholeSeconds) {
  /** Among the latest frames, a gap may be a B-frame that is still to come. */
  private static final int UNSETTLED = 4;

  static Omissions among(List<CapturedFrame> sent, int framesPerSecond) {
    List<CapturedFrame> shown =
        sent.stream().sorted(Comparator.comparingInt(CapturedFrame::ticks)).toList();
    int frames = 0;
    double lastSeconds = 0;
    int run = 0;
    for (int i = 1; i < shown.size() - UNSETTLED; i++) {
      double step =
          (shown.get(i).ticks() - shown.get(i - 1).ticks()) / CapturedFrame.VIDEO_TICKS_PER_SECOND;
      int missing = (int) Math.round(step * framesPerSecond) - 1;
      run++;
      if (missing > 0) {
        frames += missing;
        lastSeconds = shown.get(i).seconds();
        run = 0;
      }
    }
    return new Omissions(frames, lastSeconds, (double) run / framesPerSecond);
  }
}
