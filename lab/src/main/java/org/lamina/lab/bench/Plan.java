package org.lamina.lab.bench;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.lamina.lab.load.Visit;

/**
 * The course of a measurement, the same for every sender.
 *
 * @param arrival the time over which viewers connect
 * @param warmUp the time that all of them play before the window opens
 */
record Plan(Duration arrival, Duration warmUp, Duration window) {
  private static final int LATEST_START_SECONDS = 100;
  private static final Duration START_GRACE = Duration.ofSeconds(10);

  /** Covers a sender that runs ahead of the viewer's clock. */
  private static final Duration TAIL = Duration.ofSeconds(5);

  /** By when every viewer must be playing. */
  Duration startLimit() {
    return arrival.plus(START_GRACE);
  }

  /** Long enough that no viewer reaches the end before the window closes. */
  Duration titleLength() {
    return startLimit().plus(warmUp).plus(window).plus(TAIL).plusSeconds(LATEST_START_SECONDS);
  }

  List<Visit> visits(List<URI> titles, int viewers) {
    Random random = new Random(1);
    List<Visit> visits = new ArrayList<>();
    for (int i = 0; i < viewers; i++) {
      Duration position = position(random);
      // Evenly spaced arrivals would put the viewers' frames in step.
      long arrivalNanos = (long) (arrival.toNanos() * (i + random.nextDouble()) / viewers);
      visits.add(
          new Visit(titles.get(i % titles.size()), Duration.ofNanos(arrivalNanos), position));
    }
    return visits;
  }

  /**
   * A start position that is never on a key frame: there GStreamer sends the GOP before it too,
   * under one timestamp.
   */
  static Duration position(Random random) {
    return Duration.ofSeconds(random.nextInt(LATEST_START_SECONDS)).plusMillis(500);
  }
}
