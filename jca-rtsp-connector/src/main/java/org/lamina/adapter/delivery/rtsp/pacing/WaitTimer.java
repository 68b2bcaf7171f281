package org.lamina.adapter.delivery.rtsp.pacing;

import java.util.concurrent.atomic.AtomicLong;
import org.lamina.adapter.api.WaitStats;

/**
 * Times a viewing's start-up and its freezes. It stands for a player that starts with the first
 * frame, stops when one is missing, and goes on from there without catching up. Instants are those
 * of {@link System#nanoTime}, and media times are microseconds.
 */
final class WaitTimer {
  /** A frame that is less late than this is within a player's buffer. */
  static final long TOLERANCE = 500_000;

  private static final long NOT_YET = -1;

  private final long askedAt;
  private boolean running;
  private boolean starved;

  /** The instant in microseconds, minus this, is the media time that the player shows. */
  private long origin;

  private volatile long startup = NOT_YET;
  private final AtomicLong freezes = new AtomicLong();
  private final AtomicLong frozen = new AtomicLong();
  private final AtomicLong played = new AtomicLong();
  private final AtomicLong lost = new AtomicLong();

  WaitTimer(long askedAt) {
    this.askedAt = askedAt;
  }

  /** A frame from which a player can start is being written. */
  void opened(long now) {
    if (startup == NOT_YET) {
      startup = Math.max(0, now - askedAt) / 1000;
    }
  }

  /** Says whether the viewing waits for frames that have not come. */
  void starved(boolean waits) {
    starved = waits;
  }

  /**
   * The lead track's next frame is at hand. If the viewer's own path made it late, that is no
   * freeze.
   */
  void reached(long due, long now) {
    long late = now / 1000 - origin - due;
    if (running && starved && late > TOLERANCE) {
      freezes.incrementAndGet();
      frozen.addAndGet(late);
    }
    if (!running || late > TOLERANCE) {
      origin += late;
    }
    running = true;
    starved = false;
  }

  /** The viewer pauses, seeks or leaves, which ends a freeze too. */
  void stop(long position, long now) {
    reached(position, now);
    running = false;
  }

  void played(long micros) {
    played.addAndGet(micros);
  }

  /** Counts pictures that never reached the node whole. */
  void lost(int pictures) {
    lost.addAndGet(pictures);
  }

  /** Safe on any thread. */
  WaitStats read() {
    return new WaitStats(
        startup == NOT_YET ? null : startup, freezes.get(), frozen.get(), played.get(), lost.get());
  }
}
