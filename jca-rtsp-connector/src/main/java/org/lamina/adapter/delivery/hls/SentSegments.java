package org.lamina.adapter.delivery.hls;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.PathFit;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.api.WaitStats;
import org.lamina.adapter.delivery.rtsp.congestion.Rates;
import org.lamina.media.time.MediaTime;

/** What one viewing has been sent, for the audit trail and for popularity. Safe on any thread. */
final class SentSegments {
  /** A part that is sent again this soon is a player's retry or probe, and not a replay. */
  private static final long REPEAT_NANOS = SECONDS.toNanos(30);

  private static final int REMEMBERED = 16;
  private static final long PLAYING_NANOS = SECONDS.toNanos(10);

  /** A part of a block that has been written whole. */
  record Part(long from, long to, int layers, int pictures, int thinned, int lost) {}

  private record Told(long from, long to, int layers, long at) {}

  private final Consumer<PlayedPart> beans;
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

  /** The start-up is counted from {@code askedAt}, a {@link System#nanoTime}. */
  SentSegments(Consumer<PlayedPart> beans, long askedAt) {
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

  synchronized void played(Part part) {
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
      beans.accept(new PlayedPart(new MediaTime(from), new MediaTime(part.to), part.layers));
    }
  }

  /** Call once a second. The rate is a mean over a few, since segments leave in bursts. */
  synchronized void measure() {
    bytesPerSecond += (bytes - measuredBytes - bytesPerSecond) / 5;
    measuredBytes = bytes;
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
