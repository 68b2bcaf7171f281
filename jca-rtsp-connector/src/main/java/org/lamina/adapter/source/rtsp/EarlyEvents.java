package org.lamina.adapter.source.rtsp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.adapter.store.FillMemory;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.Rtcp;
import org.lamina.media.rtp.RtpPacket;

/**
 * Holds what a session sends until its fill knows where that belongs. Readers can look through it
 * meanwhile. Used on the session's loop.
 */
final class EarlyEvents implements MediaSession.Listener {
  /** With more, the origin is not read. */
  private static final int HOLD_BYTES = 8 << 20;

  private static final int MAX_BYTES = 2 * HOLD_BYTES;
  private static final int EVENT_BYTES = 200;

  private record Event(long nanos, Consumer<MediaSession.Listener> action) {}

  private final MediaSession session;
  private final FillMemory memory;
  private final List<Event> held = new ArrayList<>();
  private MediaSession.@Nullable Listener reader;
  private @Nullable Event replayed;
  private long bytes;
  private boolean holding = true;

  EarlyEvents(MediaSession session, FillMemory memory) {
    this.session = session;
    this.memory = memory;
  }

  /** Shows a reader what has come and what comes, in place of the reader before. */
  void showTo(MediaSession.Listener next) {
    reader = next;
    for (Event event : List.copyOf(held)) {
      replayed = event;
      event.action().accept(next);
    }
    replayed = null;
  }

  /** The same for the last reader, for whom nothing is held. */
  void passTo(MediaSession.Listener last) {
    session.hold(false);
    showTo(last);
    letGo();
  }

  /** Drops what is held, and holds nothing more. */
  void letGo() {
    holding = false;
    held.clear();
    memory.free(bytes);
    bytes = 0;
  }

  /** When the event that a reader is being shown came, as a {@link System#nanoTime}. */
  long nanos() {
    return replayed == null ? System.nanoTime() : replayed.nanos();
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    if (!holding && reader != null) {
      reader.packet(track, packet, afterLoss);
    } else {
      take(packet.array().length, listener -> listener.packet(track, packet, afterLoss));
    }
  }

  @Override
  public void senderTime(int track, Rtcp.SenderTime time) {
    take(0, listener -> listener.senderTime(track, time));
  }

  @Override
  public void trackEnded() {
    take(0, MediaSession.Listener::trackEnded);
  }

  @Override
  public void lost(Refusal cause) {
    take(0, listener -> listener.lost(cause));
  }

  private void take(int length, Consumer<MediaSession.Listener> action) {
    Consumer<MediaSession.Listener> event = action;
    if (holding && bytes < MAX_BYTES && memory.reserve(length + EVENT_BYTES)) {
      bytes += length + EVENT_BYTES;
      held.add(new Event(System.nanoTime(), event));
      if (bytes > HOLD_BYTES) {
        session.hold(true);
      }
    } else if (holding) {
      letGo();
      var excess =
          Refusal.sourceFailed(
              "the origin sends more media than can be held before its position is known");
      event = listener -> listener.lost(excess);
      held.add(new Event(System.nanoTime(), event));
    }
    if (reader != null) {
      event.accept(reader);
    }
  }
}
