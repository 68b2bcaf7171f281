package org.lamina.adapter.delivery.hls;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.PathFit;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.api.WaitStats;
import org.lamina.adapter.delivery.rtsp.congestion.Rates;
import org.lamina.adapter.reader.BlockReader;
import org.lamina.media.time.MediaTime;

/** What one viewing has been sent, for the audit trail and for popularity. Safe on any thread. */
final class SentSegments {
  /** A part that is sent again this soon is a player's retry or probe, and not a replay. */
  private static final long REPEAT_NANOS = SECONDS.toNanos(30);

  /** How long a played part may wait for the viewing's next read. */
  private static final int MAX_UNTOLD_SECONDS = 3;

  private static final int REMEMBERED = 16;
  private static final long PLAYING_NANOS = SECONDS.toNanos(10);

  /** A part of a block that has been written whole. */
  record Part(long from, long to, int layers, int pictures, int thinned, int lost) {}

  private record Told(long from, long to, int layers, long at) {}

  private final @Nullable BlockReader beans;
  private final long askedAt;
  private final Deque<Told> told = new ArrayDeque<>();
  private long bytes;
  private long fromDisk;
  private long fromPeers;
  private long pictures;
  private long thinned;
  private long lost;
  private long playedMicros;
  private long position;
  private int layers;
  private @Nullable Long startupMicros;
  private long playsUntil;
  private long measuredBytes;
  private double bytesPerSecond;
  private int untoldSeconds;

  /**
   * The start-up is counted from {@code askedAt}, a {@link System#nanoTime}.
   *
   * @param beans null for a live source, which has no popularity
   */
  SentSegments(@Nullable BlockReader beans, long askedAt) {
    this.beans = beans;
    this.askedAt = askedAt;
    playsUntil = askedAt;
  }

  synchronized void written(long count, BlockSource source) {
    if (startupMicros == null) {
      startupMicros = (System.nanoTime() - askedAt) / 1000;
    }
    bytes += count;
    fromDisk += source instanceof BlockSource.Stored ? count : 0;
    fromPeers += source instanceof BlockSource.Fetched ? count : 0;
  }

  synchronized void played(Part part, boolean fromDisk) {
    long now = System.nanoTime();
    pictures += part.pictures;
    thinned += part.thinned;
    lost += part.lost;
    playsUntil = now + PLAYING_NANOS + 1000 * (part.to - part.from);
    long from = part.from;
    for (Told earlier : told) {
      if (now - earlier.at < REPEAT_NANOS
          && earlier.layers >= part.layers
          && earlier.from <= from + MediaTime.TOLERANCE.micros()) {
        from = Math.max(from, earlier.to);
      }
    }
    if (part.to - from > MediaTime.TOLERANCE.micros()) {
      position = part.to;
      layers = part.layers;
      playedMicros += part.to - from;
      told.add(new Told(from, part.to, part.layers, now));
      if (told.size() > REMEMBERED) {
        told.removeFirst();
      }
      tell(new PlayedPart(new MediaTime(from), new MediaTime(part.to), part.layers), fromDisk);
    }
  }

  /** Call once a second. The rate is a mean over a few, since segments leave in bursts. */
  synchronized void measure() {
    bytesPerSecond += (bytes - measuredBytes - bytesPerSecond) / 5;
    measuredBytes = bytes;
    if (untoldSeconds > 0 && --untoldSeconds == 0 && beans != null) {
      beans.tellPlayed();
    }
  }

  /** What has been played of a fill's block can decide what is fetched, and so does not wait. */
  private void tell(PlayedPart part, boolean mayWait) {
    if (beans != null && mayWait) {
      beans.playedForLater(part);
      untoldSeconds = MAX_UNTOLD_SECONDS;
    } else if (beans != null) {
      beans.played(part);
    }
  }

  /** The node cannot see a browser's freezes, since it does not know the player's buffer. */
  synchronized DeliveryStats stats(@Nullable Long allowedBitsPerSecond) {
    return new DeliveryStats(
        "hls",
        System.nanoTime() - playsUntil < 0,
        new MediaTime(position),
        bytes,
        fromDisk,
        new PathFit(
            "player",
            Rates.bits(bytesPerSecond),
            allowedBitsPerSecond,
            null,
            0,
            layers,
            pictures,
            thinned,
            0),
        fromPeers,
        new WaitStats(startupMicros, 0, 0, playedMicros, lost));
  }
}
