package org.lamina.node.planner.fill;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Whether one fill keeps up with real time, and how many bytes a second of its title takes. */
public final class FillPace {
  /** Over a shorter time, one large key frame or a busy processor would look like a thin link. */
  private static final Duration SPAN = Duration.ofSeconds(8);

  private static final double SLOW = 0.85;

  /** A full link still brings bytes. Silence is an outage, and says nothing of its capacity. */
  private static final Duration SILENCE = Duration.ofMillis(1500);

  /** The least footage by which to judge a title's rate. */
  private static final double SAMPLE_SECONDS = 3.5;

  private record Mark(Instant at, double mediaSeconds, long bytes) {}

  private final Deque<Mark> marks = new ArrayDeque<>();
  private @Nullable Mark first;
  private Instant lastBytes = Instant.MIN;
  private long bytes;
  private double bitsPerSecond;
  private boolean behind;

  public void received(Instant now, long count) {
    if (count > 0) {
      forgetOutage(now);
      lastBytes = now;
      bytes += count;
    }
  }

  /** The fill has come to a block's start. */
  public void reached(Instant now, double mediaSeconds) {
    forgetOutage(now);
    Mark mark = new Mark(now, mediaSeconds, bytes);
    if (first == null) {
      first = mark;
    } else if (mediaSeconds - first.mediaSeconds >= SAMPLE_SECONDS) {
      bitsPerSecond =
          Byte.SIZE * (double) (bytes - first.bytes) / (mediaSeconds - first.mediaSeconds);
    }
    marks.add(mark);
    while (!marks.getFirst().at.plus(SPAN).isAfter(now)) {
      Mark old = marks.removeFirst();
      behind =
          mediaSeconds - old.mediaSeconds < SLOW * Duration.between(old.at, now).toMillis() / 1e3;
    }
  }

  public boolean isBehind() {
    return behind;
  }

  /** For each second of footage; 0 until enough has come. */
  public double bitsPerSecond() {
    return bitsPerSecond;
  }

  private void forgetOutage(Instant now) {
    if (now.isAfter(lastBytes.plus(SILENCE))) {
      marks.clear();
      behind = false;
    }
  }
}
