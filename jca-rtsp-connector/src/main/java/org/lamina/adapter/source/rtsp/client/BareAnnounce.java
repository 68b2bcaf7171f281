package org.lamina.adapter.source.rtsp.client;

import io.netty.channel.Channel;
import java.util.function.LongSupplier;
import org.lamina.adapter.runtime.Async;

/** Takes an ANNOUNCE that says nothing for the media's end, if no media follows it. */
final class BareAnnounce {
  /** Datagrams that were sent before it may still come for this long. */
  private static final int STRAGGLER_MILLIS = 200;

  private static final int QUIET_MILLIS = 1000;

  private final Channel connection;
  private final LongSupplier packets;
  private final Runnable ended;
  private boolean waiting;
  private long packetsThen;

  /** Tells the timers of the latest ANNOUNCE from those of earlier ones. */
  private int round;

  /**
   * @param packets counts the media packets so far
   */
  BareAnnounce(Channel connection, LongSupplier packets, Runnable ended) {
    this.connection = connection;
    this.packets = packets;
    this.ended = ended;
  }

  void heard() {
    if (!waiting || packets.getAsLong() != packetsThen) {
      int own = ++round;
      waiting = true;
      packetsThen = packets.getAsLong();
      later(
          own,
          STRAGGLER_MILLIS,
          () -> {
            packetsThen = packets.getAsLong();
            awaitQuiet(own);
          });
    }
  }

  /** Decides now, as when the origin has hung up. */
  void settle() {
    boolean quiet = waiting && packets.getAsLong() == packetsThen;
    waiting = false;
    if (quiet) {
      ended.run();
    }
  }

  /** Silence shows nothing while the connection is not being read. */
  private void awaitQuiet(int own) {
    boolean reading = connection.config().isAutoRead();
    later(
        own,
        QUIET_MILLIS,
        () -> {
          if (reading && connection.config().isAutoRead()) {
            settle();
          } else {
            awaitQuiet(own);
          }
        });
  }

  private void later(int own, int millis, Runnable task) {
    Async.later(
        connection.eventLoop(),
        millis,
        () -> {
          if (waiting && own == round) {
            task.run();
          }
        });
  }
}
