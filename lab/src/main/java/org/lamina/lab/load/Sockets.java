package org.lamina.lab.load;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** The one selector and the one read buffer that all viewers share. */
final class Sockets implements Closeable {
  /** Serves a socket that is ready; the buffer is its own until it returns. */
  interface Handler {
    void ready(ByteBuffer buffer);
  }

  private final Selector selector;
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(256 << 10);

  Sockets() throws IOException {
    selector = Selector.open();
  }

  /** Watches a channel for one kind of event, in place of any other; closing closes it too. */
  void watch(SelectableChannel channel, int operation, Handler handler) throws IOException {
    channel.configureBlocking(false).register(selector, operation, handler);
  }

  void serve(long maxWaitMillis) throws IOException {
    selector.select(this::dispatch, maxWaitMillis);
  }

  /**
   * Serves what has come during a nap. On loopback, a sender pays for waking a reader that waits on
   * its sockets, and over UDP for nearly every packet.
   */
  void serveAfter(Duration nap) throws IOException {
    LockSupport.parkNanos(nap.toNanos());
    selector.selectNow(this::dispatch);
  }

  private void dispatch(SelectionKey key) {
    if (key.isValid()) {
      ((Handler) key.attachment()).ready(buffer);
    }
  }

  @Override
  public void close() throws IOException {
    try (selector) {
      for (SelectionKey key : selector.keys()) {
        key.channel().close();
      }
    }
  }
}
